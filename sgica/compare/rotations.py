"""The textbook rotations of a matrix of loadings, (r, s), which scikit-learn lacks."""

import numpy as np

from sgica.arrays import Matrix

MAX_VARIMAX_STEPS = 500
SETTLED = 1e-8  # relative gain of a step
L1_STARTS = 4  # varimax, and then random rotations
SMOOTHING = np.geomspace(1, 0.01, 400)  # for each step, in root-mean-square loadings


def kaiser_varimax(loadings: Matrix) -> Matrix:
    """Varimax as SPSS and R do it by default: the rotation is found on rows of length 1."""
    lengths = np.linalg.norm(loadings, axis=1, keepdims=True)
    rows = loadings / np.where(lengths > 0, lengths, 1)
    Q, before = np.eye(loadings.shape[1]), 0.0
    for _ in range(MAX_VARIMAX_STEPS):
        Z = rows @ Q
        gradient = rows.T @ (Z * (Z**2 - (Z**2).mean(axis=0)))
        Q = _nearest_rotation(gradient)
        if (reached := float(np.vdot(Q, gradient))) <= before * (1 + SETTLED):
            break
        before = reached
    return loadings @ Q


def l1_rotation(loadings: Matrix, rng: np.random.Generator) -> Matrix:
    """The rotation with the smallest sum of absolute loadings, from a few starts."""
    s = loadings.shape[1]
    starts = [kaiser_varimax(loadings)]
    starts += [loadings @ _nearest_rotation(rng.normal(size=(s, s))) for _ in range(L1_STARTS - 1)]
    return min(map(_descend, starts), key=lambda Z: float(np.abs(Z).sum()))


def _descend(Z: Matrix) -> Matrix:
    """Each step lowers |z| with its corner rounded off, and the rounding shrinks."""
    for width in SMOOTHING * np.sqrt((Z**2).mean()):
        Z = Z @ _nearest_rotation(Z.T @ (Z - Z.clip(-width, width)))
    return Z


def _nearest_rotation(M: Matrix) -> Matrix:
    U, _, Vt = np.linalg.svd(M)
    rotation: Matrix = U @ Vt
    return rotation
