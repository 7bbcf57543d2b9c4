"""Draws that change only a little when r, s, θ or n does."""

import numpy as np
from scipy.special import chdtri

from sgica.arrays import Matrix

_MIXING, _SAMPLES = 2, 3  # streams 0 and 1 belong to the plain draw


def nested_mixing(r: int, s: int, theta: float, seed: int) -> Matrix:
    """A ~ BG(r, s, θ). Entry (i, j) has a uniform u and a normal of its own, and shows if u < θ."""
    A = np.empty((r, s))
    for j in range(s):
        present = _stream(seed, _MIXING, j, 0).random(r) < theta
        A[:, j] = np.where(present, _stream(seed, _MIXING, j, 1).standard_normal(r), 0.0)
    return A


def nested_triangle(m: int, n: int, seed: int) -> Matrix:
    """Bartlett's triangle, filled row by row, from the same random numbers for every m and n."""
    T = np.zeros((m, m))
    T[np.tril_indices(m, -1)] = _stream(seed, _SAMPLES, 0).standard_normal(m * (m - 1) // 2)
    rank = min(m, n)
    tails = 1 - _stream(seed, _SAMPLES, 1).random(rank)
    np.fill_diagonal(T[:, :rank], np.sqrt(chdtri(float(n) - np.arange(rank), tails)))
    return T[:, :rank]


def _stream(seed: int, *path: int) -> np.random.Generator:
    return np.random.default_rng(np.random.SeedSequence(seed, spawn_key=path))
