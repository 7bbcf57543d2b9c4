"""The last fit, for samples: maximum likelihood, which knows how their noise is correlated.

The errors in a sample covariance are not independent. Weighing them by W = Σ⁻¹ on both sides
makes them so, and shows small nonzeros that least squares cannot see.
"""

import math

import numpy as np

from sgica.arrays import Mask, Matrix, Vector
from sgica.solvers.refined.column import FEWEST_ROWS, Column
from sgica.solvers.refined.fit import Fit

ROUNDS = 4  # of Fisher scoring; the supports hardly move after the third
SOLVER_STEPS = 15  # of conjugate gradients in a round; the next round makes up the rest
SOLVED = 1e-3  # a step need be no more precise than the linearisation behind it
LEAST_NOISE = 0.03  # D's floor within W, which must exist even if Σ is singular
LIKELY_NONZERO = 3.5  # standard errors: every zero of Â is tested, so the bar is high
MOST_WORK = 1e9  # r²(r + k): each step multiplies dense matrices, which beyond this takes seconds


def polish(fit: Fit) -> None:
    """Refit Â by likelihood, taking in the zeros that are significant and dropping the rest."""
    r, keys = len(fit.residual), list(fit.columns)
    if not fit.scale.sampled or not keys or r * r * (r + len(keys)) > MOST_WORK:
        return
    A = np.column_stack([fit.columns[key].dense(r) for key in keys])
    correlations = A @ A.T + fit.residual
    np.fill_diagonal(correlations, 1)
    D = 1 - (A * A).sum(axis=1)
    sigma, band = fit.scale.sigma, fit.scale.band
    # A small D makes W lean on Â's finest detail, which few samples leave uncertain.
    least_noise = max(LEAST_NOISE, math.sqrt(sigma))

    for done in range(ROUNDS):
        if fit.out_of_time:
            return
        likelihood = _Likelihood(A, np.maximum(D, least_noise))
        free = A != 0
        if done > 0:
            wanted = likelihood.significant(_error(correlations, A, D, band), sigma)
            if done == ROUNDS - 1:
                wanted &= free  # a newcomer would have no later round to confirm it
            free = np.where(wanted.sum(axis=0) >= FEWEST_ROWS, wanted, free)
            A = A * free
        A_step, D_step = likelihood.step(_error(correlations, A, D, band), free)
        A, D = A + A_step, D + D_step

    fit.revise_together(
        {key: Column(np.flatnonzero(a), a[a != 0]) for key, a in zip(keys, A.T, strict=True)}
    )


def _error(correlations: Matrix, A: Matrix, D: Vector, band: float) -> Matrix:
    """What the model leaves. Columns never found must not be forced on the others, so clip it."""
    error: Matrix = (correlations - A @ A.T - np.diag(D)).clip(-band, band)
    return error


class _Likelihood:
    """The Gaussian likelihood near Σ = AAᵀ + D, where an error E costs tr(WEWE) / 4σ²."""

    def __init__(self, A: Matrix, D: Vector) -> None:
        self.A = A
        self.W = np.linalg.inv(A @ A.T + np.diag(D))
        self.WA = self.W @ A
        self.information = np.outer(self.W.diagonal(), (A * self.WA).sum(axis=0)) + self.WA**2

    def significant(self, error: Matrix, sigma: float) -> Mask:
        """The entries of A that would be clearly nonzero, if each were refitted alone."""
        alone = self.A + self.W @ error @ self.WA / self.information
        clear: Mask = alone**2 * self.information > (LIKELY_NONZERO * sigma) ** 2
        return clear

    def step(self, error: Matrix, free: Mask) -> tuple[Matrix, Vector]:
        """The changes Δ of A's free entries and δ of D whose ΔAᵀ + AΔᵀ + δ is nearest `error`."""
        from scipy.sparse import diags_array
        from scipy.sparse.linalg import LinearOperator, cg

        count = np.count_nonzero(free)

        def unpack(x: Vector) -> tuple[Matrix, Vector]:
            A_step = np.zeros(free.shape)
            A_step[free] = x[:count]
            return A_step, x[count:]

        def pull(E: Matrix) -> Vector:
            WE = self.W @ E
            return np.concatenate([(WE @ self.WA)[free], (WE * self.W).sum(axis=1) / 2])

        def pull_of_step(x: Vector) -> Vector:
            A_step, D_step = unpack(x)
            half = A_step @ self.A.T
            return pull(half + half.T + np.diag(D_step))

        diagonal = np.concatenate([self.information[free], self.W.diagonal() ** 2 / 2])
        normal = LinearOperator((diagonal.size, diagonal.size), pull_of_step, dtype=float)
        scaling = diags_array(1 / diagonal)
        return unpack(cg(normal, pull(error), rtol=SOLVED, maxiter=SOLVER_STEPS, M=scaling)[0])
