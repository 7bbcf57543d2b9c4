"""The plain ℓ₁ rotation of a matrix of loadings, (r, s), which scikit-learn lacks."""

import numpy as np

from sgica.arrays import Matrix
from sgica.solvers.varimax import kaiser_varimax, nearest_rotation

L1_STARTS = 4  # varimax, and then random rotations
SMOOTHING = np.geomspace(1, 0.01, 400)  # for each step, in root-mean-square loadings


def l1_rotation(loadings: Matrix, rng: np.random.Generator) -> Matrix:
    """The rotation with the smallest sum of absolute loadings, from a few starts."""
    s = loadings.shape[1]
    starts = [kaiser_varimax(loadings)]
    starts += [loadings @ nearest_rotation(rng.normal(size=(s, s))) for _ in range(L1_STARTS - 1)]
    return min(map(_descend, starts), key=lambda Z: float(np.abs(Z).sum()))


def _descend(Z: Matrix) -> Matrix:
    """Each step lowers |z| with its corner rounded off, and the rounding shrinks."""
    for width in SMOOTHING * np.sqrt((Z**2).mean()):
        Z = Z @ nearest_rotation(Z.T @ (Z - Z.clip(-width, width)))
    return Z
