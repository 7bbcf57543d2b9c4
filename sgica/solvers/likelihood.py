"""The Gaussian likelihood near a fit, which knows how the errors of Σ̄ are correlated.

The errors in a sample covariance are not independent. Weighing them by W = Σ⁻¹ on both sides makes
them so, and shows small nonzeros that least squares cannot see. This is maximum-likelihood factor
analysis with some loadings held at zero: see Lawley and Maxwell (1971), "Factor analysis as a
statistical method".
"""

import math
from dataclasses import replace
from typing import Any

import numpy as np

from sgica.arrays import Indices, Mask, Matrix, Vector
from sgica.solvers.deadline import Deadline
from sgica.solvers.sparse import Nonzeros

# Within W, no entry of D is less than this, so that W exists even if Σ is singular.
LEAST_NOISE = 0.03
# An entry is nonzero beyond this many standard errors. The bar is high because every zero is
# tested.
LIKELY_NONZERO = 3.5
# With this many rows for each column of A, it is much quicker to avoid products of r × r matrices.
NARROW = 3
# A step is solved to this relative error, since the linearisation behind it is no more precise.
SOLVED = 1e-3
# Single precision is ample for that, and is twice as quick in a large sparse step.
STEP_PRECISION: Any = np.float32
COLUMNS_AT_ONCE = 1000


def least_noise(sigma: float) -> float:
    """The floor under D. A smaller D would make W depend on details of Â that noise blurs."""
    return max(LEAST_NOISE, math.sqrt(sigma))


class Likelihood:
    """Near Σ = AAᵀ + D, an error E lowers the log-likelihood by tr(WEWE) / 4σ², with σ² = 1/n."""

    def __init__(self, A: Matrix, D: Vector) -> None:
        self.A = A
        self.quick_A = Nonzeros.of(A).for_products()
        self.is_sparse = not isinstance(self.quick_A, np.ndarray)
        if self.is_sparse:
            self.W: Matrix = _inverse(gram(A) + np.diag(D))
            self.WA = np.ascontiguousarray((self.quick_A.T @ self.W).T)
        else:
            self.W = np.asarray(np.linalg.inv(A @ A.T + np.diag(D)))
            self.WA = self.W @ A
        self._column_weights = (A * self.WA).sum(axis=0)

    def _information(self, rows: Indices, columns: Indices) -> Matrix:
        """Fisher's: if one entry of A is fitted alone, its variance is σ² divided by this."""
        alone: Matrix = self.W.diagonal()[rows] * self._column_weights[columns]
        alone += self.WA[rows, columns] ** 2
        return alone

    def misfit(self, error: Matrix) -> float:
        """The σ at which an error of this size is to be expected, after fitting A's nonzeros."""
        weighed, r = self.W @ error, len(error)
        freedom = r * (r - 1) - 2 * int(np.count_nonzero(self.A))
        return math.sqrt(abs(np.vdot(weighed, weighed.T)) / max(freedom, r))

    def significant(self, error: Matrix, sigma: float) -> Mask:
        """The entries of A that would be clearly nonzero, if each were refitted alone."""
        r, s = self.A.shape
        information = self._information(np.arange(r)[:, None], np.arange(s))
        alone = self.A + self.W @ error @ self.WA / information
        clear: Mask = alone**2 * information > (LIKELY_NONZERO * sigma) ** 2
        return clear

    def step(
        self, error: Matrix, free: Mask, max_steps: int, deadline: Deadline
    ) -> tuple[Matrix, Vector]:
        """The changes Δ of A's free entries and δ of D whose ΔAᵀ + AΔᵀ + δ is nearest `error`.

        This is one step of Fisher scoring, solved by conjugate gradients with Jacobi's scaling.
        It raises a TimeoutError if the deadline passes.
        """
        from scipy.sparse import diags_array
        from scipy.sparse.linalg import LinearOperator, cg

        equations = (_SparseEquations if self.is_sparse else _DenseEquations)(self, free)
        places = equations.rows, equations.columns
        count = equations.rows.size

        def pull_of_step(x: Vector) -> Vector:
            if deadline.passed:
                raise TimeoutError
            return equations.pull_of_step(x[:count], x[count:])

        diagonal = np.concatenate([self._information(*places), self.W.diagonal() ** 2 / 2])
        normal = LinearOperator((diagonal.size, diagonal.size), pull_of_step, dtype=float)
        scaling = diags_array(1 / diagonal)
        x = cg(normal, equations.pull(error), rtol=SOLVED, maxiter=max_steps, M=scaling)[0]
        A_step = np.zeros(free.shape)
        A_step[places] = x[:count]
        return A_step, x[count:]


class _DenseEquations:
    """The normal equations of a step.

    The pull of an error E is the gradient of the log-likelihood, times σ². It is WEWA for A, and
    the diagonal of WEW / 2 for D. The right step is the one whose own change of Σ pulls as E does.
    """

    def __init__(self, likelihood: Likelihood, free: Mask) -> None:
        self.A, self.W, self.WA = likelihood.A, likelihood.W, likelihood.WA
        self.squares = self.W**2
        self.rows, self.columns = free.nonzero()

    def pull(self, E: Matrix) -> Vector:
        WE = self.W @ E
        on_A = (WE @ self.WA)[self.rows, self.columns]
        return np.concatenate([on_A, (WE * self.W).sum(axis=1) / 2])

    def pull_of_step(self, values: Vector, D_step: Vector) -> Vector:
        A, W, WA = self.A, self.W, self.WA
        A_step = np.zeros(A.shape)
        A_step[self.rows, self.columns] = values
        if NARROW * A.shape[1] > len(A):
            half = A_step @ A.T
            return self.pull(half + half.T + np.diag(D_step))
        # The same, multiplied in an order that makes no r × r product.
        W_step = W @ A_step
        on_A = W_step @ (A.T @ WA) + WA @ (A_step.T @ WA) + W @ (D_step[:, None] * WA)
        on_D = (W_step * WA).sum(axis=1) + self.squares @ D_step / 2
        return np.concatenate([on_A[self.rows, self.columns], on_D])


class _SparseEquations:
    """The same equations. Each product of a step costs r operations for each nonzero of A."""

    def __init__(self, likelihood: Likelihood, free: Mask) -> None:
        self.A = likelihood.quick_A.astype(STEP_PRECISION)
        self.W = likelihood.W.astype(STEP_PRECISION)
        self.WA = likelihood.WA.astype(STEP_PRECISION)
        self.squares = self.W**2
        self.AW = self.A.T @ self.W
        self.AWA = self.A.T @ self.WA
        self.free = Nonzeros.of(free)
        self.rows, self.columns = self.free.rows, self.free.columns

    def pull(self, E: Matrix) -> Vector:
        WE = self.W @ E.astype(STEP_PRECISION)
        on_A = self._where_free(WE, self.AW)
        return np.concatenate([on_A, np.einsum("ik,ik->i", WE, self.W) / 2], dtype=float)

    def pull_of_step(self, values: Vector, D_step: Vector) -> Vector:
        A_step = replace(self.free, values=values).compressed().astype(STEP_PRECISION)
        D_step = D_step.astype(STEP_PRECISION)
        EWA = A_step @ self.AWA
        # The inner product is s × s, so it is made a few columns at a time.
        for first in range(0, EWA.shape[1], COLUMNS_AT_ONCE):
            some = slice(first, first + COLUMNS_AT_ONCE)
            EWA[:, some] += self.A @ (A_step.T @ self.WA[:, some])
            EWA[:, some] += D_step[:, None] * self.WA[:, some]
        EWA = np.ascontiguousarray(EWA.T)
        on_A = self._where_free(self.W, EWA)
        del EWA
        on_D = np.einsum("ji,ji->i", A_step.T @ self.W, self.AW) + self.squares @ D_step / 2
        return np.concatenate([on_A, on_D], dtype=float)

    def _where_free(self, left: Matrix, right: Matrix) -> Vector:
        """The free entries of `left @ right.T`, without computing the others."""
        spans = zip(self.free.spans(), right, strict=True)
        return np.concatenate([left[self.rows[span]] @ column for span, column in spans])


def gram(A: Matrix) -> Matrix:
    """AAᵀ, at the cost of A's nonzeros if they are few."""
    quick = Nonzeros.of(A).for_products()
    product: Matrix = A @ A.T if isinstance(quick, np.ndarray) else (quick @ quick.T).toarray()
    return product


def _inverse(definite: Matrix) -> Matrix:
    """By Cholesky's factorisation, which takes a third of the operations of a general inverse."""
    from scipy.linalg.lapack import dpotrf, dpotri

    upper = dpotri(dpotrf(definite.T, overwrite_a=True)[0], overwrite_c=True)[0]
    inverse: Matrix = np.ascontiguousarray(upper.T + np.triu(upper, 1))
    return inverse
