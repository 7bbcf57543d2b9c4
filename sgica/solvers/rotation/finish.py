"""From a factor that is nearly sparse to one with exact zeros.

Each round fits the nonzeros by a step of `likelihood.py`, and then tests which entries should be
nonzero. The rules for stopping and for repairs are our own, fitted to trials.
"""

import math
from collections.abc import Callable

import numpy as np

from sgica.arrays import Matrix, Vector
from sgica.solvers.deadline import Deadline
from sgica.solvers.likelihood import Likelihood, least_noise
from sgica.solvers.rotation.support import (
    twins,
    visible_part,
    without_short_columns,
    without_spares,
)
from sgica.solvers.scale import EXACT_SIGMA
from sgica.solvers.sparse import MIN_IDENTIFIABLE

MAX_ROUNDS = 30
SOLVER_STEPS = 40  # of conjugate gradients in a round
# A fit is clearly better if its misfit is under this share of the one before.
BETTER = 0.9
# A support counts as unchanged if at most this share of its entries has changed.
STEADY = 0.002
# When two columns are turned, an entry under this many σ counts as zero.
ZERO_SIGMAS = 3.0
# A misfit of up to this many σ is put down to noise.
FITS = 1.2
# Each repair may find one lost column.
MAX_REPAIRS = 10


def finish(
    C: Matrix, Z: Matrix, sigma: float, crowded: bool, deadline: Deadline
) -> tuple[Matrix, float]:
    """Return Â and its misfit: the noise level that its residual shows, which is at least `sigma`.

    C holds the correlations. A `crowded` Z has spare columns, and may still have lost a source.
    """
    if not crowded:
        return _fit(C, visible_part(Z, sigma), sigma, without_short_columns, deadline)

    def fit_large_entries(A: Matrix) -> tuple[Matrix, float]:
        # Two columns that are slightly turned fit as well, but are full of tiny entries.
        return _fit(C, visible_part(A, sigma), sigma, without_spares, deadline)

    A, misfit = fit_large_entries(Z)
    for _ in range(MAX_REPAIRS):
        if A.size == 0 or deadline.passed:
            break
        repaired = A
        if misfit > FITS * sigma:
            extended = np.column_stack([A, _lost_column(C, A)])
            repaired = _fit(C, extended, sigma, without_short_columns, deadline)[0]
        repaired, new_misfit = fit_large_entries(repaired)
        # A repair must either fit clearly better, or be sparser and fit about as well.
        is_sparser = np.count_nonzero(repaired) < (1 - STEADY) * np.count_nonzero(A)
        if new_misfit > (FITS if is_sparser else BETTER) * misfit:
            break
        A, misfit = repaired, new_misfit
    return A, misfit


def _fit(
    C: Matrix, A: Matrix, sigma: float, tidy: Callable[[Matrix], Matrix], deadline: Deadline
) -> tuple[Matrix, float]:
    """Fit A's nonzeros and correct its support, in turn. `tidy` removes unwanted columns.

    An entry is kept if it stands out from the present misfit. So smaller and smaller entries are
    found as the fit improves.
    """
    A = tidy(A)
    D = C.diagonal() - (A * A).sum(axis=1)
    # An exact matrix has no sampling errors to weigh. A high floor under D then keeps the equations
    # well conditioned.
    floor = 1.0 if sigma <= EXACT_SIGMA else least_noise(sigma)
    misfit = math.inf
    for done in range(MAX_ROUNDS):
        if A.size == 0 or deadline.passed:
            break
        likelihood = Likelihood(A, np.maximum(D, floor))
        error = _error(C, A, D)
        previous_misfit = misfit
        misfit = max(sigma, likelihood.misfit(error))
        free = A != 0
        if done > 0:
            wanted = likelihood.significant(error, misfit)
            steady = np.count_nonzero(wanted != free) <= STEADY * free.sum()
            if steady and misfit > BETTER * previous_misfit:
                # The fit has converged. It goes on only if turning two columns makes more zeros.
                if not _separate_twins(A, misfit):
                    break
                misfit = math.inf
                continue
            free = wanted & (wanted.sum(axis=0) >= MIN_IDENTIFIABLE)
        try:
            A_step, D_step = likelihood.step(_error(C, A * free, D), free, SOLVER_STEPS, deadline)
        except TimeoutError:
            break
        A = tidy(A * free + A_step)
        D = D + D_step
    return A, misfit


def _error(C: Matrix, A: Matrix, D: Vector) -> Matrix:
    error: Matrix = C - A @ A.T - np.diag(D)
    return error


def _lost_column(C: Matrix, A: Matrix) -> Vector:
    """Guess a missing column: the residual's first eigenvector, without its small entries."""
    residual = C - A @ A.T
    np.fill_diagonal(residual, 0)
    values, vectors = np.linalg.eigh(residual)
    column: Vector = math.sqrt(values[-1]) * vectors[:, -1]
    return np.where(np.abs(column) > np.sqrt((column**2).mean()), column, 0)


def _separate_twins(A: Matrix, sigma: float) -> bool:
    """Turn each pair of `twins`, in place, to the angle that makes most zeros.

    Return whether any pair was turned.
    """
    turned = False
    for j, k in twins(A != 0):
        # As complex numbers, the rows of two columns turn by a multiplication. Each row proposes
        # the angle that lays it on an axis.
        points = A[:, j] + 1j * A[:, k]
        candidates = points * np.exp(-1j * np.angle(points[points != 0]))[:, None]
        pairs = np.stack([candidates.real, candidates.imag], axis=2)
        pairs[np.abs(pairs) < ZERO_SIGMAS * sigma] = 0
        nonzeros = np.count_nonzero(pairs, axis=(1, 2))
        nonzeros_now = np.count_nonzero(np.abs(A[:, [j, k]]) >= ZERO_SIGMAS * sigma)
        # Every proposal makes one zero, so a gain of one or two proves nothing.
        if nonzeros.min() < nonzeros_now - 2:
            A[:, [j, k]] = pairs[nonzeros.argmin()]
            turned = True
    return turned
