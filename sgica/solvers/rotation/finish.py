"""From a factor that is nearly sparse to one that is: fit on a support, correct it, and repeat."""

import math

import numpy as np

from sgica.arrays import Matrix, Vector
from sgica.solvers.deadline import Deadline
from sgica.solvers.likelihood import Likelihood, least_noise
from sgica.solvers.rotation.evidence import FEWEST_ROWS, twins
from sgica.solvers.scale import EXACT_SIGMA

MAX_ROUNDS = 30
SOLVER_STEPS = 40  # of conjugate gradients in a round
FIRST_CUT = 0.03  # of the root mean square entry: the search does not resolve smaller ones
BETTER = 0.9  # times the misfit: a round that gains less, and keeps its support, is the last
STEADY = 0.002  # share of the support that may still change in such a round
SAME_ANGLE = 3.0  # standard errors


def finish(C: Matrix, Z: Matrix, sigma: float, deadline: Deadline) -> tuple[Matrix, float]:
    """Â, and the noise level that its residual shows, which is at least `sigma`.

    C holds the correlations. What is too small to stand out of the residual is set to zero, so
    that the bar sinks as the fit improves.
    """
    A = _without_stubs(Z * (np.abs(Z) > max(FIRST_CUT * math.sqrt((Z**2).mean()), 2 * sigma)))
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
            free = wanted & (wanted.sum(axis=0) >= FEWEST_ROWS)
        A_step, D_step = likelihood.step(_error(C, A * free, D), free, SOLVER_STEPS)
        A, D = _without_stubs(A * free + A_step), D + D_step
    return A, misfit


def _error(C: Matrix, A: Matrix, D: Vector) -> Matrix:
    error: Matrix = C - A @ A.T - np.diag(D)
    return error


def _without_stubs(A: Matrix) -> Matrix:
    return A[:, np.count_nonzero(A, axis=0) >= FEWEST_ROWS]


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
