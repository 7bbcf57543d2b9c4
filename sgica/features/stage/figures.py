"""Plotly figures of a whole run, for `sgica.notebook`."""

import numpy as np

from sgica.arrays import Labels
from sgica.drawing import matrix, palette, style
from sgica.drawing.shading import covariance_scale
from sgica.drawing.style import Spec
from sgica.features.stage.progress import (
    ACCEPTED,
    REJECTED,
    WRONG,
    attempt_marks,
    nonzeros_by_step,
)
from sgica.features.stage.snapshots import CURVE_TITLE, GOAL_NAME, Snapshots
from sgica.runs.run import Run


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
