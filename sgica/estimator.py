"""The solver as a scikit-learn transformer."""

import warnings
from typing import Self

import numpy as np
from numpy.typing import ArrayLike
from scipy.linalg import pinvh
from sklearn.base import BaseEstimator, ClassNamePrefixFeaturesOutMixin, TransformerMixin
from sklearn.exceptions import ConvergenceWarning
from sklearn.utils import check_random_state
from sklearn.utils.validation import check_is_fitted, validate_data

from sgica import checks
from sgica.arrays import Matrix
from sgica.scoring.fit import assess_fit
from sgica.solvers.api import recover

PRINTED = 0.011  # of the largest entry: a matrix printed to two decimals is this nearly symmetric


class SparseGaussianICA(ClassNamePrefixFeaturesOutMixin, TransformerMixin, BaseEstimator):  # type: ignore[misc]
    """Find a sparse A such that x = mean + A·sources + noise, from the covariance of x alone.

    The number of sources k is found from the data, unless it is given. It may exceed the number of
    features r, and it is 0 if the features are uncorrelated.

    Parameters
    ----------
    n_components : the number of sources, if it is known. No more are returned.
    method : "auto", "refined", "rotation" or "paper", as in `sgica.recover`.
    time_limit : seconds after which `fit` warns and keeps the columns found so far, or None.
    random_state : a seed, a `numpy.random.RandomState`, or None.

    Attributes
    ----------
    mixing_ : Â, (r, k).
    components_ : Âᵀ, (k, r), one source a row, as in `FactorAnalysis`.
    noise_variance_ : the diagonal of D, (r,). Where Â leaves less than nothing, it is 0.
    mean_ : each feature's mean, (r,).
    n_components_ : k.
    status_ : "complete", "stalled" or "out_of_time".
    method_ : the method that answered, which is never "auto".
    doubts_ : reasons why these columns may not be the answer, as sentences.
    assessment_ : `explained`, `is_sparse` and `sentence`: whether Â may be read as a finding.
    n_features_in_, feature_names_in_ : r, and a DataFrame's column names.

    Examples
    --------
    >>> rng = np.random.default_rng(0)
    >>> A = np.kron(np.eye(3), np.ones((5, 1)))
    >>> X = rng.normal(size=(2000, 3)) @ A.T + 0.5 * rng.normal(size=(2000, 15))
    >>> SparseGaussianICA().fit_transform(X).shape
    (2000, 3)
    """

    def __init__(
        self,
        n_components: int | None = None,
        *,
        method: str = "auto",
        time_limit: float | None = 60.0,
        random_state: int | np.random.RandomState | None = 0,
    ) -> None:
        self.n_components = n_components
        self.method = method
        self.time_limit = time_limit
        self.random_state = random_state

    def fit(self, X: ArrayLike, y: object = None) -> Self:
        """Estimate A and D from samples X, (n, r). `y` is ignored."""
        if self.n_components is not None:
            checks.whole_number("n_components", self.n_components, at_least=1)
        samples = validate_data(self, _unmasked(X), dtype=np.float64, ensure_min_samples=2)
        if mistake := _not_samples(samples):
            warnings.warn(mistake, stacklevel=2)
        n = len(samples)
        # Less its first value, a constant feature is exactly 0, where its mean would leave dust.
        covariance = np.atleast_2d(np.cov(samples - samples[0], rowvar=False))
        result = recover(
            covariance,
            n,
            self.method,
            self._seed(),
            n_sources=self.n_components,
            time_limit=self.time_limit,
        )
        if result.status == "out_of_time":
            warnings.warn(f"{result.reason} Raise time_limit.", ConvergenceWarning, stacklevel=2)

        self.mean_ = samples.mean(axis=0)
        self.mixing_ = result.mixing
        self.components_ = result.mixing.T
        self.noise_variance_ = np.maximum(result.noise_variance, 0)
        self.n_components_ = self._n_features_out = result.mixing.shape[1]
        self.status_ = result.status
        self.method_ = result.method
        self.doubts_ = result.doubts
        self.assessment_ = assess_fit(covariance, n, result)
        return self

    def get_covariance(self) -> Matrix:
        """The model's covariance ÂÂᵀ + D, (r, r)."""
        check_is_fitted(self)
        covariance: Matrix = self.mixing_ @ self.mixing_.T + np.diag(self.noise_variance_)
        return covariance

    def transform(self, X: ArrayLike) -> Matrix:
        """The sources' posterior mean Âᵀ(ÂÂᵀ + D)⁻¹(x − mean) for each row of X, (n, k).

        For s > r, more sources than features, the sources themselves cannot be recovered, even
        with the true A and no noise: many of them give the same x, and this is their average.
        """
        covariance = self.get_covariance()
        samples = validate_data(self, _unmasked(X), dtype=np.float64, reset=False)
        # In standard units, the pseudo-inverse does not mistake a small feature for round-off.
        spread = np.sqrt(covariance.diagonal())
        spread[spread == 0] = 1
        weights = pinvh(covariance / np.outer(spread, spread)) @ (self.mixing_ / spread[:, None])
        sources: Matrix = (samples - self.mean_) / spread @ weights
        return sources

    def _seed(self) -> int:
        """A whole number means what it means to `sgica.recover`."""
        if isinstance(self.random_state, int | np.integer):
            return int(self.random_state)
        return int(check_random_state(self.random_state).randint(2**31 - 1))


def _unmasked(X: ArrayLike) -> ArrayLike:
    """scikit-learn would read the values that a mask hides."""
    rows = X if isinstance(X, list | tuple) else [X]
    if hidden := sum(np.sum(row.mask) for row in rows if isinstance(row, np.ma.MaskedArray)):
        raise ValueError(
            f"X has masked entries ({hidden:,}). Impute them, or drop their rows with "
            "np.ma.compress_rows(X)"
        )
    return X


def _not_samples(X: Matrix) -> str | None:
    """A warning, if X looks like something else than one sample a row."""
    n, r = X.shape
    if n == r and np.abs(X - X.T).max() <= PRINTED * np.abs(X).max():
        return (
            f"X is symmetric, like a covariance or correlation matrix, but fit takes it for {n} "
            "samples. For a matrix, call sgica.recover(X, n)."
        )
    if n < r:
        return (
            f"X is read as {n:,} samples of {r:,} features. If each row is a variable, it is "
            "transposed: call fit(X.T)."
        )
    return None
