"""What surrounds every page: navigation, the sidebar, the link and the run."""

from contextvars import ContextVar
from dataclasses import dataclass, replace
from pathlib import Path

import streamlit as st

from sgica.analysis.run import Run
from sgica.analysis.scenario import Scenario
from sgica.analysis.scene import Scene, scene_at
from sgica.ui import chart, state
from sgica.ui.link import View
from sgica.ui.outcome import offer_remedy
from sgica.ui.runs import run_for
from sgica.ui.sidebar import sidebar
from sgica.wording.verdict import nothing_to_show

PAGES = {
    "home": "Home",
    "covariance": "Covariance",
    "cones": "Cones",
    "l_sets": "L sets",
    "deflation": "Deflation",
}


@dataclass(frozen=True)
class Visit:
    """What a page has to show."""

    scenario: Scenario
    view: View
    run: Run
    step: int
    empty: bool  # there is nothing to recover, and a notice has said so

    def scene(self) -> Scene:
        """The attempt at the cursor. If the run made none, the page ends here."""
        scene = scene_at(self.run, self.step)
        if scene is None:
            st.stop()
        return scene


_visit: ContextVar[Visit | None] = ContextVar("visit", default=None)


def run_app() -> None:
    st.set_page_config(page_title="sgica", page_icon="🧩", layout="wide", initial_sidebar_state=290)
    pages = [
        st.Page(Path("pages") / f"{stem}.py", title=title, default=stem == "home")
        for stem, title in PAGES.items()
    ]
    page = st.navigation(pages, position="top")
    st.html(f"<style>{chart.static_text('page.css')}</style>")
    chart.load_library()

    state.read_address()
    sidebar()
    # One container, however many notices there are: the charts below keep their places.
    with st.container():
        visit = _prepare_visit()
    token = _visit.set(visit)
    try:
        page.run()
    finally:
        _visit.reset(token)


def current_visit() -> Visit:
    """The first call of every page."""
    visit = _visit.get()
    if visit is None:
        # If a deep link is the server's first request, Streamlit runs that page without app.py.
        run_app()
        st.stop()
    return visit


def _prepare_visit() -> Visit:
    scenario = state.link().scenario
    run = run_for(scenario)
    emptiness = nothing_to_show(run, scenario)
    if not state.link().view.truth:
        run = replace(run, truth=None)
    step = _fit_link_to(run)
    state.write_address()

    if state.notices():
        st.warning("  \n".join(state.notices()))
    if emptiness:
        st.info(emptiness)
        offer_remedy(scenario)
    elif run.result.status == "out_of_time":
        st.info("The run used up its time budget. These pages show how far it got.")
    return Visit(scenario, state.link().view, run, step, emptiness is not None)


def _fit_link_to(run: Run) -> int:
    """Check the parameters whose range depends on the run, and return the step."""
    view, last = state.link().view, len(run.trace) - 1
    sources = (run.truth.mixing if run.truth else run.result.mixing).shape[1]
    if view.source is not None and view.source >= sources:
        state.correct(
            f"**source** must be below {sources}, not {view.source}. Using none.", source=None
        )
    if view.step is None:
        step = run.trace.attempts[0].last_step if run.trace.attempts else 0
        state.correct(None, step=step)
        return step
    if view.step > last:
        state.correct(
            f"**step** must be at most {last} in this run, not {view.step}. Using step = {last}.",
            step=last,
        )
    return min(view.step, last)
