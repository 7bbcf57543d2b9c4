"""Â at one step, laid out to be compared with A."""

from typing import Any

import numpy as np

from sgica.arrays import Matrix
from sgica.drawing import matrix, palette, shading, style
from sgica.drawing.shading import MIXING_TITLE, mixing_scale
from sgica.drawing.style import Spec
from sgica.runs.run import Run
from sgica.wording import counted


def arranged_estimate(run: Run, step: int) -> Matrix:
    """Â with each column in its fixed place, and with the sign of its column of A."""
    layout = run.placement
    arranged = np.zeros((run.started.r, layout.final_width if step == -1 else layout.width))
    for key, column in run.trace.columns_at(step).items():
        arranged[:, layout.place[key]] = layout.sign[key] * column
    return arranged


def estimate_figure(run: Run, step: int, height: int) -> Spec:
    values = arranged_estimate(run, step)
    title = f"Â: {counted(int(values.any(axis=0).sum()), 'column')}"
    s = run.truth.mixing.shape[1] if run.truth else values.shape[1]
    scale = mixing_scale(run.best_mixing)
    return _beside_truth(
        values, s, scale, title, height, "past the dashes: not in A", row_labels=run.labels
    )


def truth_figure(run: Run, height: int) -> Spec:
    assert run.truth is not None
    return matrix.values_figure(
        run.truth.mixing, mixing_scale(run.best_mixing), "A: the truth", height
    )


def matched_figure(
    matched: Matrix, s: int, limit: float, title: str, height: int, *, bar: bool = False
) -> Spec:
    """One of a row of estimates. They share the colour bar under A, and keep no room for one."""
    scale, extra = shading.Scale(limit, MIXING_TITLE), f"{matched.shape[1] - s} extra"
    figure = _beside_truth(matched, s, scale, title, height, extra, bar=bar)
    if not bar:
        figure["layout"]["height"] -= matrix.KEY_ROOM
        figure["layout"]["margin"]["b"] -= matrix.KEY_ROOM
    return figure


def _beside_truth(
    values: Matrix, s: int, scale: shading.Scale, title: str, height: int, note: str, **options: Any
) -> Spec:
    """Dashes and the note set off the columns past A's s."""
    if values.shape[1] > s:
        dashes = style.line([s - 0.5] * 2, [-0.5, len(values) - 0.5], "", palette.INK, 1, "dash")
        options |= {"marks": [dashes], "note": note}
    return matrix.values_figure(values, scale, title, height, **options)
