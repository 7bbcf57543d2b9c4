"""One step of the player's run, in figures that can be saved."""

from sgica.figures.estimate import estimate_figure, truth_figure
from sgica.figures.film import density_figure, factor_figure, goal_figure
from sgica.figures.progress import progress_figure
from sgica.runs.run import Run
from sgica.ui.components import layout
from sgica.ui.components.chart import chart
from sgica.ui.panels.subtraction import subtraction_panels
from sgica.ui.shell import state
from sgica.views.film import film

HEIGHT = 380


def deflation_stills(run: Run, step: int) -> None:
    subtraction_panels(run, step, HEIGHT)
    shapes = [run.best_mixing.shape] * (2 if run.truth else 1)
    left, *middle, right = layout.matrix_columns(*shapes, (2, 3))
    with left:
        chart("estimate", estimate_figure(run, step, HEIGHT), "The columns so far")
    for place in middle:
        with place:
            chart("truth", truth_figure(run, HEIGHT), "The true mixing matrix")
    with right:
        figure = progress_figure(run, step, HEIGHT)
        chart("progress", figure, "Nonzeros by step", lambda at: state.change(step=round(at.x)))


def rotation_stills(run: Run, step: int) -> None:
    view = film(run)
    shapes = [view.estimate.shape] * (2 if run.truth else 1)
    left, *middle, right = layout.matrix_columns(*shapes, (2, 3))
    with left:
        chart("factor", factor_figure(view, step, HEIGHT, run.labels), "The turning factor")
    for place in middle:
        with place:
            chart("truth", goal_figure(view, HEIGHT), "The true mixing matrix")
    with right:
        figure = density_figure(view, step, HEIGHT)
        chart("density", figure, "The factor's density", lambda at: state.change(step=at.tag))
