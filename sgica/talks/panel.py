"""Talks in the app. The browser keeps the visitor's own, and Python only does errands for it."""

import gzip
from dataclasses import dataclass, field
from functools import cache, partial
from typing import Any

import streamlit as st

from sgica.drawing.bundle import asset
from sgica.features.lessons.panel import CONTENTS_CSS
from sgica.features.lessons.record import SHARED
from sgica.features.player.record import css_in_app
from sgica.features.player.scene_file import Record
from sgica.runs.link import PLACE_IN_LESSONS
from sgica.talks.file import Talk, demo, read_talk
from sgica.talks.page import WEB, exhibits_css, talk_css, talk_page
from sgica.ui import routes
from sgica.ui.components import Widget, mount
from sgica.ui.jobs import HEAVY, Job
from sgica.ui.session import remembered, session
from sgica.ui.waiting import wait_for

_SHEETS = [css_in_app(), exhibits_css(), talk_css(), asset(f"{WEB}/editor.css"), CONTENTS_CSS]
TALKS = Widget("talks", f"{WEB}/in_app.js", css="\n".join(_SHEETS))
_ELSEWHERE = dict.fromkeys((*SHARED, *PLACE_IN_LESSONS))
WAYS_TO_TALKS: list[Record] = [
    {"label": "20-minute demo", "values": _ELSEWHERE | {"talk": "demo"}},
    {"label": "My talk", "values": _ELSEWHERE | {"talk": "mine"}},
]


@dataclass
class Errand:
    """A talk's file that the browser has sent, to be read or exported. See web/errands.js."""

    asked: dict[str, Any] = field(default_factory=dict)
    answer: Record | None = None
    page: bytes | None = None  # through gzip

    def replace_by(self, asked: dict[str, Any]) -> None:
        self.asked, self.answer, self.page = asked, None, None


def play() -> None:
    errand = remembered(Errand)
    with st.container():  # so that the player keeps its place whether or not the page waits
        if errand.asked and not errand.answer:
            _carry_out(errand)
    data = {"demo": _demo(), "route": routes.url("scene"), "answer": errand.answer}
    follows = ["scene", *SHARED]
    mount(TALKS, data, gzipped=errand.page, follows=follows, on_message=errand.replace_by)


@cache
def _demo() -> Record:
    return demo().for_browser()


def _carry_out(errand: Errand) -> None:
    asked = errand.asked
    try:
        talk = read_talk(str(asked.get("file")))
        if asked.get("export"):
            job = Job((session().token, talk), partial(_packed_page, talk), HEAVY, private=True)
            errand.page = wait_for(job, "Exporting the talk", explained=True)
        errand.answer = {"number": asked.get("number"), "talk": talk.for_browser()}
    except ValueError as error:
        errand.answer = {"number": asked.get("number"), "problem": str(error)}


def _packed_page(talk: Talk) -> bytes:
    return gzip.compress(talk_page(talk), 1, mtime=0)
