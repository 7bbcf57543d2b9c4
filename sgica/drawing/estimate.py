"""Â at one step, laid out to be compared with A."""

from typing import Any

import numpy as np

from sgica.arrays import Matrix
from sgica.drawing import matrix, palette, style
from sgica.drawing.shading import mixing_scale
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
    options: dict[str, Any] = {"row_labels": run.labels}
    if values.shape[1] > s:
        dashes = style.line([s - 0.5] * 2, [-0.5, len(values) - 0.5], "", palette.INK, 1, "dash")
        options |= {"marks": [dashes], "note": "past the dashes: not in A"}
    return matrix.values_figure(values, mixing_scale(run.best_mixing), title, height, **options)
