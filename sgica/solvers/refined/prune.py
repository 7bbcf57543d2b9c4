"""Removing columns that only patch another.

Real data never fit the model exactly, and the search patches a misfit with extra columns. A patch
lies within the support of the column that it mends, which a sparse source rarely does. So each such
group of nested columns keeps only as many as it has directions well clear of the noise. The rule is
our own.
"""

import math
from itertools import combinations

import numpy as np

from sgica.arrays import Matrix
from sgica.solvers.refined.column import Column, significant_columns
from sgica.solvers.refined.fit import Fit
from sgica.solvers.refined.review import nested_groups

# An m × m matrix of noise has eigenvalues up to about 2σ√m. A direction is strong if it exceeds
# this many times σ√m.
CLEAR_OF_NOISE = 4.0
# It is also strong if it explains this much of a variable's variance, since with few samples even
# true sources are no clearer.
NEVER_WEAK = 0.5
# A larger group comes from chance overlaps, and not from a few sources with patches.
LARGEST_GROUP = 30
# Varimax converges within a handful of sweeps over all pairs of columns.
SWEEPS = 10


def prune(fit: Fit) -> None:
    """Replace each nested group that has a weak direction by a sparse basis of its strong ones."""
    if not fit.scale.sampled:
        return
    for keys in nested_groups(fit.columns):
        if fit.out_of_time or len(keys) > LARGEST_GROUP:
            continue
        A = np.column_stack([fit.columns[key].dense(len(fit.residual)) for key in keys])
        rows = np.flatnonzero(A.any(axis=1))
        directions, sizes, _ = np.linalg.svd(A[rows], full_matrices=False)
        clear_of_noise = CLEAR_OF_NOISE * fit.scale.sigma * math.sqrt(rows.size)
        strong = sizes**2 > min(clear_of_noise, NEVER_WEAK)
        if np.count_nonzero(strong) < len(keys):
            basis = _varimax(directions[:, strong] * sizes[strong])
            _replace(fit, keys, significant_columns(rows, basis, fit.scale.sigma))


def keep_longest(fit: Fit, count: int) -> None:
    """Withdraw all but the `count` columns that explain most of the correlations."""
    ranked = sorted(fit.columns, key=lambda key: -np.linalg.norm(fit.columns[key].values))
    for key in ranked[count:]:
        fit.withdraw(key, "surplus")


def _varimax(A: Matrix) -> Matrix:
    """Rotate the columns in place, until each has a few large entries and many small ones.

    This is the varimax of Kaiser (1958), which turns two columns at a time. With their rows as
    complex numbers, the best angle has a closed form.
    """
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
