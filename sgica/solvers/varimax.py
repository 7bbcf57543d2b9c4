"""The rotation of factor analysis, which gives each column a few large entries and many small.

It serves where the model is only roughly true, as on a questionnaire, so that no loading is zero.
"""

import numpy as np

from sgica.arrays import Matrix

MAX_VARIMAX_STEPS = 500
SETTLED = 1e-8  # relative gain of a step
REFITS = 10  # of the variances that the sources explain; they settle within a handful


def kaiser_varimax(loadings: Matrix) -> Matrix:
    """Varimax as SPSS and R do it by default: the rotation is found on rows of length 1."""
    lengths = np.linalg.norm(loadings, axis=1, keepdims=True)
    rows = loadings / np.where(lengths > 0, lengths, 1)
    Q, before = np.eye(loadings.shape[1]), 0.0
    for _ in range(MAX_VARIMAX_STEPS):
        Z = rows @ Q
        gradient = rows.T @ (Z * (Z**2 - (Z**2).mean(axis=0)))
        Q = nearest_rotation(gradient)
        if (reached := float(np.vdot(Q, gradient))) <= before * (1 + SETTLED):
            break
        before = reached
    return loadings @ Q


def nearest_rotation(M: Matrix) -> Matrix:
    U, _, Vt = np.linalg.svd(M)
    rotation: Matrix = U @ Vt
    return rotation


def simple_structure(C: Matrix, Z: Matrix) -> Matrix:
    """Z refitted to the correlations C by least squares, and turned by varimax.

    The likelihood would favour the variables with least noise, and with them their misfit.
    """
    reduced, F = C.copy(), Z
    for _ in range(REFITS):
        np.fill_diagonal(reduced, (F**2).sum(axis=1).clip(max=1))
        values, vectors = (part[..., -Z.shape[1] :] for part in np.linalg.eigh(reduced))
        F = vectors * np.sqrt(values.clip(min=0))
    return kaiser_varimax(F @ nearest_rotation(F.T @ Z))
