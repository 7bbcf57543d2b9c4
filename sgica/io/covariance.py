"""The covariance of samples that may have gaps."""

from collections.abc import Sequence

import numpy as np

from sgica.arrays import Mask, Matrix, Vector, keep_rows, row_bands
from sgica.io.columns import name_list
from sgica.io.errors import ReadError
from sgica.io.matrix import note_negative_eigenvalue
from sgica.wording import counted

ENOUGH_COMPLETE = 0.75  # if fewer rows are complete, dropping the others wastes too much


def sample_covariance(
    X: Matrix, counts: Vector, labels: Sequence[str], notes: list[str]
) -> tuple[Matrix, int]:
    """Σ̄ of the centred columns of X, and the number of samples behind it. X is overwritten.

    Row i stands for `counts[i]` samples.
    """
    gaps = np.isnan(X)
    complete = ~gaps.any(axis=1)
    missing = f"{counted(int(gaps.sum()), 'cell is', 'cells are')} blank or missing"
    if (total := counts[complete].sum()) >= ENOUGH_COMPLETE * counts.sum():
        if (rows := int(complete.sum())) < len(X):
            notes.append(
                f"{missing}. Rows with a gap were left out: {rows:,} of {len(X):,} remain."
            )
            X, counts = keep_rows(X, np.flatnonzero(complete)), counts[complete]
        if (n := round(total)) < 2:
            raise ReadError("By their weights, the rows are worth under 2 samples.", "weights")
        varies = _centre(X, counts)
        X *= np.sqrt(counts)[:, None]
        covariance = X.T @ X / (total - 1)
    else:
        varies = _centre(X, counts)
        covariance, n = _pairwise(X, counts, gaps, labels)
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


def _centre(X: Matrix, counts: Vector) -> Mask:
    """Centre in place, and say which columns vary. A constant becomes exactly 0."""
    varies: Mask = np.nanmin(X, axis=0) < np.nanmax(X, axis=0)
    sums, totals = np.zeros((2, X.shape[1]))
    for band in row_bands(*X.shape):
        sums += counts[band] @ np.nan_to_num(X[band])
        totals += counts[band] @ ~np.isnan(X[band])
    X -= sums / totals
    X[:, ~varies] = 0
    return varies


def _pairwise(X: Matrix, weights: Vector, gaps: Mask, labels: Sequence[str]) -> tuple[Matrix, int]:
    X[gaps] = 0
    roots, r = np.sqrt(weights)[:, None], X.shape[1]
    X *= roots
    counts, sums = np.zeros((2, r, r))  # over the rows that have both column i and column j
    for band in row_bands(*X.shape, at_least=r):
        present = ~gaps[band] * roots[band]
        counts += present.T @ present
        sums += X[band].T @ present
    i, j = divmod(int(counts.argmin()), len(counts))
    if round(counts[i, j]) < 2:
        raise ReadError(
            f"Fewer than 2 rows have both {name_list([labels[i], labels[j]])}, so their "
            "covariance is unknown. Set columns to leave one out.",
            "columns",
        )
    return (X.T @ X - sums * sums.T / counts) / (counts - 1), round(counts[i, j])
