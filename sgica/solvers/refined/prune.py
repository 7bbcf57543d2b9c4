"""Real data never fit the model exactly, and the search patches a misfit with extra columns.

A patch lies within the support of the column that it mends, as sparse sources rarely do. Such a
tangle keeps only as many columns as it has directions that stand well clear of the noise.
"""

import math
from itertools import combinations

import numpy as np

from sgica.arrays import Matrix
from sgica.solvers.refined.column import Column, significant_columns
from sgica.solvers.refined.fit import Fit
from sgica.solvers.refined.review import tangles

CLEAR_OF_NOISE = 4.0  # in σ√m: twice the largest eigenvalue of an m × m matrix of noise
NEVER_WEAK = 0.5  # half a variable's variance: with few samples, true sources are no clearer
LARGEST_TANGLE = 30  # a larger one is a crowd of chance overlaps, not a few sources with patches
SWEEPS = 10  # varimax settles within a handful


def prune(fit: Fit) -> None:
    """Replace each tangle that has a weak direction by a sparse basis of its strong ones."""
    if not fit.scale.sampled:
        return
    for keys in tangles(fit.columns):
        if fit.out_of_time or len(keys) > LARGEST_TANGLE:
            continue
        A = np.column_stack([fit.columns[key].dense(len(fit.residual)) for key in keys])
        rows = np.flatnonzero(A.any(axis=1))
        directions, sizes, _ = np.linalg.svd(A[rows], full_matrices=False)
        strong = sizes**2 > min(CLEAR_OF_NOISE * fit.scale.sigma * math.sqrt(rows.size), NEVER_WEAK)
        if np.count_nonzero(strong) < len(keys):
            basis = _varimax(directions[:, strong] * sizes[strong])
            _replace(fit, keys, significant_columns(rows, basis, fit.scale.sigma))


def keep_longest(fit: Fit, count: int) -> None:
    """Withdraw all but the `count` columns that explain most of the correlations."""
    ranked = sorted(fit.columns, key=lambda key: -np.linalg.norm(fit.columns[key].values))
    for key in ranked[count:]:
        fit.withdraw(key, "surplus")


def _varimax(A: Matrix) -> Matrix:
    """Rotate the columns, two at a time, until each has a few large entries and many small ones."""
    for _ in range(SWEEPS):
        for j, k in combinations(range(A.shape[1]), 2):
            points = A[:, j] + 1j * A[:, k]
            fourth_moment = (points**4).mean() - (points**2).mean() ** 2
            points *= np.exp(-1j * np.angle(fourth_moment) / 4)
            A[:, j], A[:, k] = points.real, points.imag
    return A


def _replace(fit: Fit, keys: list[int], columns: list[Column]) -> None:
    for key in keys[len(columns) :]:
        fit.withdraw(key, "patch")
    fit.revise_together(dict(zip(keys, columns, strict=False)))
