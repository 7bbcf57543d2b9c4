"""Each view as Plotly figures, to zoom into and to save."""

from collections.abc import Iterator

from sgica.drawing.estimate import estimate_figure
from sgica.drawing.style import Spec
from sgica.features.stage.attempt_figures import cones_figure
from sgica.features.stage.plane import plane
from sgica.features.stage.snapshots import film
from sgica.figures.column import column_figure
from sgica.figures.covariance import covariance_figure, mixing_figure
from sgica.figures.film import density_figure, factor_figure
from sgica.figures.progress import progress_figure
from sgica.figures.sets import sets_figure
from sgica.figures.subtraction import residual_figure
from sgica.runs.attempt import scene_at
from sgica.runs.link import StageView, View
from sgica.runs.rebin import rebin
from sgica.runs.run import Run
from sgica.views.sparsity import sparsity

HEIGHT = 460


def figures_of(
    view: StageView, run: Run, step: int, options: View
) -> Iterator[tuple[str, str, Spec]]:
    """Each with its name, and a description for screen readers."""
    if view == "covariance":
        attempt = run.trace.attempt_at(step)
        picture = sparsity(run, options.matrix, options.source, options.reorder)
        figure = covariance_figure(
            picture, options.colour, attempt.pair if attempt else None, HEIGHT
        )
        yield "mixing", "The mixing matrix", mixing_figure(picture, options.colour, HEIGHT)
        yield "covariance", "The covariance matrix", figure
    elif run.turned:
        turning = film(run)
        yield "factor", "The turning factor", factor_figure(turning, step, HEIGHT, run.labels)
        yield "density", "The factor's density", density_figure(turning, step, HEIGHT)
    elif view == "deflation":
        yield "residual", "The residual", residual_figure(run, step, HEIGHT)
        yield "estimate", "The columns so far", estimate_figure(run, step, HEIGHT)
        yield "progress", "Nonzeros by step", progress_figure(run, step, HEIGHT)
    elif (scene := scene_at(run, step)) and view == "cones":
        points = plane(rebin(scene, options.try_c, options.try_eps))
        yield "cones", "The two rows as points, with the cones", cones_figure(points, HEIGHT)
    elif scene:
        yield "sets", "The two rows, with K, L and the true support", sets_figure(scene, HEIGHT)
        if scene.column is not None:
            yield "column", "The estimated column", column_figure(scene, HEIGHT)
