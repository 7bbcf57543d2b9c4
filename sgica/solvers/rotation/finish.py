"""From a factor that is nearly sparse to one that is: fit on a support, correct it, and repeat."""

import math
from collections.abc import Callable

import numpy as np

from sgica.arrays import Matrix, Vector
from sgica.solvers.deadline import Deadline
from sgica.solvers.likelihood import Likelihood, least_noise
from sgica.solvers.rotation.support import twins, visible_part, without_spares, without_stubs
from sgica.solvers.scale import EXACT_SIGMA
from sgica.solvers.sparse import MIN_IDENTIFIABLE

MAX_ROUNDS = 30
SOLVER_STEPS = 40  # of conjugate gradients in a round
BETTER = 0.9  # times the misfit: a round that gains less, and keeps its support, is the last
STEADY = 0.002  # share of the support that may still change in such a round
SAME_ANGLE = 3.0  # standard errors
FITS = 1.2  # times σ: a misfit up to this is noise
MAX_REPAIRS = 10  # each may find one lost column


def finish(
    C: Matrix, Z: Matrix, sigma: float, crowded: bool, deadline: Deadline
) -> tuple[Matrix, float]:
    """Â, and the noise level that its residual shows, which is at least `sigma`.

    C holds the correlations. A `crowded` Z has columns to spare, and may yet have lost a source.
    """
    if not crowded:
        return _fit(C, visible_part(Z, sigma), sigma, without_stubs, deadline)

    def afresh(A: Matrix) -> tuple[Matrix, float]:
        """A slight turn of two columns fits as well, and fills them with tiny entries: cut them."""
        return _fit(C, visible_part(A, sigma), sigma, without_spares, deadline)

    A, misfit = afresh(Z)
    for _ in range(MAX_REPAIRS):
        if A.size == 0 or deadline.passed:
            break
        other = A
        if misfit > FITS * sigma:
            seeded = np.column_stack([A, _lost_column(C, A)])
            other = _fit(C, seeded, sigma, without_stubs, deadline)[0]
        other, its_misfit = afresh(other)
        sparser = np.count_nonzero(other) < (1 - STEADY) * np.count_nonzero(A)
        if its_misfit > (FITS if sparser else BETTER) * misfit:
            break
        A, misfit = other, its_misfit
    return A, misfit


def _fit(
    C: Matrix, A: Matrix, sigma: float, tidy: Callable[[Matrix], Matrix], deadline: Deadline
) -> tuple[Matrix, float]:
    """What does not stand out of the residual is set to zero: the bar sinks as the fit improves."""
    A = tidy(A)
    D = C.diagonal() - (A * A).sum(axis=1)
    # Round-off is not sampling noise, so there W need only make the problem rounder.
    floor = 1.0 if sigma <= EXACT_SIGMA else least_noise(sigma)
    misfit = math.inf
    for done in range(MAX_ROUNDS):
        if A.size == 0 or deadline.passed:
            break
        likelihood, error = Likelihood(A, np.maximum(D, floor)), _error(C, A, D)
        before, misfit = misfit, max(sigma, likelihood.misfit(error))
        free = A != 0
        if done > 0:
            wanted = likelihood.significant(error, misfit)
            steady = np.count_nonzero(wanted != free) <= STEADY * free.sum()
            if steady and misfit > BETTER * before:
                if not _untwin(A, misfit):
                    break
                misfit = math.inf
                continue
            free = wanted & (wanted.sum(axis=0) >= MIN_IDENTIFIABLE)
        try:
            A_step, D_step = likelihood.step(_error(C, A * free, D), free, SOLVER_STEPS, deadline)
        except TimeoutError:
            break
        A, D = tidy(A * free + A_step), D + D_step
    return A, misfit


def _error(C: Matrix, A: Matrix, D: Vector) -> Matrix:
    error: Matrix = C - A @ A.T - np.diag(D)
    return error


def _lost_column(C: Matrix, A: Matrix) -> Vector:
    """The residual's strongest direction, without its small entries."""
    residual = C - A @ A.T
    np.fill_diagonal(residual, 0)
    values, vectors = np.linalg.eigh(residual)
    column: Vector = math.sqrt(values[-1]) * vectors[:, -1]
    return np.where(np.abs(column) > np.sqrt((column**2).mean()), column, 0)


def _untwin(A: Matrix, sigma: float) -> bool:
    """Turn each two columns of like support to the angle that zeroes most. Say if any turned."""
    turned = False
    for j, k in twins(A != 0):
        points = A[:, j] + 1j * A[:, k]
        # Each row proposes the angle that lays it on an axis.
        candidates = points * np.exp(-1j * np.angle(points[points != 0]))[:, None]
        pairs = np.stack([candidates.real, candidates.imag], axis=2)
        pairs[np.abs(pairs) < SAME_ANGLE * sigma] = 0
        sizes = np.count_nonzero(pairs, axis=(1, 2))
        if sizes.min() < np.count_nonzero(np.abs(A[:, [j, k]]) >= SAME_ANGLE * sigma) - 2:
            A[:, [j, k]], turned = pairs[sizes.argmin()], True
    return turned
