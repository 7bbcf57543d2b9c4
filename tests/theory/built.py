"""Matrices built to meet a condition that a random one of this size seldom meets."""

import numpy as np

import sgica
from sgica.theory.overlap import SMALL_ENTRY, overlaps, rows_needed


def with_values(pattern, rng):
    """Gaussian nonzeros, none of them small."""
    values = rng.standard_normal(pattern.shape)
    while (small := pattern & (np.abs(values) < SMALL_ENTRY)).any():
        values[small] = rng.standard_normal(small.sum())
    return pattern * values


def with_own_rows(pattern, counts):
    """Give column j counts[j] more rows, which hear no other source."""
    return np.vstack([pattern, np.repeat(np.eye(len(counts), dtype=bool), counts, axis=0)])


def padded_to_the_edge(pattern, noisy):
    """Lengthen each column until it just has the rows that the half test's proof asks for."""
    while True:
        terms = overlaps(pattern)
        lacking = (rows_needed(terms.m, np.array(noisy)) - terms.size).clip(min=0)
        if not lacking.any():
            return pattern
        pattern = with_own_rows(pattern, lacking)


def chain(s, steps, seed):
    """Columns of 20 rows. Column j shares 3 with column j + step, for each of some odd steps.

    Then no three columns all meet, so m = 3, and the overlap condition holds with h = 1.
    """
    neighbours = [(j, j + step) for step in steps for j in range(s - step)]
    shared = np.repeat([np.isin(range(s), pair) for pair in neighbours], 3, axis=0)
    return with_values(with_own_rows(shared, 20 - shared.sum(axis=0)), np.random.default_rng(seed))


def recovers(A, test, seed):
    """From the exact AAᵀ, with pairs drawn at random. It is stopped at s columns."""
    options = {"test": test, "n_sources": A.shape[1], "check": False}
    result = sgica.recover(A @ A.T, np.inf, "paper", seed, **options)
    return sgica.distance(result.mixing, A) < 1e-6
