"""Each method's way from the sensors back to the sources: a matrix W, (k, r), for ẑ = Wx."""

import warnings
from itertools import combinations

import numpy as np

from sgica.arrays import Matrix
from sgica.features.unmix.canvas import WIDTH

RIDGE = 0.01  # as a share of |â|². Without it, little noise would magnify any error in â
NEGLIGIBLE = 1e-10  # of the largest variance
MAX_ITERATIONS = 200  # scikit-learn's default
# FastICA stops when a step is this small. Its steps are also small near a saddle, where two sources
# are mixed half and half, and with scikit-learn's default of 1e-4 it sometimes stops there.
SMALLEST_STEP = 1e-8
MAX_SWEEPS = 12
LAGS = (1, 2, 3, 5, 8, WIDTH, 2 * WIDTH, 4 * WIDTH)  # in a picture: sideways, then down


def from_columns(columns: Matrix, covariance: Matrix, ridge: float = RIDGE) -> Matrix:
    """âᵀΣ̄⁻¹x is the best linear guess at the source of â, and needs no other column."""
    variances, directions = _principal(covariance)
    damped = variances + ridge * (columns**2).sum(axis=0)[:, None]
    W: Matrix = (columns.T @ directions / damped) @ directions.T
    return W


def pca(covariance: Matrix, s: int) -> Matrix:
    """The s leading components, each with variance 1. Fewer if the sensors span no more."""
    variances, directions = _principal(covariance)
    W: Matrix = (directions / np.sqrt(variances)).T[:s]
    return W


def fastica(components: Matrix, seed: int) -> tuple[Matrix, bool]:
    """The rotation of PCA's components, (k, n), that FastICA chooses, and whether it settled."""
    from sklearn.decomposition import FastICA  # slow to import
    from sklearn.exceptions import ConvergenceWarning

    # The page says so. Only workers and commands come here, so the filter may stay.
    warnings.filterwarnings("ignore", category=ConvergenceWarning, module="sklearn")
    model = FastICA(whiten=False, max_iter=MAX_ITERATIONS, tol=SMALLEST_STEP, random_state=seed)
    model.fit(components.T)
    return model.components_, model.n_iter_ < MAX_ITERATIONS


def sobi(components: Matrix) -> Matrix:
    """The rotation that leaves PCA's components least correlated with each other's past.

    Jacobi's method, on all lags at once: each turn is the best one for its pair.
    """
    k, n = components.shape
    lagged = np.array([components[:, lag:] @ components[:, :-lag].T / n for lag in LAGS])
    C, rotation = lagged + lagged.transpose(0, 2, 1), np.eye(k)
    for _ in range(MAX_SWEEPS):
        for i, j in combinations(range(k), 2):
            gap, off = C[:, i, i] - C[:, j, j], 2 * C[:, i, j]
            angle = np.arctan2(2 * gap @ off, gap @ gap - off @ off) / 4
            turn = np.array([[np.cos(angle), np.sin(angle)], [-np.sin(angle), np.cos(angle)]])
            C[:, [i, j]] = turn @ C[:, [i, j]]
            C[:, :, [i, j]] = C[:, :, [i, j]] @ turn.T
            rotation[[i, j]] = turn @ rotation[[i, j]]
    return rotation


def _principal(covariance: Matrix) -> tuple[Matrix, Matrix]:
    """Variances and directions, the largest first, without those that are only round-off."""
    variances, directions = np.linalg.eigh(covariance)
    kept = np.flatnonzero(variances > NEGLIGIBLE * variances[-1])[::-1]
    return variances[kept], directions[:, kept]
