"""The stage in the app: as one of the four views, or inset in another page."""

from collections.abc import Mapping, Sequence
from functools import partial
from typing import Any, cast, get_args
from urllib.parse import urlencode

import streamlit as st

from sgica.caches import WeakCache
from sgica.drawing.bundle import script
from sgica.features.stage.figures import figures_of
from sgica.features.stage.recording import pack, prepare_recording
from sgica.features.stage.standalone import WEB, stage_css, stage_html
from sgica.features.stage.stream import token_of
from sgica.features.stage.text import EXPLANATION, sizes_note
from sgica.features.verdict.panel import explain_if_empty, show_failure, show_verdict
from sgica.runs.link import CURSOR, Link, StageView, scenario_query, write_link
from sgica.runs.run import Run
from sgica.runs.scenario import OPENING, WORKED_EXAMPLE, Scenario
from sgica.runs.sliders import sliders, written
from sgica.solvers.methods import METHODS
from sgica.ui import routes, state, text
from sgica.ui.components import chart, mount
from sgica.ui.jobs import PAGES, Job, queue_for
from sgica.ui.page import PageContext, page_context
from sgica.ui.reports import latest_report
from sgica.ui.session import session, widget_value
from sgica.ui.waiting import wait_for

LONG_TRACE = 200  # steps

_recordings = WeakCache(20 * 10**6)


def view_page(view: StageView) -> PageContext:
    """The four views are one page. The stage goes from one to another in the browser."""
    page = page_context(with_sliders=True, prepare=prepare_recording)
    explain_if_empty(page)
    run, link = page.run, state.link()
    with st.container():  # so that the stage keeps its place whether or not this has content
        if run.is_rotation:
            offer_attempts("pairs, cones or L sets")
    simulated = None if link.view.own else link.scenario
    show_stage(
        run,
        simulated,
        view,
        link,
        embed="page",
        sliders=sliders_at(simulated),
        note=sizes_note(link),
        example=_way_out(simulated),
        # While one of these is open, it follows the stage.
        followed=bool(widget_value("figures") or widget_value("exports")),
    )
    (show_verdict if run.doubts and not page.empty else show_failure)(run, page.scenario)
    _figures(page, _view_on_screen(view))
    with st.expander("Why a line, and why cones?"):
        st.markdown(EXPLANATION)
    return page


def show_stage(
    run: Run,
    scenario: Scenario | None,
    view: StageView,
    link: Link,
    *,
    embed: str = "inset",
    rules: Mapping[str, Any] | None = None,
    actions: Sequence[Mapping[str, Any]] = (),
    **more: Any,
) -> None:
    """The stage opens at `link`'s cursor. In `more`, `state` sets any other part of its state.

    `scenario` is None for own data. web/recording/facts.js describes `rules`, and web/controls/controls.js `actions`.
    """
    with st.container():
        recording = recording_of(run)
    written_link = write_link(link)
    data = {
        "checksum": ",".join(map(str, recording[-8:])),
        "embed": embed,
        "view": view,
        "cursor": {name: written_link[name] for name in CURSOR if name in written_link},
        "rules": rules or {},
        "actions": actions,
        "trials": trials_url(run, scenario),
        "answered": latest_report().get("at", 0),
        "sliders": [],
        "note": "",
    }
    mount("sgica_stage_data", script(f"{WEB}/data.js"), key="stage_data", data=data | more)
    js = script(f"{WEB}/in_streamlit.js")
    mount("sgica_the_stage", js, stage_html(), stage_css(), key="the_stage", data=recording)


def sliders_at(scenario: Scenario | None) -> list[dict[str, Any]]:
    if scenario is None:
        return []
    return [
        slider | {"value": written(getattr(scenario, slider["name"]))}
        for slider in sliders(scenario)
    ]


def recording_of(run: Run) -> bytes:
    """The sentences of a long run would hold up every other visitor, so a worker writes them."""

    def record() -> bytes:
        if len(run.trace) > LONG_TRACE and queue_for(run.trace.covariance.size) is PAGES:
            job = Job(run, partial(pack, run), PAGES, short=True, private=True)
            return wait_for(job, "Recording")
        return pack(run)

    return run.prepared.get(prepare_recording) or _recordings.get(run, record)


def _way_out(scenario: Scenario | None) -> dict[str, str]:
    """To the worked example, and from there back to an A that has sliders."""
    if scenario == WORKED_EXAMPLE:
        return {"label": "Random matrix", "link": scenario_query(OPENING)}
    return {"label": "Worked example", "link": scenario_query(WORKED_EXAMPLE)}


def _view_on_screen(own: StageView) -> StageView:
    title, view = session().view or ("", "")
    return cast(StageView, view) if title == session().page and view in get_args(StageView) else own


def _figures(page: PageContext, view: StageView) -> None:
    """They are made only when unfolded, so that no view waits for Plotly."""
    fold = st.expander("Figures to zoom into or save", key="figures", on_change="rerun")
    if not fold.open:
        return
    figures = list(figures_of(view, page.run, page.step, page.view))
    if not figures:
        fold.caption("This run made no attempt, so this view has no figure.")
    columns = fold.columns(2)
    for place, (name, description, figure) in enumerate(figures):
        with columns[place % 2]:
            chart(name, figure, description)


def trials_url(run: Run, scenario: Scenario | None) -> str:
    query = {"link": scenario_query(scenario)} if scenario else {"run": token_of(run)}
    return f"{routes.url('trials')}?{urlencode(query)}"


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
