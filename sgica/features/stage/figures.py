"""Each view as Plotly figures, to zoom into and to save."""

from collections.abc import Iterator
from dataclasses import dataclass

import numpy as np

from sgica.arrays import Indices, Labels, Mask, Matrix, Pair
from sgica.drawing import matrix, palette, shading, style
from sgica.drawing.estimate import estimate_figure
from sgica.drawing.shading import block_order, covariance_scale, mixing_scale
from sgica.drawing.style import Spec
from sgica.features.stage.attempt_figures import column_figure, cones_figure, sets_figure
from sgica.features.stage.plane import plane
from sgica.features.stage.snapshots import CURVE_TITLE, GOAL_NAME, Snapshots, snapshots_of
from sgica.features.stage.subtraction import (
    ACCEPTED,
    REJECTED,
    WRONG,
    attempt_marks,
    nonzeros_by_step,
)
from sgica.runs.attempt import attempt_context, rebin
from sgica.runs.link import Colouring, Shown, StageView, View
from sgica.runs.run import Run
from sgica.theory.overlap import shared_sources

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
    elif run.is_rotation:
        turning = snapshots_of(run)
        yield "factor", "The rotating factor", factor_figure(turning, step, HEIGHT, run.labels)
        yield "density", "The factor's density", density_figure(turning, step, HEIGHT)
    elif view == "deflation":
        yield "residual", "The residual", residual_figure(run, step, HEIGHT)
        yield "estimate", "The columns so far", estimate_figure(run, step, HEIGHT)
        yield "progress", "Nonzeros by step", progress_figure(run, step, HEIGHT)
    elif (context := attempt_context(run, step)) and view == "cones":
        points = plane(rebin(context, options.try_c, options.try_eps))
        yield "cones", "The two rows as points, with the cones", cones_figure(points, HEIGHT)
    elif context:
        yield "sets", "The two rows, with K, L and the true support", sets_figure(context, HEIGHT)
        if context.column is not None:
            yield "column", "The estimated column", column_figure(context, HEIGHT)


@dataclass(frozen=True, eq=False)
class Sparsity:
    """The two matrices, in their original order, and the order in which to draw their rows."""

    mixing: Matrix  # A, or Â when the truth is hidden
    mixing_name: str
    supports: Mask
    covariance: Matrix
    covariance_name: str
    order: Indices
    source: int | None
    labels: Labels


def sparsity(run: Run, shown: Shown, source: int | None, reorder: bool) -> Sparsity:
    if run.truth:
        mixing, name, supports = run.truth.mixing, "A", run.truth.mixing != 0
    else:
        mixing, name, supports = run.result.mixing, "Â", run.estimated_supports()

    covariance, title = run.trace.covariance, run.symbol
    if shown == "population" and run.truth:
        covariance, title = run.truth.population, "Σ"
    elif shown == "thresholded":
        least = run.started.c * np.outer(run.started.units, run.started.units)
        covariance = np.where(np.abs(covariance) >= least, covariance, 0)
        title = f"{run.symbol}, thresholded"

    order = block_order(supports, source) if reorder else np.arange(len(mixing))
    return Sparsity(mixing, name, supports, covariance, title, order, source, run.labels)


def mixing_figure(view: Sparsity, colouring: Colouring, height: int) -> Spec:
    values = view.mixing[view.order]
    if colouring == "values":
        cells = shading.signed_cells(values, mixing_scale(values))
    else:
        cells = shading.pattern_cells(view.supports[view.order])
    if view.source is not None:
        cells = cells.highlighting(np.arange(values.shape[1]) == view.source)
    return matrix.matrix_figure(
        values,
        cells,
        title=view.mixing_name,
        height=height,
        rows=view.order,
        row_labels=view.labels,
    )


def covariance_figure(view: Sparsity, colouring: Colouring, pair: Pair | None, height: int) -> Spec:
    values = view.covariance[np.ix_(view.order, view.order)]
    supports = view.supports[view.order]
    if colouring == "values":
        cells = shading.signed_cells(values, covariance_scale(values))
    elif colouring == "pattern":
        cells = shading.pattern_cells(values != 0)
    else:
        cells = shading.shared_source_cells(shared_sources(supports), values != 0)
    if view.source is not None:
        cells = cells.highlighting(np.outer(supports[:, view.source], supports[:, view.source]))

    place = np.argsort(view.order)
    return matrix.matrix_figure(
        values,
        cells,
        title=view.covariance_name,
        height=height,
        rows=view.order,
        columns=view.order,
        row_labels=view.labels,
        column_labels=view.labels,
        pair=(int(place[pair[0]]), int(place[pair[1]])) if pair else None,
    )


def residual_figure(run: Run, step: int, height: int) -> Spec:
    scale = covariance_scale(run.trace.covariance)
    residual = run.trace.residual_at(step)
    return matrix.values_figure(residual, scale, "Residual", height, row_labels=run.labels)


def progress_figure(run: Run, step: int, height: int) -> Spec:
    counts = nonzeros_by_step(run.trace)
    corners = np.union1d(np.flatnonzero(np.diff(counts)) + 1, [0, counts.size - 1])
    staircase = style.line(corners, counts[corners], "", palette.MUTED, 1.5)
    staircase["line"]["shape"] = "hv"
    traces = [staircase]

    ends = np.array([attempt.last_step for attempt in run.trace.attempts], dtype=np.intp)
    ended = attempt_marks(run)
    hover = "step %{x}<br>%{y:,} nonzeros"
    for kind in (REJECTED, ACCEPTED, WRONG):
        steps = ends[[outcome is kind for outcome in ended]]
        if steps.size:
            size = 9 if ends.size < 60 else 5
            traces.append(style.points(steps, counts[steps], *kind, size, hovertemplate=hover))
    cursor = {"type": "line", "x0": step, "x1": step, "yref": "paper", "y0": 0, "y1": 1}
    return style.figure(
        traces,
        title="Nonzeros above the diagonal",
        height=height,
        xaxis=style.axis(
            "step", range=[-0.02 * counts.size, 1.02 * counts.size], showgrid=False, zeroline=False
        ),
        yaxis=style.axis(rangemode="tozero"),
        shapes=[cursor | {"line": {"color": palette.INK, "width": 1}}],
        showlegend=True,
        legend=style.LEGEND_ABOVE,
        margin={"l": 44, "r": 10, "t": 52, "b": 38},
    )


def factor_figure(view: Snapshots, step: int, height: int, labels: Labels = None) -> Spec:
    title, values = view.picture(step)
    labels = labels and labels[: len(values)]
    return matrix.values_figure(
        values, view.scale, title, height, note=view.note, row_labels=labels
    )


def density_figure(view: Snapshots, step: int, height: int) -> Spec:
    """Each point carries its step."""
    x, y, reached = view.turns, view.densities, view.reached(step)
    hover = {"customdata": view.steps, "hovertemplate": "%{x} turns<br>%{y:.0%}<extra></extra>"}
    now = slice(max(reached - 1, 0), reached)
    traces = [
        style.points(x, y, "", palette.MUTED, "circle", 5, showlegend=False, **hover),
        style.line(x[:reached], y[:reached], "Z, so far", palette.FACTOR, 2.5),
        style.points(
            x[now], y[now], "", palette.FACTOR, "circle", 12, showlegend=False, hoverinfo="skip"
        ),
    ]
    if view.goal is not None:
        traces.append(style.line([0, x[-1]], [view.goal] * 2, GOAL_NAME, palette.INK, 1.3, "dash"))
    return style.figure(
        traces,
        title=CURVE_TITLE,
        height=height,
        xaxis=style.axis("turns", showgrid=False, zeroline=False),
        yaxis=style.axis(range=[0, 1], tickformat=".0%"),
        showlegend=True,
        legend=style.LEGEND_ABOVE,
        margin={"l": 44, "r": 10, "t": 52, "b": 38},
    )
