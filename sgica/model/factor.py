"""A square root of AAᵀ + D that is the same on every machine, even if that is singular."""

import math

import numpy as np

from sgica.arrays import Matrix, Vector

ROUND_OFF = 1e-11  # relative to the length of a row of [A, √D]


def covariance_factor(A: Matrix, sigma: Vector) -> Matrix:
    """Return F with FFᵀ = AAᵀ + diag(σ²) and at most r columns."""
    F = np.hstack([A, np.diag(sigma)[:, sigma > 0]])
    if F.shape[1] <= F.shape[0]:
        return F
    negligible = ROUND_OFF * np.linalg.norm(F, axis=1)
    R: Matrix = np.asarray(np.linalg.qr(F.T, mode="r"))
    if (np.abs(R.diagonal()) <= negligible).any():
        R = _triangle_without_blas(F.T)
    # QR leaves the signs to the library. Fixing them gives a seed one meaning everywhere.
    return R.T * np.where(R.diagonal() < 0, -1.0, 1.0)


def _triangle_without_blas(matrix: Matrix) -> Matrix:
    """The R of Householder's QR, with LAPACK's formulas but every sum in one fixed order.

    What is left of a dependent column is round-off, and the next reflection is along it. So the
    rest of R hangs on the last bit, in which BLAS kernels differ.
    """
    M = np.array(matrix, order="C")
    for k in range(M.shape[1]):
        rows = np.append(k, k + 1 + np.flatnonzero(M[k + 1 :, k]))
        if len(rows) == 1:
            continue
        block = M[rows, k:]
        pivot, below = block[0, 0], math.hypot(*block[1:, 0])
        small, large = sorted((abs(pivot), below))
        length = -math.copysign(large * math.sqrt(1 + (small / large) * (small / large)), pivot)
        v = np.append(1.0, block[1:, 0] * (1 / (pivot - length)))[:, None]
        block -= v * ((length - pivot) / length * (v * block).sum(axis=0))
        M[rows, k:], M[k, k] = block, length
    return np.triu(M[: M.shape[1]])
