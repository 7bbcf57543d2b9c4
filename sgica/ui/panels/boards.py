"""The boards of "Be the algorithm": one for each kind of decision."""

import streamlit as st

from sgica.events import ConesCounted
from sgica.figures.column import column_figure
from sgica.figures.cone_counts import cone_counts_figure
from sgica.figures.cones import cones_figure
from sgica.figures.estimate import estimate_figure, truth_figure
from sgica.figures.subtraction import residual_figure
from sgica.runs.by_hand import Position, decide
from sgica.runs.run import Run
from sgica.runs.scene import Scene
from sgica.solvers.move import Move
from sgica.ui.components import layout
from sgica.ui.components.chart import Click, chart
from sgica.ui.panels.pair import pair_form, pick_pair
from sgica.ui.panels.subtraction import subtraction_panels
from sgica.ui.shell import state
from sgica.ui.shell.session import widget_value
from sgica.views.plane import plane
from sgica.wording import counted, number

HEIGHT = 440


def pair_board(run: Run, at: Position, moves: tuple[Move, ...]) -> None:
    open_to_moves = at.decision == "pair"
    shape = run.best_mixing.shape
    left, middle, right = layout.matrix_columns(run.trace.covariance.shape, shape, shape)
    with left:
        chart(
            "board",
            residual_figure(run, at.step, HEIGHT),
            "The residual",
            on_click=(lambda click: pick_pair(moves, *click.cell)) if open_to_moves else None,
        )
        if open_to_moves:
            pair_form(moves, run.started.r)
    with middle:
        chart("estimate", estimate_figure(run, at.step, HEIGHT, so_far=True), "Your columns")
    if run.truth:
        with right:
            chart("truth", truth_figure(run, HEIGHT), "The true mixing matrix")


def cone_board(scene: Scene, moves: tuple[Move, ...]) -> None:
    cones = scene.attempt.find(ConesCounted)
    assert cones is not None
    counts = dict(zip(cones.slopes.tolist(), cones.counts.tolist(), strict=True))

    def choose(slope: float | None) -> None:
        if slope:
            state.change(moves=decide(moves, slope=float(f"{slope:.9g}")))

    def choose_point(click: Click) -> None:
        choose(click.y / click.x if click.x else None)

    left, right = st.columns([8, 5])
    with left:
        chart("cones", cones_figure(plane(scene), HEIGHT), "The rows as points", choose_point)
    with right:
        figure = cone_counts_figure(scene, 300)
        chart("cone_counts", figure, "Points in each cone", lambda click: choose(click.tag[0]))
        st.selectbox(
            "Or choose from the list",
            counts,
            index=None,
            format_func=lambda slope: f"φ = {number(slope)}: {counted(counts[slope], 'point')}",
            key="cone",
            on_change=lambda: choose(widget_value("cone")),
        )


def verdict_board(run: Run, at: Position, scene: Scene) -> None:
    subtraction_panels(run, at.step, 300)
    chart("column", column_figure(scene, 180), "The estimated column")
