"""Rows of a table that count more than once, or less."""

import numpy as np

from sgica.arrays import Matrix, Vector


def as_counts(weights: Vector) -> Vector:
    """Weights whose sum is the number of samples that the rows are worth.

    Whole numbers are counts already. Others only compare the rows, and are scaled to Kish's
    effective sample size, (Σw)² / Σw².

    >>> as_counts(np.array([2.0, 1.0, 0.0])), as_counts(np.array([0.5, 0.5, 0.0]))
    (array([2., 1., 0.]), array([1., 1., 0.]))
    """
    if are_counts(weights):
        return weights
    relative = weights / weights.max()
    scaled: Vector = relative * (relative.sum() / (relative @ relative))
    return scaled


def are_counts(weights: Vector) -> bool:
    return bool((weights == np.rint(weights)).all() and weights.max(initial=0) < 2**53)


def shares_of_yes(X: Matrix, counts: Vector) -> Vector:
    """For each column with just two values, the share of its higher one. NaN for the others."""
    present = ~np.isnan(X)
    high, low = np.nanmax(X, axis=0) == X, np.nanmin(X, axis=0) == X
    binary = np.flatnonzero(((high ^ low) | ~present).all(axis=0))
    shares = np.full(X.shape[1], np.nan)
    shares[binary] = counts @ high[:, binary] / (counts @ present[:, binary])
    return shares
