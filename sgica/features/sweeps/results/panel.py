"""A sweep's answer, its figures, and the ways to open one of its runs."""

from collections.abc import Callable, Sequence
from dataclasses import dataclass
from functools import partial
from heapq import nsmallest

import streamlit as st

from sgica.drawing.style import Spec
from sgica.features.sweeps.corollary import sections
from sgica.features.sweeps.edge_figure import edge_title, edges_figure, search_figure
from sgica.features.sweeps.edge_text import answer, caveats, edges_csv
from sgica.features.sweeps.edges import Edge, edges_of, has_edges
from sgica.features.sweeps.figures import curves_figure, map_figure
from sgica.features.sweeps.outcome import Outcome, Outcomes
from sgica.features.sweeps.summary import Measure, outcomes_csv, summarise
from sgica.features.sweeps.sweep import CHOICES, Sweep
from sgica.features.sweeps.text import run_name, search_caption, shares_by_choice, sweep_caption
from sgica.runs.link import Link, read_link, write_link
from sgica.runs.scenario import Scenario
from sgica.solvers.methods import METHOD_NAMES
from sgica.ui import state, text
from sgica.ui.components import Click, chart
from sgica.ui.session import remembered, widget_value

HEIGHT = 410
SIDE_BY_SIDE = 3  # maps
MOST_PANELS = 24
MAX_RUNS_LISTED = 1000
MAX_RUNS_WITH_EDGES = 100_000  # More would hold up the page for seconds.


@dataclass
class Choice:
    run: tuple[Sweep, int] | None = None


def open_chosen_run() -> None:
    """A callback cannot change the page, so the rerun that follows it does."""
    chosen, remembered(Choice).run = remembered(Choice).run, None
    if chosen is None:
        return
    sweep, run = chosen
    link, notices = read_link(write_link(Link(sweep.case(run).scenario)))
    if notices:
        st.warning(f"The explorer cannot open that run. {text.literal(notices[0].sentence())}")
        return
    kept = {name: state.link()[name] for name in ("sweep", "axes", "design", "measure")}
    state.open_link(link.with_values(**kept))
    state.go_to("home")


def _choose(sweep: Sweep, run: object) -> None:
    if isinstance(run, int) and 0 <= run < len(sweep):
        remembered(Choice).run = sweep, run


def opener(sweep: Sweep) -> Callable[[Click], None]:
    return lambda click: _choose(sweep, click.tag)


def show_results(
    sweep: Sweep,
    outcomes: Sequence[Outcome] | Outcomes,
    measure: Measure,
    own: Scenario | None = None,
    *,
    rough: bool = False,
) -> None:
    """If it is the map of the visitor's `own` setting, that is marked and answered for.

    A search is `rough` until its first seed is done.
    """
    open_chosen_run()
    goal = sweep.goal or measure.goal
    has_them = goal and has_edges(sweep) and len(outcomes) <= MAX_RUNS_WITH_EDGES
    edges = edges_of(sweep, outcomes, goal) if goal and has_them else []
    place = None
    if own and sweep.across:
        place = getattr(own, sweep.across.name), getattr(own, sweep.up.name)
    answers = [answer(sweep, edge, place and place[0]) for edge in edges[:MOST_PANELS]]
    if len(sweep.axes) == 1 and sweep.up.name in CHOICES and measure.is_share:
        answers = shares_by_choice(sweep, outcomes)
    if len(answers) == 1:
        text.caption(answers[0] or "The first runs are on their way.")

    if sweep.goal:
        maps = []
        for number, edge in enumerate(edges[:MOST_PANELS]):
            figure = search_figure(sweep, edge, outcomes, HEIGHT, place)
            maps.append((f"edge_{number}", f"The edge: {edge_title(sweep, edge)}", figure))
        _show_maps(sweep, maps, rough=rough)
        caption = search_caption(sweep, outcomes)
    else:
        caption = _show_grid(sweep, outcomes, measure, edges)
    if len(answers) > 1:
        for sentence in filter(None, answers):
            text.paragraph(sentence, terms=False)
    if edges and len(sweep.axes) > 1:
        caption += f" {caveats(sweep, edges)}"
    text.paragraph(caption, terms=False)


def _show_grid(
    sweep: Sweep, outcomes: Sequence[Outcome] | Outcomes, measure: Measure, edges: Sequence[Edge]
) -> str:
    """Returns the caption."""
    by_method = summarise(sweep, outcomes, measure)
    if len(sweep.axes) == 1:
        chart(
            "sweep", curves_figure(sweep, measure, by_method, HEIGHT), measure.name, opener(sweep)
        )
        return sweep_caption(sweep, measure, by_method)
    # Three maps side by side are hard to compare, so their edges come first.
    if len(edges) > 2 and sweep.panels is None:
        chart("frontier", edges_figure(sweep, edges, HEIGHT), "Each method's edge")
    edge_at = {(edge.panel, edge.method): edge for edge in edges}
    panels = sweep.panels.values if sweep.panels else [None]
    places = [(panel, method) for panel in panels for method in sweep.methods]
    maps = []
    for panel, method in places[:MOST_PANELS]:
        edge = edge_at.get((panel, method))
        figure = map_figure(sweep, measure, by_method, method, HEIGHT, panel, edge)
        name = f"sweep_{method}" if panel is None else f"sweep_{method}_{panel}"
        maps.append((name, f"{measure.name}: {METHOD_NAMES[method]}", figure))
    _show_maps(sweep, maps)
    return sweep_caption(sweep, measure, by_method)


def _show_maps(sweep: Sweep, maps: Sequence[tuple[str, str, Spec]], *, rough: bool = False) -> None:
    """Each with its name and its description."""
    across = len(sweep.methods) if len(sweep.methods) > 1 else min(len(maps), SIDE_BY_SIDE)
    columns = st.columns(max(across, 1))
    for place, (name, description, figure) in enumerate(maps):
        with columns[place % len(columns)]:
            chart(name, figure, description, opener(sweep), rough=rough)
    count = len(sweep.methods) * (len(sweep.panels.values) if sweep.panels else 1)
    if count > len(maps):
        st.caption(text.literal(f"These are {len(maps)} of its {count:,} maps. The table has all."))


def show_corollary() -> None:
    open_chosen_run()
    for section in sections():
        text.paragraph(section.sentences, terms=False)
        for figure, column in zip(section.figures, st.columns(2), strict=False):
            with column:
                chart(figure.name, figure.spec, figure.description, opener(figure.sweep))
    text.section(
        "The commands that made these runs", "They take minutes, so sgica ships their files."
    )
    for section in sections():
        if section.method:
            text.paragraph(section.method, terms=False)
        st.code(section.command, "bash", wrap_lines=True)


def take_away(sweep: Sweep, outcomes: Sequence[Outcome] | Outcomes) -> None:
    """The tables, and a way to open a run without a pointer."""
    with st.container(horizontal=True):
        if goal := sweep.goal:
            st.download_button(
                "The edge as CSV",
                lambda: edges_csv(sweep, edges_of(sweep, outcomes, goal)),
                "edge.csv",
                on_click="ignore",
            )
        table = partial(outcomes_csv, sweep, outcomes)
        st.download_button("Results as CSV", table, "sweep.csv", on_click="ignore")
        st.selectbox(
            "Open a run",
            nsmallest(MAX_RUNS_LISTED, (outcome.run for outcome in outcomes)),
            index=None,
            format_func=partial(run_name, sweep),
            placeholder="Open a run in the explorer",
            label_visibility="collapsed",
            key="listed_run",
            on_change=lambda: _choose(sweep, widget_value("listed_run")),
            width=340,
        )
