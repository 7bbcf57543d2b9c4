"""The stage in the app, as one of the four views."""

from functools import partial
from typing import cast, get_args

import streamlit as st

from sgica.caches import WeakCache
from sgica.drawing.bundle import asset
from sgica.features.stage.holding import Held, frame_of, own_index
from sgica.features.stage.recording import pack, prepare_recording
from sgica.features.stage.standalone import SCRIPT, WEB, stage_css, stage_html
from sgica.features.stage.stream import held_job, token_of
from sgica.features.stage.text import EXPLANATION, sizes_note, ways_between
from sgica.features.verdict.panel import explain_if_empty, show_failure, show_verdict
from sgica.runs.link import CURSOR, Link, StageView
from sgica.runs.run import Run
from sgica.runs.scenario import OPENING, WORKED_EXAMPLE
from sgica.runs.sliders import sliders
from sgica.solvers.methods import METHODS
from sgica.ui import routes, state, text
from sgica.ui.components import Widget, mount
from sgica.ui.jobs import PAGES, Job, queue_for
from sgica.ui.page import PageContext, page_context
from sgica.ui.session import session, widget_value
from sgica.ui.waiting import SOLVING, wait_for

STAGE = Widget("stage", SCRIPT, stage_html(), stage_css() + asset(f"{WEB}/in_app.css"))
VIEW_PAGES = [f"/{view}" for view in get_args(StageView)]
LONG_TRACE = 200  # steps

_recordings = WeakCache(20 * 10**6)


def view_page() -> PageContext:
    """The four views are one page. The stage goes from one to another in the browser."""
    page = page_context(with_sliders=True, prepare=prepare_recording)
    explain_if_empty(page)
    link = state.link()
    with page.notices:  # so that the stage keeps its place whether or not these show anything
        if page.run.is_rotation:
            offer_attempts("pairs, cones or L sets")
        held = _held(page.run, link)
        recording = recording_of(held.run)
    data = {
        "embed": "page",
        "sliders": [] if link.view.own else sliders(link.scenario, link.second("anchor")),
        "note": sizes_note(link),
        "example": ways_between(Link(OPENING), Link(WORKED_EXAMPLE)),
        "recordings": None if link.view.own else routes.url("recordings"),
    }
    # While the exports are open, Python has to hear of every step.
    follows = [] if widget_value("exports") else [*CURSOR, *VIEW_PAGES, "pin", "anchor"]
    token = f"run={token_of(held.run)}" if link.view.own else ""
    data |= {"frames": [frame_of(held, link)], "trials": f"{routes.url('trials')}?{token}"}
    mount(STAGE, data, gzipped=recording, key="live_stage", follows=follows)
    (show_verdict if page.run.doubts and not page.empty else show_failure)(page.run, page.scenario)
    with st.expander("Why a line, and why cones?"):
        st.markdown(EXPLANATION)
    return page


def view_on_screen() -> StageView:
    return cast(StageView, session().page)


def _held(run: Run, link: Link) -> Held:
    index = own_index(run.trace, link.view.hold)
    if index is not None or not link.view.hold or link.view.own:
        return Held(run, index)
    held = wait_for(held_job(link), SOLVING)
    return held if link.view.truth else held._replace(run=held.run.without_truth)


def recording_of(run: Run) -> bytes:
    """The sentences of a long run would hold up every other visitor, so a worker writes them."""

    def record() -> bytes:
        if len(run.trace) > LONG_TRACE and queue_for(run.trace.covariance.size) is PAGES:
            job = Job(run, partial(pack, run), PAGES, short=True, private=True)
            return wait_for(job, "Recording")
        return pack(run)

    return run.prepared.get(prepare_recording) or _recordings.get(run, record)


def offer_attempts(lacking: str) -> None:
    auto = METHODS[state.link().scenario.method].delegates
    subject = "Auto chose the rotation method here. It" if auto else "The rotation method"
    st.info(text.literal(f"{subject} turns all columns at once, so it has no {lacking}."))
    offer_paper()


def offer_paper() -> None:
    st.button(
        "Switch to the paper's method",
        type="primary",
        on_click=lambda: state.change(method="paper"),
    )
