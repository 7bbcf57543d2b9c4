"""A sweep's figures and table, and the way from a click to that run in the explorer."""

from collections.abc import Iterable
from functools import partial
from heapq import nsmallest

import streamlit as st

from sgica.features.sweeps.figures import curves_figure
from sgica.features.sweeps.frontier import frontiers, has_frontiers
from sgica.features.sweeps.outcome import Outcome
from sgica.features.sweeps.summary import Measure, outcomes_csv, summarise
from sgica.features.sweeps.sweep import Sweep
from sgica.features.sweeps.text import sweep_caption
from sgica.figures.sweep_frontier import frontier_figure
from sgica.figures.sweep_map import map_figure
from sgica.runs.labels import METHOD_NAMES, value_name
from sgica.runs.link import Link, read_link, write_link
from sgica.ui import state, text
from sgica.ui.components import Click, chart
from sgica.ui.session import session, widget_value

HEIGHT = 420
MAX_RUNS_LISTED = 1000


def show_results(sweep: Sweep, outcomes: Iterable[Outcome], measure: Measure) -> None:
    run, session().run_to_open = session().run_to_open, None
    if run is not None and run < len(sweep):
        _open(sweep, run)

    # Three maps side by side are hard to compare, so their frontiers come first.
    if has_frontiers(sweep) and measure.is_share and len(sweep.methods) > 2:
        shown = frontiers(sweep, outcomes)
        chart("frontier", frontier_figure(shown, HEIGHT), "Each method's frontier", _clicked)
        text.caption(shown.caption)
    by_method = summarise(sweep, outcomes, measure)
    if len(sweep.axes) == 1:
        chart("sweep", curves_figure(sweep, measure, by_method, HEIGHT), measure.name, _clicked)
    else:
        for method, column in zip(sweep.methods, st.columns(len(by_method)), strict=True):
            with column:
                figure = map_figure(sweep, measure, by_method, method, HEIGHT)
                chart(
                    f"sweep_{method}", figure, f"{measure.name}: {METHOD_NAMES[method]}", _clicked
                )
    text.caption(sweep_caption(sweep, measure, by_method))


def take_away(sweep: Sweep, outcomes: Iterable[Outcome]) -> None:
    """The table, and a way to open a run without a pointer."""

    def name(run: int) -> str:
        cell, scenario = sweep.case(run)
        place = [f"{key} {value_name(value)}" for key, value in sweep.settings_at(cell).items()]
        return ", ".join([*place, scenario.method, f"seed {scenario.seed}"])

    with st.container(horizontal=True):
        table = partial(outcomes_csv, sweep, outcomes)
        st.download_button("Results as CSV", table, "sweep.csv", on_click="ignore")
        st.selectbox(
            "Open a run",
            nsmallest(MAX_RUNS_LISTED, (outcome.run for outcome in outcomes)),
            index=None,
            format_func=name,
            placeholder="Open a run in the explorer",
            label_visibility="collapsed",
            key="listed_run",
            on_change=lambda: _choose(widget_value("listed_run")),
            width=340,
        )


def _clicked(click: Click) -> None:
    if isinstance(click.tag, int):
        _choose(click.tag)


def _choose(run: int) -> None:
    """A callback cannot change the page, so the rerun that follows it does."""
    session().run_to_open = run


def _open(sweep: Sweep, run: int) -> None:
    link, notices = read_link(write_link(Link(sweep.case(run).scenario)))
    if notices:
        st.warning(f"The explorer cannot open that run. {text.literal(notices[0].sentence())}")
        return
    view = state.link().view
    state.open_link(link.with_values(sweep=view.sweep, design=view.design))
    st.switch_page("pages/home.py")
