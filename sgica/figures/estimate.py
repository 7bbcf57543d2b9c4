"""Â at one step, laid out to be compared with A."""

from dataclasses import replace

import numpy as np
import plotly.graph_objects as go

from sgica.analysis.run import Run
from sgica.analysis.score import places
from sgica.arrays import Matrix
from sgica.figures import matrix, palette, style


def arranged_estimate(run: Run, step: int) -> Matrix:
    """Â with a fixed place for every column, so that nothing moves as it grows.

    With the truth, place j holds the estimate of a_j, with a_j's sign, and columns that
    stand for no source follow on the right. Without it, columns are in the order found.
    """
    columns = run.trace.columns_at(step)
    final = run.result.mixing
    place, sign, width = np.arange(final.shape[1]), np.ones(final.shape[1]), final.shape[1]
    if run.truth:
        place, sign = places(run.truth.score), run.truth.score.sign
        width = max(run.truth.mixing.shape[1], int(place.max(initial=0)) + 1)
    arranged = np.zeros((len(final), width))
    for column_id, column in columns.items():
        arranged[:, place[column_id]] = sign[column_id] * column
    return arranged


def mixing_limit(run: Run) -> float:
    """One colour range for A and Â."""
    return matrix.colour_limit(run.truth.mixing if run.truth else run.result.mixing)


def estimate_figure(run: Run, step: int, height: int, *, sideways: bool = False) -> go.Figure:
    values = arranged_estimate(run, step)
    count = len(run.trace.columns_at(step))
    title = f"{'Âᵀ' if sideways else 'Â'}: {count:,} column{'' if count == 1 else 's'}"
    cells = matrix.signed_cells(values.T if sideways else values, mixing_limit(run))
    marks = []
    if run.truth and values.shape[1] > (s := run.truth.mixing.shape[1]):
        divider = [[s - 0.5] * 2, [-0.5, len(values) - 0.5]]
        x, y = divider[::-1] if sideways else divider
        marks = [style.line(x, y, "", palette.INK, 1, "dash")]
        cells = replace(cells, key=f"{cells.key}<br>past the dashes: not in A")
    return matrix.matrix_figure(
        values.T if sideways else values, cells, title=title, height=height, marks=marks
    )


def truth_figure(run: Run, height: int, *, sideways: bool = False) -> go.Figure:
    assert run.truth is not None
    A = run.truth.mixing
    title = f"{'Aᵀ' if sideways else 'A'}: the truth"
    return matrix.values_figure(A.T if sideways else A, mixing_limit(run), title, height)
