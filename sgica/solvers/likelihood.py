"""The Gaussian likelihood near a fit, which knows how the errors of Σ̄ are correlated.

The errors in a sample covariance are not independent. Weighing them by W = Σ⁻¹ on both sides
makes them so, and shows small nonzeros that least squares cannot see.
"""

import math

import numpy as np

from sgica.arrays import Mask, Matrix, Vector

LEAST_NOISE = 0.03  # D's floor within W, which must exist even if Σ is singular
LIKELY_NONZERO = 3.5  # standard errors: every zero of Â is tested, so the bar is high
NARROW = 3  # rows for each column of A, from which products with A alone are much quicker
SOLVED = 1e-3  # a step need be no more precise than the linearisation behind it


def least_noise(sigma: float) -> float:
    """A small D makes W lean on Â's finest detail, which few samples leave uncertain."""
    return max(LEAST_NOISE, math.sqrt(sigma))


class Likelihood:
    """Near Σ = AAᵀ + D, an error E costs tr(WEWE) / 4σ²."""

    def __init__(self, A: Matrix, D: Vector) -> None:
        self.A = A
        self.W = np.linalg.inv(A @ A.T + np.diag(D))
        self.WA = self.W @ A
        self.information = np.outer(self.W.diagonal(), (A * self.WA).sum(axis=0)) + self.WA**2

    def misfit(self, error: Matrix) -> float:
        """The σ at which an error of this size is to be expected, after fitting A's nonzeros."""
        weighed, r = self.W @ error, len(error)
        freedom = r * (r - 1) - 2 * int(np.count_nonzero(self.A))
        return math.sqrt(abs(np.vdot(weighed, weighed.T)) / max(freedom, r))

    def significant(self, error: Matrix, sigma: float) -> Mask:
        """The entries of A that would be clearly nonzero, if each were refitted alone."""
        alone = self.A + self.W @ error @ self.WA / self.information
        clear: Mask = alone**2 * self.information > (LIKELY_NONZERO * sigma) ** 2
        return clear

    def step(self, error: Matrix, free: Mask, max_steps: int) -> tuple[Matrix, Vector]:
        """The changes Δ of A's free entries and δ of D whose ΔAᵀ + AΔᵀ + δ is nearest `error`."""
        from scipy.sparse import diags_array
        from scipy.sparse.linalg import LinearOperator, cg

        count, squares = np.count_nonzero(free), self.W**2
        is_narrow = NARROW * self.A.shape[1] <= len(self.A)

        def unpack(x: Vector) -> tuple[Matrix, Vector]:
            A_step = np.zeros(free.shape)
            A_step[free] = x[:count]
            return A_step, x[count:]

        def pull(E: Matrix) -> Vector:
            WE = self.W @ E
            return np.concatenate([(WE @ self.WA)[free], (WE * self.W).sum(axis=1) / 2])

        def pull_of_step(x: Vector) -> Vector:
            A_step, D_step = unpack(x)
            if not is_narrow:
                half = A_step @ self.A.T
                return pull(half + half.T + np.diag(D_step))
            # The same, multiplied in an order that makes no r × r product.
            WA, W_step = self.WA, self.W @ A_step
            on_A = W_step @ (self.A.T @ WA) + WA @ (A_step.T @ WA) + self.W @ (D_step[:, None] * WA)
            on_D = (W_step * WA).sum(axis=1) + squares @ D_step / 2
            return np.concatenate([on_A[free], on_D])

        diagonal = np.concatenate([self.information[free], self.W.diagonal() ** 2 / 2])
        normal = LinearOperator((diagonal.size, diagonal.size), pull_of_step, dtype=float)
        scaling = diags_array(1 / diagonal)
        return unpack(cg(normal, pull(error), rtol=SOLVED, maxiter=max_steps, M=scaling)[0])
