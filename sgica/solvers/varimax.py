"""The rotation of factor analysis, which gives each column a few large entries and many small.

It serves where the model is only roughly true, as on a questionnaire, so that no loading is zero.
The source is Kaiser (1958), "The varimax criterion for analytic rotation in factor analysis".
"""

import numpy as np

from sgica.arrays import Matrix

MAX_VARIMAX_STEPS = 500
# The steps end when one gains less than this share.
SETTLED = 1e-8
# The variances that the sources explain settle within a handful of refits.
REFITS = 10


def kaiser_varimax(loadings: Matrix) -> Matrix:
    """Varimax as SPSS and R do it by default: the rotation is found on rows of length 1.

    Each step takes the rotation nearest to the criterion's gradient, as in Jennrich (2001), "A
    simple general procedure for orthogonal rotation".
    """
    lengths = np.linalg.norm(loadings, axis=1, keepdims=True)
    rows = loadings / np.where(lengths > 0, lengths, 1)
    Q = np.eye(loadings.shape[1])
    before = 0.0
    for _ in range(MAX_VARIMAX_STEPS):
        Z = rows @ Q
        gradient = rows.T @ (Z * (Z**2 - (Z**2).mean(axis=0)))
        Q = nearest_rotation(gradient)
        reached = float(np.vdot(Q, gradient))
        if reached <= before * (1 + SETTLED):
            break
        before = reached
    return loadings @ Q


def nearest_rotation(M: Matrix) -> Matrix:
    """The orthogonal matrix nearest to M: the Procrustes solution of Schönemann (1966)."""
    U, _, Vt = np.linalg.svd(M)
    rotation: Matrix = U @ Vt
    return rotation


def simple_structure(C: Matrix, Z: Matrix) -> Matrix:
    """Z refitted to the correlations C by least squares, and turned by varimax.

    The refit is iterated principal axis factoring. A fit by likelihood would favour the variables
    with least noise, and with them their misfit.
    """
    width = Z.shape[1]
    reduced = C.copy()
    F = Z
    for _ in range(REFITS):
        np.fill_diagonal(reduced, (F**2).sum(axis=1).clip(max=1))
        values, vectors = np.linalg.eigh(reduced)
        F = vectors[:, -width:] * np.sqrt(values[-width:].clip(min=0))
    return kaiser_varimax(F @ nearest_rotation(F.T @ Z))
