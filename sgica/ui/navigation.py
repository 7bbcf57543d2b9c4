"""What surrounds every page: navigation, styles and the link."""

from contextvars import ContextVar
from copy import copy
from functools import cache
from pathlib import Path
from typing import Any

import streamlit as st
from threadpoolctl import threadpool_limits

from sgica.drawing.bundle import asset
from sgica.drawing.sigma_bar import font_face
from sgica.ui import state, text
from sgica.ui.components import mount
from sgica.ui.reports import follow_report
from sgica.ui.session import session

NAVIGATION = {
    "": {
        "home": "Home",
        "unmix": "Unmix",
        "covariance": "Covariance",
        "cones": "Cones",
        "l_sets": "L sets",
        "deflation": "Deflation",
    },
    "Learn": {"lessons": "Lessons", "play": "Be the algorithm"},
    "Go further": {
        "guarantees": "Guarantees",
        "experiments": "Experiments",
        "compare": "Compare",
        "your_data": "Your data",
    },
}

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
    st.set_page_config(page_title=f"{page.title} · sgica")
    st.html(text.Verbatim(STYLE))
    mount("sgica_shell", asset("ui/web/shell.js"), key="shell", on_report_change=follow_report)
    session().page = page.title
    state.read_address()
    token = _inside_app.set(True)
    try:
        page.run()
    finally:
        _inside_app.reset(token)


def style_at_once() -> None:
    """For a page that keeps the browser busy as it opens, which puts off the first `st.html`."""
    st.container(key="style").markdown(STYLE, unsafe_allow_html=True)


def enter() -> None:
    """If a deep link is the server's first request, Streamlit runs that page without app.py."""
    if not _inside_app.get():
        run_app()
        st.stop()


def publish_link() -> None:
    """Put the link in the address bar, and say what in it could not be used."""
    state.write_address()
    if notices := session().notices:
        st.warning("  \n".join(map(text.notice, notices)))


def page_without_run() -> None:
    """The first call of a page that does not show the visitor's run."""
    enter()
    with st.container():
        publish_link()
