"""Whether a matrix is a covariance at all, found out in the time that is left."""

import numpy as np

from sgica import checks
from sgica.arrays import Matrix
from sgica.solvers.deadline import Deadline
from sgica.solvers.doubts import QUICK_TO_CHECK
from sgica.solvers.rank import EIGENVALUES, standard_deviations
from sgica.solvers.remainder import residual_bands
from sgica.solvers.result import Result
from sgica.solvers.scale import Scale
from sgica.solvers.sparse import Nonzeros


def not_semidefinite(matrix: Matrix, result: Result, deadline: Deadline) -> str | None:
    """A warning, if it has a clearly negative eigenvalue. A TimeoutError if there is no telling."""
    r = len(matrix)
    if r <= QUICK_TO_CHECK:
        return checks.not_semidefinite(matrix)
    if not deadline.passed and _is_shown_by_fit(matrix, result):
        return None
    if not deadline.allows(r**3 / 3):
        raise TimeoutError
    return checks.not_semidefinite(matrix, quick=not deadline.allows(2 * EIGENVALUES * r**3))


def _is_shown_by_fit(matrix: Matrix, result: Result) -> bool:
    """ÂÂᵀ is semidefinite, and so is the rest if its diagonal outweighs its rows (Gershgorin)."""
    scale = Scale(standard_deviations(matrix), 0.0)
    room = result.noise_variance / scale.units**2 + checks.NEGATIVE_TOLERANCE
    bands = residual_bands(Nonzeros.of(result.mixing, scale.units), matrix, scale)
    with np.errstate(all="ignore"):  # a matrix that is no covariance may overflow
        return all((np.abs(band.residual).sum(axis=1) <= room[band.rows]).all() for band in bands)
