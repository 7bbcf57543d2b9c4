"""Lessons in the app: the list of lessons, and the tour or a lesson in the player."""

import json
from functools import cache, partial

import streamlit as st

from sgica.drawing.bundle import asset
from sgica.features.lessons.catalogue import PARTS, lessons, next_label
from sgica.features.lessons.record import SHARED, lesson_record
from sgica.features.lessons.tour import TITLE, WEB, tour_record, written_steps
from sgica.features.player.record import css_in_app, leading_on
from sgica.features.player.scene_file import Record
from sgica.runs.link import PLACE_IN_LESSONS, SCENARIO, TABLE, Link, link_from
from sgica.runs.parameters import Choice, Number
from sgica.runs.scenario import OPENING
from sgica.ui import state, text
from sgica.ui.components import Widget, mount
from sgica.ui.jobs import PAGES, Job
from sgica.ui.session import session, widget_value
from sgica.ui.waiting import wait_for

TOUR = 0  # its place in the list of lessons
CONTENTS_CSS = asset(f"{WEB}/lessons.css")
PLAYER = Widget("lessons", f"{WEB}/mount.js", css=css_in_app() + CONTENTS_CSS)
_AFRESH = {name: Link()[name] for name in (*SHARED, *PLACE_IN_LESSONS)}


def number_in_link() -> int:
    """A lesson's number, or TOUR.

    Released links to lesson 1 name no lesson. They have its dial or its turn, or else are links
    that the app wrote in full, as their `v` and `method` show. The tour's links name a step.
    """
    view, query = state.link().view, session().opened
    released = view.dial or view.turn is not None or "dial" in query or {"v", "method"} <= {*query}
    if view.lesson is None and view.tour is None and released:
        state.correct(lesson=1)
    number: int | None = state.narrow("lesson", Number(1, len(lessons()), whole=True))
    if number is None:
        state.narrow("tour", Choice(tuple(written_steps())))
        state.correct(tour=state.link().view.tour or next(iter(written_steps())))
    else:
        lesson = lessons()[number - 1]
        choices = max(len(scene.get("choices", ())) for scene in lesson.scene)
        state.narrow("dial", Number(0, len(lesson.settings) - 1, whole=True))
        state.narrow("guess", Number(0, choices - 1, whole=True))
        state.narrow("scene", Number(1, len(lesson.scene), whole=True))
    return number or TOUR


def open_lesson(number: int) -> None:
    place = {"tour": next(iter(written_steps()))} if number == TOUR else {"lesson": number}
    state.change(**_AFRESH | place)


def contents() -> None:
    """The list stands in the header, and leaves the whole page to the player."""

    def label(item: int) -> str:
        if item == TOUR:
            return f"**{TITLE}**: a five-minute tour"
        lesson = lessons()[item - 1]
        part = "" if lesson.part == "course" else f"*{PARTS[lesson.part]}:* "
        return f"**{item}** &nbsp;{part}{lesson.title}"

    st.menu_button(
        "All lessons",
        range(len(lessons()) + 1),
        format_func=lambda item: text.own_words(label(item)),
        key="contents",
        on_click=lambda: open_lesson(widget_value("contents")),
    )


def play(number: int, beside_tour: list[Record]) -> None:
    """`beside_tour` holds the ways that stand beside the tour's title."""
    with st.container():  # so that the player keeps its place whether or not the page waits
        record = _as_json(number, json.dumps(beside_tour))
    mount(PLAYER, record, follows=["tour", "scene", "dial", "guess", *SHARED])


@cache
def _as_json(number: int, beside_tour: str) -> str:
    """A lesson is the same for every visitor, and holds up to half a megabyte of runs."""
    record = _tour(json.loads(beside_tour)) if number == TOUR else _lesson(number)
    return json.dumps(record | {"at": {"lesson": str(number) if number else None, "talk": None}})


def _tour(ways: list[Record]) -> Record:
    opening = _values_of(Link(OPENING), SCENARIO) | {"own": None}
    home = {"label": "Open Home", "page": "home", "values": opening}
    return leading_on(tour_record(), home, [_way_to(1, "Go on to lesson 1")]) | {"ways": ways}


def _lesson(number: int) -> Record:
    lesson, label = lessons()[number - 1], next_label(number)
    job = Job(("lesson", number), partial(lesson_record, number), PAGES, pinned=True)
    # These keep the lesson in the link, so that Lessons opens where it was left.
    others = tuple(name for name in TABLE if name not in PLACE_IN_LESSONS)
    further = [
        {"label": words, "page": to.partition("?")[0], "values": _values_of(link_from(to), others)}
        for words, to in lesson.further.items()
    ]
    explorer = {"label": "Open in the explorer", "page": lesson.explorer, "carries": others}
    onward = _way_to(number + 1, label) if label else None
    return leading_on(wait_for(job, "Solving"), onward, further) | {"ways": [explorer]}


def _way_to(number: int, label: str) -> Record:
    return {"label": label, "values": dict.fromkeys(_AFRESH) | {"lesson": str(number)}}


def _values_of(link: Link, names: tuple[str, ...]) -> dict[str, str | None]:
    return {name: link.text(name) or None for name in names}
