"""The verdict on a run, with the experiments that explain it."""

from typing import Any, get_args
from urllib.parse import urlencode

import streamlit as st

from sgica.drawing.bundle import script
from sgica.features.verdict.text import Verdict, verdict, verdict_css
from sgica.runs.labels import nothing_to_show
from sgica.runs.link import StageView, link_from, scenario_query
from sgica.runs.run import Run
from sgica.runs.scenario import Scenario
from sgica.ui import routes, state
from sgica.ui.components import mount
from sgica.ui.page import PageContext
from sgica.ui.session import widget_value


def show_verdict(run: Run, scenario: Scenario | None) -> None:
    """With the truth hidden there are no experiments: they would give it away."""
    verdict_box(verdict(run), explanation_url(scenario) if scenario and run.truth else None)


def show_failure(run: Run, scenario: Scenario | None) -> None:
    """For the foot of a page that shows only a part of the run."""
    if run.truth and not run.succeeded and nothing_to_show(run, scenario) is None:
        show_verdict(run, scenario)


def explain_if_empty(page: PageContext) -> None:
    """A run that made no attempt, though there were columns to find, has its verdict at the top."""
    if page.empty and page.run.truth and page.run.truth.score.identifiable.any():
        with page.notices:
            show_verdict(page.run, page.scenario)


def explanation_url(scenario: Scenario) -> str:
    return f"{routes.url('explanation')}?{urlencode({'link': scenario_query(scenario)})}"


def verdict_box(verdict: Verdict, stream: str | None) -> None:
    """The experiments come from `stream`."""
    box = mount(
        "sgica_verdict",
        js=script("features/verdict/web/in_streamlit.js"),
        html='<div class="verdict-slot"></div>',
        css=verdict_css(),
        key="verdict",
        data={"verdict": verdict, "stream": stream},
        on_open_change=lambda: open_requested(widget_value("verdict").get("open")),
    )
    go_to_stage(box.open)


def go_to_stage(request: Any) -> None:
    """After `open_requested`, since a callback cannot change the page."""
    if isinstance(request, dict) and request.get("view") in get_args(StageView):
        st.switch_page(f"pages/{request['view']}.py")


def open_requested(request: Any) -> None:
    """Follow a press in the box: to the run of a link, or to a step of this one."""
    match request:
        case {"step": int(step)}:
            row = request.get("row")
            state.change(step=max(step, 0), row=max(row, 0) if isinstance(row, int) else None)
        case {"link": str(query)}:
            state.change(**vars(link_from(query).scenario))
