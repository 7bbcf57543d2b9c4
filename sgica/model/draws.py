"""The parts of a draw that give a seed one meaning: on every machine, and as r, s, θ or n moves."""

import math

import numpy as np

from sgica.arrays import Matrix

_MIXING, _SAMPLES = 2, 3  # streams 0 and 1 belong to the plain draw
ROUND_OFF = 1e-11  # relative to the length of a row of [A, √D]


def nested_mixing(r: int, s: int, theta: float, seed: int) -> Matrix:
    """A ~ BG(r, s, θ). Entry (i, j) has a uniform u and a normal of its own, and shows if u < θ."""
    A = np.empty((r, s))
    for j in range(s):
        present = _stream(seed, _MIXING, j, 0).random(r) < theta
        A[:, j] = np.where(present, _stream(seed, _MIXING, j, 1).standard_normal(r), 0.0)
    return A


def nested_triangle(m: int, n: int, seed: int) -> Matrix:
    """Bartlett's triangle, filled row by row, from the same random numbers for every m and n."""
    from scipy.special import chdtri  # It would be half of the time that `import sgica` takes.

    T = np.zeros((m, m))
    T[np.tril_indices(m, -1)] = _stream(seed, _SAMPLES, 0).standard_normal(m * (m - 1) // 2)
    rank = min(m, n)
    tails = 1 - _stream(seed, _SAMPLES, 1).random(rank)
    np.fill_diagonal(T[:, :rank], np.sqrt(chdtri(float(n) - np.arange(rank), tails)))
    return T[:, :rank]


def _stream(seed: int, *path: int) -> np.random.Generator:
    return np.random.default_rng(np.random.SeedSequence(seed, spawn_key=path))


def covariance_factor(A: Matrix, N: Matrix) -> Matrix:
    """Return F with FFᵀ = AAᵀ + NNᵀ and at most r columns."""
    F = np.hstack([A, N])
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
