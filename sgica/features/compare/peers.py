"""The methods that a user would try instead, built on scikit-learn, each given its best chance.

All are told s, which the project's own solvers are not.
"""

import math
import time
import warnings
from collections.abc import Callable
from dataclasses import dataclass

import numpy as np
from numpy.typing import ArrayLike

from sgica import checks
from sgica.arrays import Matrix
from sgica.solvers.varimax import kaiser_varimax, nearest_rotation

MAX_ITERATIONS = 300  # keeps a peer that will never settle from running for minutes
SPARSITY_PENALTY = 0.02  # on loadings of correlations: the best overall of 0.01, 0.02, 0.04, 0.08
LIKELIHOOD_TOLERANCE = 1e-6  # for each row: scikit-learn's default at 10,000 samples
SPARSE_PCA_TOLERANCE = 1e-6  # of its cost: the default 1e-8 is rarely reached

L1_STARTS = 4  # varimax, and then random rotations
SMOOTHING = np.geomspace(1, 0.01, 400)  # for each step, in root-mean-square loadings


@dataclass(frozen=True)
class Peer:
    """Another way to estimate A."""

    name: str
    told: str  # what it is given, as a sentence
    slow: bool  # takes many seconds at a few hundred variables
    fit: Callable[[Matrix, int, int], tuple[Matrix, bool]]  # (centred samples, s, seed)
    overcomplete: bool = False  # accepts more sources than the data have dimensions
    needs_samples: bool = False  # the others depend on the covariance alone


@dataclass(frozen=True, eq=False)
class PeerResult:
    """What a peer returned. The scale of a column means little: see `best_scaled`."""

    mixing: Matrix | None  # (r, s), or None if the peer cannot run
    seconds: float
    converged: bool
    note: str  # why it could not run or did not converge; otherwise empty


def _fastica(X: Matrix, s: int, seed: int) -> tuple[Matrix, bool]:
    from sklearn.decomposition import FastICA

    # It keeps only the s principal directions. Given those, in float32, it is far quicker.
    variances, directions = (part[..., -s:] for part in np.linalg.eigh(X.T @ X / len(X)))
    spread = np.sqrt(variances.clip(min=variances[-1] * 1e-15))
    white = (X @ (directions / spread)).astype(np.float32)
    # With scikit-learn's own tolerance of 10⁻⁴ it can stop near a saddle, with sources still mixed.
    model = FastICA(whiten=False, max_iter=MAX_ITERATIONS, tol=1e-6, random_state=seed).fit(white)
    return (directions * spread) @ model.mixing_, model.n_iter_ < MAX_ITERATIONS


def _factors(X: Matrix, s: int, rotation: str | None = None) -> tuple[Matrix, bool]:
    """Maximum-likelihood loadings of the correlations."""
    from sklearn.decomposition import FactorAnalysis

    Z = _fewest_rows(X / X.std(axis=0))
    tolerance = LIKELIHOOD_TOLERANCE * len(Z)
    model = FactorAnalysis(
        s, tol=tolerance, max_iter=MAX_ITERATIONS, svd_method="lapack", rotation=rotation
    ).fit(Z)
    return model.components_.T, model.n_iter_ < MAX_ITERATIONS


def _varimax(X: Matrix, s: int, seed: int) -> tuple[Matrix, bool]:
    loadings, converged = _factors(X, s, "varimax")
    return loadings * X.std(axis=0)[:, None], converged


def _kaiser(X: Matrix, s: int, seed: int) -> tuple[Matrix, bool]:
    loadings, converged = _factors(X, s)
    return kaiser_varimax(loadings) * X.std(axis=0)[:, None], converged


def _l1(X: Matrix, s: int, seed: int) -> tuple[Matrix, bool]:
    loadings, converged = _factors(X, s)
    return l1_rotation(loadings, np.random.default_rng(seed)) * X.std(axis=0)[:, None], converged


def _sparse_pca(X: Matrix, s: int, seed: int) -> tuple[Matrix, bool]:
    from sklearn.decomposition import SparsePCA

    spread = X.std(axis=0)
    Z = _fewest_rows(X / spread)
    model = SparsePCA(
        s,
        alpha=SPARSITY_PENALTY,
        method="cd",
        tol=SPARSE_PCA_TOLERANCE,
        max_iter=MAX_ITERATIONS,
        random_state=seed,
    ).fit(Z / math.sqrt(len(Z)))
    return (model.components_ * spread).T, model.n_iter_ < MAX_ITERATIONS


def _pca(X: Matrix, s: int, seed: int) -> tuple[Matrix, bool]:
    from sklearn.decomposition import PCA

    model = PCA(s, svd_solver="full").fit(X)
    return model.components_.T * np.sqrt(model.explained_variance_), True


PEERS = {
    "pca": Peer("PCA", "It is told s, and sees the covariance.", False, _pca),
    "varimax": Peer(
        "Varimax",
        "Factor analysis of the correlations, told s, and then scikit-learn's varimax rotation.",
        False,
        _varimax,
    ),
    "kaiser": Peer(
        "Kaiser varimax",
        "The same factors, and varimax with every variable given equal weight, as in SPSS and R.",
        False,
        _kaiser,
    ),
    "l1": Peer(
        "ℓ₁ rotation",
        "The same factors, rotated to make the sum of the loadings' sizes small.",
        False,
        _l1,
    ),
    "fastica": Peer(
        "FastICA",
        "It is told s, and sees the samples themselves.",
        False,
        _fastica,
        needs_samples=True,
    ),
    "sparse_pca": Peer(
        "Sparse PCA",
        "It is told s, and sees the correlations, with a penalty tuned on such problems.",
        True,
        _sparse_pca,
        overcomplete=True,
    ),
}


def run_peer(key: str, samples: ArrayLike, s: int, seed: int = 0) -> PeerResult:
    """Ask `PEERS[key]` for s columns, given `samples`, (n, r)."""
    if key not in PEERS:
        raise ValueError(f"key must be one of {', '.join(PEERS)}, not {key!r}")
    peer, X = PEERS[key], checks.real_matrix("samples", samples)
    s = checks.whole_number("s", s, at_least=1)
    seed = checks.whole_number("seed", seed, at_least=0) % 2**32  # scikit-learn's range

    varying = (X[:1] != X).any(axis=0)
    if not varying.any():
        return PeerResult(None, 0.0, False, f"{peer.name} needs a variable that varies.")
    X = X[:, varying] - X[:, varying].mean(axis=0)
    rank = int(np.linalg.matrix_rank(np.atleast_2d(np.corrcoef(X.T)), hermitian=True))
    if s > rank and not peer.overcomplete:
        note = f"{peer.name} cannot give {s} sources from data that span {rank} dimensions."
        return PeerResult(None, 0.0, False, note)

    import sklearn.decomposition  # noqa: F401  (loading it is no part of a peer's time)
    from sklearn.exceptions import ConvergenceWarning

    # The note below says so. Only workers and benchmarks run peers, so the filter may stay.
    warnings.filterwarnings("ignore", category=ConvergenceWarning, module="sklearn")
    began = time.thread_time()
    columns, converged = peer.fit(X, s, seed)
    mixing = np.zeros((varying.size, s))
    mixing[varying] = columns
    note = "" if converged else f"Not converged in {MAX_ITERATIONS} iterations."
    return PeerResult(mixing, time.thread_time() - began, converged, note)


def best_scaled(estimate: Matrix, truth: Matrix) -> Matrix:
    """Give each column the scale and sign that bring it nearest the true column most like it."""
    products = truth.T @ estimate
    lengths = np.linalg.norm(truth, axis=0)
    likeness = np.abs(products) / np.where(lengths > 0, lengths, 1)[:, None]
    best = products[likeness.argmax(axis=0), np.arange(estimate.shape[1])]
    squares = (estimate**2).sum(axis=0)
    scaled: Matrix = estimate * (best / np.where(squares > 0, squares, 1))
    return scaled


def samples_with(covariance: Matrix, count: int, seed: int = 0) -> Matrix:
    """Gaussian-like samples, (count, r), with mean 0 and exactly this covariance.

    Gaussian samples say nothing beyond their covariance, so a peer loses nothing by these.
    """
    r = len(covariance)
    count = checks.whole_number("count", count, at_least=r + 1)
    white = np.random.default_rng(seed).standard_normal((count, r))
    white = np.linalg.qr(white - white.mean(axis=0))[0] * math.sqrt(count)
    variances, directions = np.linalg.eigh(covariance)
    samples: Matrix = white @ (directions * np.sqrt(variances.clip(min=0))).T
    samples[:, covariance.diagonal() == 0] = 0  # and not round-off, which would seem to vary
    return samples


def _fewest_rows(X: Matrix) -> Matrix:
    """At most 2r rows with the covariance of the centred X: all that these methods depend on."""
    n, r = X.shape
    if n <= 2 * r:
        return X
    triangle = np.asarray(np.linalg.qr(X, mode="r")) * math.sqrt(r / n)
    return np.vstack([triangle, -triangle])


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
