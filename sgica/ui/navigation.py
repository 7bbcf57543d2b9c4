"""What surrounds every page: navigation, styles and the link."""

import json
from contextvars import ContextVar
from copy import copy
from functools import cache
from pathlib import Path
from typing import Any, get_args

import streamlit as st
from threadpoolctl import threadpool_limits

from sgica.drawing.bundle import asset, script
from sgica.drawing.sigma_bar import font_face
from sgica.runs.link import CURSOR, StageView, table_for_browser
from sgica.ui import address, text
from sgica.ui.components import component
from sgica.ui.session import follow_controls, page_was_sent, session

# The pages, by what people come to do.
NAVIGATION = {
    "": {"home": "Home"},
    "Learn": {"lessons": "Lessons", "play": "Be the algorithm", "guarantees": "Guarantees"},
    "Watch it work": {
        "unmix": "Unmix",
        "covariance": "Covariance",
        "cones": "Cones",
        "l_sets": "L sets",
        "deflation": "Deflation",
    },
    "Test it": {"experiments": "Experiments", "compare": "Compare", "your_data": "Your data"},
}
TITLES = {stem: title for pages in NAVIGATION.values() for stem, title in pages.items()}
# These pages put runs of their own on the stage, so the cursor does not cross their border.
WITH_OWN_RUNS = (
    "lessons",
    "play",
)

_SHEETS = ("drawing/web/text.css", "drawing/web/chart.css", "ui/web/page.css")
STYLE = f"<style>{font_face()}{''.join(map(asset, _SHEETS))}</style>"

_inside_app: ContextVar[bool] = ContextVar("inside_app", default=False)


@cache
def _share_the_cores() -> None:
    """Visitors have a thread each. BLAS threads on top of those would only fight over the cores."""
    threadpool_limits(1)


@cache
def _pages() -> dict[str, list[Any]]:
    """Making one asks the disk, so each rerun takes copies."""
    return {
        section: [
            st.Page(Path("pages") / f"{stem}.py", title=title, default=stem == "home")
            for stem, title in pages.items()
        ]
        for section, pages in NAVIGATION.items()
    }


def run_app() -> None:
    _share_the_cores()
    st.set_page_config(page_icon="🧩", layout="wide", initial_sidebar_state=290)
    sections = {section: list(map(copy, pages)) for section, pages in _pages().items()}
    page = st.navigation(sections, position="top")
    st.html(text.Verbatim(STYLE))
    stem = page.url_path or "home"
    address.follow_request(stem)
    _mount_shell()
    address.hear()
    follow_controls()
    _turn_to_page(stem)
    st.set_page_config(page_title=f"{TITLES[session().page]} · sgica")
    address.answer()
    token = _inside_app.set(True)
    try:
        page.run()
    finally:
        _inside_app.reset(token)
    page_was_sent()


def _mount_shell() -> None:
    _shell()(key=address.SHELL, on_changes_change=address.hear)


@cache
def _shell() -> Any:
    """The setup is the same at every rerun, so it is written into the script once."""
    start = f"export default (shell) => startHost(shell, {json.dumps(_setup())});"
    return component("sgica_shell", script("ui/web/host.js") + start)


def _setup() -> dict[str, Any]:
    def page(stem: str) -> dict[str, Any]:
        cursor = dict.fromkeys(CURSOR if stem in WITH_OWN_RUNS else ())
        # Until the page has said which run it shows, the link must not pass for a finished one.
        entering = cursor | {"v": None} if cursor else {}
        return {"title": TITLES[stem], "entering": entering, "leaving": cursor}

    return {"table": table_for_browser(), "pages": {stem: page(stem) for stem in TITLES}}


def _turn_to_page(running: str) -> None:
    """The four views are one script, so the stage stays on screen from one to another."""
    visitor, views = session(), get_args(StageView)
    if visitor.page not in TITLES:
        visitor.page = running
    if visitor.page != running and not (visitor.page in views and running in views):
        st.switch_page(f"pages/{visitor.page}.py")
    if running != visitor.script:
        visitor.script, visitor.watches = running, {}
        visitor.visits += 1


def enter() -> None:
    """If a deep link is the server's first request, Streamlit runs that page without app.py."""
    if not _inside_app.get():
        run_app()
        st.stop()


def publish_link() -> None:
    """Tell the browser of the page's corrections to the link, and say what could not be used."""
    address.answer(again=True)
    if notices := session().notices:
        st.warning("  \n".join(map(text.notice, notices)))


def page_without_run() -> None:
    """The first call of a page that does not show the visitor's run."""
    enter()
    with st.container():
        publish_link()
