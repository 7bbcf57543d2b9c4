"""A model that is only roughly true, as on a questionnaire: many loadings are small, none is zero.

There are no zeros to search for, so the last turns are those of factor analysis.
"""

import numpy as np

from sgica.arrays import Matrix
from sgica.solvers.varimax import kaiser_varimax, nearest_rotation

REFITS = 10  # of the variances that the sources explain; they settle within a handful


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
