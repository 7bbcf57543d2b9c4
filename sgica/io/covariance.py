"""The covariance of samples that may have gaps."""

from collections.abc import Sequence

import numpy as np

from sgica.arrays import Mask, Matrix
from sgica.io.columns import name_list
from sgica.io.errors import ReadError
from sgica.io.matrix import note_negative_eigenvalue
from sgica.wording import counted

ENOUGH_COMPLETE = 0.75  # if fewer rows are complete, dropping the others wastes too much


def sample_covariance(X: Matrix, labels: Sequence[str], notes: list[str]) -> tuple[Matrix, int]:
    """Σ̄ of the centred columns of X, and the number of samples behind it. X is overwritten."""
    gaps = np.isnan(X)
    complete = ~gaps.any(axis=1)
    n = int(complete.sum())
    missing = f"{counted(int(gaps.sum()), 'cell is', 'cells are')} blank or missing"
    if n >= ENOUGH_COMPLETE * len(X):
        if n < len(X):
            notes.append(f"{missing}. Rows with a gap were left out: {n:,} of {len(X):,} remain.")
            X = X[complete]
        varies = _centre(X)
        covariance = X.T @ X / (n - 1)
    else:
        varies = _centre(X)
        covariance, n = _pairwise(X, gaps, labels)
        notes.append(
            f"{missing}, in too many rows to leave those out. Each covariance uses the rows "
            f"that have both its variables, and n is the fewest of them, {n:,}."
        )
        note_negative_eigenvalue(covariance, notes)

    if (lost := np.flatnonzero(varies & (covariance.diagonal() < np.finfo(float).tiny))).size:
        names = name_list([labels[j] for j in lost.tolist()])
        raise ReadError(f"The values of {names} are too small to square. Use smaller units.")
    if constant := [labels[j] for j in np.flatnonzero(~varies).tolist()]:
        notes.append(f"Constant, so that no source can reach it: {name_list(constant)}.")
    return covariance, n


def _centre(X: Matrix) -> Mask:
    """Centre in place, and say which columns vary. A constant becomes exactly 0."""
    varies: Mask = np.nanmin(X, axis=0) < np.nanmax(X, axis=0)
    X -= X.mean(axis=0, where=~np.isnan(X))
    X[:, ~varies] = 0
    return varies


def _pairwise(X: Matrix, gaps: Mask, labels: Sequence[str]) -> tuple[Matrix, int]:
    X[gaps] = 0
    present = (~gaps).astype(float)
    counts = present.T @ present
    i, j = divmod(int(counts.argmin()), len(counts))
    if counts[i, j] < 2:
        raise ReadError(
            f"Fewer than 2 rows have both {name_list([labels[i], labels[j]])}, so their "
            "covariance is unknown. Set columns to leave one out.",
            "columns",
        )
    sums = X.T @ present  # of column i, over the rows that also have column j
    return (X.T @ X - sums * sums.T / counts) / (counts - 1), int(counts[i, j])
