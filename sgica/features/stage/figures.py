"""Each view as Plotly figures, to zoom into and to save."""

from collections.abc import Iterator
from functools import partial

import numpy as np

from sgica.arrays import Labels, Matrix
from sgica.drawing import matrix, palette, shading, style
from sgica.drawing.estimate import estimate_figure
from sgica.drawing.shading import block_order, covariance_scale, mixing_scale
from sgica.drawing.style import Spec
from sgica.features.stage.attempt_figures import column_figure, cones_figure, sets_figure
from sgica.features.stage.plane import plane
from sgica.features.stage.progress import (
    ACCEPTED,
    REJECTED,
    WRONG,
    attempt_marks,
    nonzeros_by_step,
)
from sgica.features.stage.snapshots import CURVE_TITLE, GOAL_NAME, Snapshots, snapshots_of
from sgica.runs.attempt import attempt_context, rebin
from sgica.runs.link import Shown, StageView, View
from sgica.runs.run import Run
from sgica.theory.overlap import shared_sources

HEIGHT = 460


def figures_of(
    view: StageView, run: Run, step: int, options: View
) -> Iterator[tuple[str, str, Spec]]:
    """Each with its name, and a description for screen readers."""
    if view == "covariance":
        mixing, covariance = covariance_figures(run, step, options)
        yield "mixing", "The mixing matrix", mixing
        yield "covariance", "The covariance matrix", covariance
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


def covariance_figures(run: Run, step: int, options: View) -> tuple[Spec, Spec]:
    """A, or Â when the truth is hidden, and Σ, with their rows in one order."""
    supports = run.truth.mixing != 0 if run.truth else run.estimated_supports()
    order = block_order(supports, options.source) if options.reorder else np.arange(len(supports))
    title, whole = _covariance_shown(run, options.matrix or "population")
    A, sigma, supports = run.best_mixing[order], whole[np.ix_(order, order)], supports[order]

    of_A, of_sigma = shading.pattern_cells(supports), shading.pattern_cells(sigma != 0)
    if options.colour == "values":
        of_A = shading.signed_cells(A, mixing_scale(A))
        of_sigma = shading.signed_cells(sigma, covariance_scale(sigma))
    elif options.colour == "sources":
        of_sigma = shading.shared_source_cells(shared_sources(supports), sigma != 0)
    if (j := options.source) is not None:
        of_A = of_A.highlighting(np.arange(A.shape[1]) == j)
        of_sigma = of_sigma.highlighting(np.outer(supports[:, j], supports[:, j]))

    attempt, place = run.trace.attempt_at(step), np.argsort(order).tolist()
    pair = (place[attempt.chosen.i1], place[attempt.chosen.i2]) if attempt else None
    figure = partial(matrix.matrix_figure, height=HEIGHT, rows=order, row_labels=run.labels)
    return (
        figure(A, of_A, title="A" if run.truth else "Â"),
        figure(sigma, of_sigma, title=title, columns=order, column_labels=run.labels, pair=pair),
    )


def _covariance_shown(run: Run, shown: Shown) -> tuple[str, Matrix]:
    covariance, started = run.trace.covariance, run.started
    if shown == "population" and run.truth:
        return "Σ", run.truth.population
    if shown == "thresholded":
        reaches = np.abs(covariance) >= started.c * np.outer(started.units, started.units)
        return f"{run.symbol}, thresholded", np.where(reaches, covariance, 0)
    return run.symbol, covariance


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
    return style.chart(
        traces,
        height,
        style.bare_axis("step", range=[-0.02 * counts.size, 1.02 * counts.size]),
        style.axis(rangemode="tozero"),
        "Nonzeros above the diagonal",
        shapes=[cursor | {"line": {"color": palette.INK, "width": 1}}],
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
        style.line(x[:reached], y[:reached], "Z, so far", palette.INK, 2.5),
        style.points(
            x[now], y[now], "", palette.INK, "circle", 12, showlegend=False, hoverinfo="skip"
        ),
    ]
    if view.goal is not None:
        traces.append(style.line([0, x[-1]], [view.goal] * 2, GOAL_NAME, palette.INK, 1.3, "dash"))
    return style.chart(
        traces,
        height,
        style.bare_axis("turns"),
        style.axis(range=[0, 1], tickformat=".0%"),
        CURVE_TITLE,
    )
