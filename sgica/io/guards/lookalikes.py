"""The last net: a table that no layout recognised, but that does not look like samples."""

from collections.abc import Sequence

import numpy as np

from sgica.arrays import Indices, Matrix
from sgica.io.cells.table import Table
from sgica.io.layouts.found import unnumbered

ROWS_A_VARIABLE = 5  # a printed matrix has no more, with all its tests and intervals
ROWS_COMPARED = 5_000
FEW_VALUES = 5  # with no more, a small square of answers may be symmetric by chance
SIZEABLE = 0.3  # some correlation reaches this, and data in small units do not


def warn(
    table: Table, text_columns: Indices, X: Matrix, labels: Sequence[str], notes: list[str]
) -> bool:
    """Say whether there was cause to."""
    tests = (
        _bounded(X, labels, len(text_columns)),
        _labelled_like_columns(table, text_columns, labels),
        _begins_symmetric(X),
    )
    if signs := [sign for sign in tests if sign]:
        notes.append(
            f"Warning: the rows were read as samples, but {', and '.join(signs)}. If this is a "
            "matrix in a layout that is not known here, the result is wrong: save the matrix "
            "alone, as a square. If they are samples, set kind to samples."
        )
    return bool(signs)


def _bounded(X: Matrix, labels: Sequence[str], text_columns: int) -> str | None:
    """Returns and proportions lie within ±1 too, so the table must also have a matrix's shape."""
    low, high = np.nanmin(X, axis=0), np.nanmax(X, axis=0)
    varies = low < high  # a constant column may be n
    if not varies.any() or not SIZEABLE <= np.maximum(-low, high)[varies].max() <= 1:
        return None
    head = X[:ROWS_COMPARED, varies]
    has_diagonal = ((head == 1).sum(axis=1) == 1).mean() > 1 / ROWS_A_VARIABLE
    is_short = len(X) <= ROWS_A_VARIABLE * X.shape[1]
    is_pairs = X.shape[1] <= ROWS_A_VARIABLE and text_columns > 0 and low.min() < 0
    is_pairs = is_pairs and (text_columns > 1 or "r" in labels)
    is_fine = len(np.unique(head[~np.isnan(head)])) > 2 * ROWS_A_VARIABLE + 1
    if is_fine and (is_short or has_diagonal or is_pairs):
        return "every value lies within ±1, as correlations do"
    return None


def _labelled_like_columns(
    table: Table, text_columns: Indices, labels: Sequence[str]
) -> str | None:
    """In a long table of samples, such a column holds each row's class."""
    height, width = table.values.shape
    if table.header is None or height > 2 * ROWS_A_VARIABLE * width:
        return None
    names = {unnumbered(label).lower() for label in labels}
    rows = np.arange(min(height, ROWS_COMPARED))
    for j in text_columns.tolist():
        words = {unnumbered(text).lower() for text in table.texts(rows, j).unique().to_pylist()}
        if len(names & words) >= max(2, min(len(names), len(words)) / 2):
            return "the rows are labelled like the columns"
    return None


def _begins_symmetric(X: Matrix) -> str | None:
    """As the covariances of several groups do, one under the other."""
    r = X.shape[1]
    square = X[:r]
    if np.array_equal(square, square.T) and len(np.unique(np.triu(square, 1))) > FEW_VALUES:
        return f"the first {r:,} of them make a symmetric matrix"
    return None
