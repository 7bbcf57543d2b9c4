"""Names for the array types that the package passes around, and a way through large ones."""

from typing import TypeAlias

import numpy as np
from numpy.typing import NDArray

Vector: TypeAlias = NDArray[np.float64]
Matrix: TypeAlias = NDArray[np.float64]
Indices: TypeAlias = NDArray[np.intp]
Mask: TypeAlias = NDArray[np.bool_]
Levels: TypeAlias = NDArray[np.int8]  # a matrix rounded to a byte an entry, enough for a picture
Pair: TypeAlias = tuple[int, int]
Labels: TypeAlias = tuple[str, ...] | None  # a name for each row, if the rows have names

BAND_ENTRIES = 2**17  # a band and its temporary copies then stay in the processor's cache


def row_bands(height: int, width: int | None = None, *, at_least: int = 1) -> list[slice]:
    """The rows of a matrix, a few at a time. A copy of all of them may take gigabytes.

    Without a `width`, the matrix is square.
    """
    step = max(BAND_ENTRIES // max(width or height, 1), at_least)
    return [slice(top, min(top + step, height)) for top in range(0, height, step)]


def complete_rows(X: Matrix, most: int) -> Matrix:
    """A copy of the rows that have no NaN, evenly thinned if there are more than `most`."""
    rows = np.flatnonzero(~np.isnan(X.sum(axis=1)))
    return X[rows[:: max(-(-len(rows) // most), 1)]]


def keep_rows(X: Matrix, rows: Indices) -> Matrix:
    """`X[rows]` for rows that rise, without a copy. It overwrites X."""
    if len(rows) < len(X):
        for band in row_bands(len(rows), X.shape[1]):
            X[band] = X[rows[band]]
    return X[: len(rows)]


def keep_columns(X: Matrix, columns: Indices) -> Matrix:
    """`X[:, columns]` for columns that all differ, without a copy. It overwrites X."""
    if not np.array_equal(columns, np.arange(len(columns))):
        for band in row_bands(*X.shape):
            X[band, : len(columns)] = X[band, columns]
    return X[:, : len(columns)]
