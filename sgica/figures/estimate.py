"""Â at one step, laid out to be compared with A."""

from dataclasses import replace

import numpy as np

from sgica.arrays import Matrix
from sgica.figures import matrix, style
from sgica.figures.style import Spec
from sgica.runs.run import Run
from sgica.views import palette, shading
from sgica.views.estimate import arranged_estimate, mixing_limit
from sgica.wording import counted


def estimate_figure(run: Run, step: int, height: int, *, so_far: bool = False) -> Spec:
    """`so_far` leaves no room for columns to come, which would give them away."""
    values = arranged_estimate(run, step)
    if so_far:
        used = np.flatnonzero(values.any(axis=0)).max(initial=0) + 1
        values = values[:, : max(used, run.truth.mixing.shape[1] if run.truth else 0)]
    title = f"Â: {counted(int(values.any(axis=0).sum()), 'column')}"
    cells = shading.signed_cells(values, mixing_limit(run))
    marks = []
    if run.truth and values.shape[1] > (s := run.truth.mixing.shape[1]):
        marks = [_dashes(s, len(values))]
        cells = replace(cells, key=f"{cells.key}<br>past the dashes: not in A")
    return matrix.matrix_figure(
        values, cells, title=title, height=height, marks=marks, row_labels=run.labels
    )


def truth_figure(run: Run, height: int) -> Spec:
    assert run.truth is not None
    return matrix.values_figure(run.truth.mixing, mixing_limit(run), "A: the truth", height)


def matched_figure(matched: Matrix, s: int, limit: float, title: str, height: int) -> Spec:
    """One of a row of estimates, which share one colour key."""
    extra = matched.shape[1] - s
    cells = replace(shading.signed_cells(matched, limit), key=f"{extra} extra" if extra else "")
    marks = [_dashes(s, len(matched))] * bool(extra)
    return matrix.matrix_figure(matched, cells, title=title, height=height, marks=marks)


def _dashes(s: int, r: int) -> Spec:
    return style.line([s - 0.5] * 2, [-0.5, r - 0.5], "", palette.INK, 1, "dash")
