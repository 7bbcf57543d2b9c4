"""The solver as a scikit-learn transformer."""

import warnings
from numbers import Real
from typing import Self

import numpy as np
from numpy.typing import ArrayLike
from scipy.linalg import pinvh
from sklearn.base import BaseEstimator, ClassNamePrefixFeaturesOutMixin, TransformerMixin
from sklearn.exceptions import ConvergenceWarning
from sklearn.utils import check_array, check_random_state
from sklearn.utils.validation import check_is_fitted, validate_data

from sgica import checks
from sgica.arrays import Matrix, Vector
from sgica.model.artefacts import screen
from sgica.model.derived import describe, find_derived
from sgica.model.weights import as_counts, not_counts
from sgica.scoring.fit import assess_fit
from sgica.scoring.samples import held_against
from sgica.solvers.api import recover
from sgica.solvers.heywood import possible_mixing
from sgica.solvers.options import DEFAULT_METHOD, DEFAULT_TIME_LIMIT

PRINTED = 0.011  # of the largest entry: a matrix printed to two decimals is this nearly symmetric
LEAST_VARIANCE = 1e-9  # in standard units: without noise the model is singular, and has no density


class SparseGaussianICA(ClassNamePrefixFeaturesOutMixin, TransformerMixin, BaseEstimator):  # type: ignore[misc]
    """Find a sparse A such that x = mean + A·sources + noise, from the covariance of x alone.

    The number of sources k is found from the data, unless it is given. It may exceed the number of
    features r, and it is 0 if the features are uncorrelated.

    Parameters
    ----------
    n_components : the number of sources, if it is known. No more are returned.
    method : as in `sgica.recover`.
    time_limit : seconds after which `fit` warns and keeps the columns found so far, or None.
    random_state : a seed, a `numpy.random.RandomState`, or None.

    Attributes
    ----------
    mixing_ : Â, (r, k).
    components_ : Âᵀ, (k, r), one source a row, as in `FactorAnalysis`.
    noise_variance_ : the diagonal of D, (r,): what Â leaves of each feature's variance.
    mean_ : each feature's mean, (r,).
    n_components_ : k.
    status_ : "complete", "stalled" or "out_of_time".
    method_ : the method that answered, which is never "auto".
    doubts_ : reasons why these columns may not be the answer, as sentences.
    notes_ : sentences on totals and copies that were left out, on wild rows, drift and rows that
        add to a constant, and on pairs that have no source.
    assessment_ : `explained`, `is_sparse`, `is_finding` and `sentence`: the verdict on Â.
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
        method: str = DEFAULT_METHOD,
        time_limit: float | None = DEFAULT_TIME_LIMIT,
        random_state: int | np.random.RandomState | None = 0,
    ) -> None:
        self.n_components = n_components
        self.method = method
        self.time_limit = time_limit
        self.random_state = random_state

    def fit(
        self,
        X: ArrayLike,
        y: object = None,
        sample_weight: ArrayLike | None = None,
        *,
        n: int | None = None,
    ) -> Self:
        """Estimate A and D from samples X, (n, r). `y` is ignored.

        Whole numbers in `sample_weight`, (n,), say how often each row occurs. Other weights only
        compare the rows, which then count as (Σw)² / Σw² samples. `n` overrules both: it is
        the number of independent samples that the rows are worth.
        """
        if self.n_components is not None:
            checks.whole_number("n_components", self.n_components, at_least=1)
        samples = validate_data(self, _unmasked(X), dtype=np.float64, ensure_min_samples=2)
        counts = as_counts(_weights(sample_weight, len(samples)))
        if (total := round(counts.sum())) < 2:
            raise ValueError("by their sample_weight, the rows are worth fewer than 2 samples")
        mistakes = [_not_samples(samples, total)]
        rows = np.flatnonzero(counts)
        if not counts.all():
            samples, counts = samples[rows], counts[rows]
        if n is None:
            mistakes.append(not_counts(samples, counts))
        n = total if n is None else checks.whole_number("n", n, at_least=2)
        r = samples.shape[1]
        names = list(getattr(self, "feature_names_in_", [f"x{j}" for j in range(r)]))
        quoted = [f"“{name}”" for name in names]

        derived = find_derived(samples)
        kept = np.setdiff1d(np.arange(r), [each.column for each in derived])
        screening = screen(
            samples[:, kept] if derived else samples,
            counts,
            [quoted[j] for j in kept],
            lambda i: f"row {rows[i]} (counting from 0)",
        )
        notes = [*describe(derived, quoted), *(each.sentence for each in screening.artefacts)]
        for sentence in filter(None, [*mistakes, *notes]):
            warnings.warn(sentence, stacklevel=2)

        whole = _covariance(samples, counts)
        covariance = whole[np.ix_(kept, kept)] if derived else whole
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
        result, fit = held_against(screening, covariance, result, assess_fit(covariance, n, result))
        labels = [names[j] for j in kept]

        self.mean_ = np.average(samples, axis=0, weights=counts)
        self.mixing_ = np.zeros((r, result.mixing.shape[1]))
        self.mixing_[kept] = possible_mixing(result.mixing, covariance)
        self.components_ = self.mixing_.T
        self.noise_variance_ = np.maximum(whole.diagonal() - (self.mixing_**2).sum(axis=1), 0)
        self.n_components_ = self._n_features_out = result.mixing.shape[1]
        self.status_ = result.status
        self.method_ = result.method
        self.doubts_ = result.describe_doubts(labels=labels)
        self.assessment_ = fit
        self.notes_ = (*notes, *fit.notes(labels))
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

    def inverse_transform(self, X: ArrayLike) -> Matrix:
        """The features mean + Â·sources, without noise, for each row of sources in X, (n, k)."""
        check_is_fitted(self)
        if getattr(X, "shape", ())[1:] == (
            0,
        ):  # `check_array` fails on a DataFrame that has no column
            X = np.zeros(np.shape(X))
        sources = check_array(_unmasked(X), dtype=np.float64, ensure_min_features=0)
        if sources.shape[1] != self.n_components_:
            raise ValueError(
                f"X has {sources.shape[1]} columns, but there are {self.n_components_} sources"
            )
        features: Matrix = self.mean_ + sources @ self.components_
        return features

    def score_samples(self, X: ArrayLike) -> Vector:
        """The log density of each row of X under N(mean, ÂÂᵀ + D), (n,).

        A feature that was constant in `fit` has no density, and is passed over.
        """
        covariance = self.get_covariance()
        samples = validate_data(self, _unmasked(X), dtype=np.float64, reset=False)
        varying = np.flatnonzero(covariance.diagonal() > 0)
        spread = np.sqrt(covariance.diagonal()[varying])
        correlations = covariance[np.ix_(varying, varying)] / spread / spread[:, None]
        variances, directions = np.linalg.eigh(correlations)
        variances = variances.clip(min=LEAST_VARIANCE)
        along = (samples - self.mean_)[:, varying] / spread @ directions
        log_volume = np.log(2 * np.pi * variances).sum() / 2 + np.log(spread).sum()
        densities: Vector = -(along**2 / variances).sum(axis=1) / 2 - log_volume
        return densities

    def score(
        self, X: ArrayLike, y: object = None, sample_weight: ArrayLike | None = None
    ) -> float:
        """The mean log density of the rows of X. On new rows, it can choose `n_components`."""
        densities = self.score_samples(X)
        return float(np.average(densities, weights=_weights(sample_weight, densities.size)))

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


def _weights(sample_weight: ArrayLike | None, rows: int) -> Vector:
    if sample_weight is None:
        return np.ones(rows)
    if isinstance(sample_weight, Real):
        sample_weight = np.full(rows, sample_weight)
    weights: Vector = check_array(
        _unmasked(sample_weight), dtype=np.float64, ensure_2d=False, input_name="sample_weight"
    )
    if weights.shape != (rows,):
        raise ValueError(f"sample_weight must have the shape ({rows},), not {weights.shape}")
    if (weights < 0).any():
        raise ValueError(f"sample_weight is negative in row {weights.argmin()}: {weights.min():g}")
    if not weights.any():
        raise ValueError("sample_weight is zero in every row")
    return weights


def _covariance(samples: Matrix, counts: Vector) -> Matrix:
    # Less its first value, a constant feature is exactly 0, where its mean would leave dust.
    centred = samples - samples[0]
    centred -= counts @ centred / counts.sum()
    centred *= np.sqrt(counts)[:, None]
    covariance: Matrix = centred.T @ centred / (counts.sum() - 1)
    return covariance


def _not_samples(X: Matrix, n: int) -> str | None:
    """A warning, if X looks like something else than one sample a row."""
    r = X.shape[1]
    if n == len(X) == r and np.abs(X - X.T).max() <= PRINTED * np.abs(X).max():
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
