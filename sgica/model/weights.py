"""Rows of a table that count more than once, or less."""

import math

import numpy as np

from sgica.arrays import Matrix, Vector, row_bands

LEAST_SURVEY_WEIGHT = 10  # a table of counts that lacks most patterns has some rare ones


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
    scaled: Vector = relative * (effective_size(weights) / relative.sum())
    return scaled


def effective_size(weights: Vector) -> float:
    relative = weights / weights.max()
    return float(relative.sum() ** 2 / (relative @ relative))


def not_counts(X: Matrix, weights: Vector) -> str | None:
    """A warning, if whole weights look like a survey's, which say how many each row stands for."""
    if weights.min() < LEAST_SURVEY_WEIGHT or not are_counts(weights):
        return None
    log_patterns = sum(math.log(len(np.unique(column))) for column in X.T)
    if log_patterns < math.log(4 * len(X)):
        return None
    return (
        f"the weights were taken as counts, of {weights.sum():,.0f} samples in all, though no row "
        f"is rare. If they are survey weights, set n to {effective_size(weights):.0f}, the number "
        "of equal samples that the rows are worth."
    )


def are_counts(weights: Vector) -> bool:
    return bool((weights == np.rint(weights)).all() and weights.max(initial=0) < 2**53)


def shares_of_yes(X: Matrix, counts: Vector) -> Vector:
    """For each column with just two values, the share of its higher one. NaN for the others."""
    low, high = np.nanmin(X, axis=0), np.nanmax(X, axis=0)
    is_binary = low < high
    yes, answered = np.zeros((2, X.shape[1]))
    for band in row_bands(*X.shape):
        is_high, is_gap = X[band] == high, np.isnan(X[band])
        is_binary &= (is_high | is_gap | (X[band] == low)).all(axis=0)
        yes += counts[band] @ is_high
        answered += counts[band] @ ~is_gap
    return np.where(is_binary, yes / answered, np.nan)
