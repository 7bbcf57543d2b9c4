"""Three ways to break the model: other entries in A, correlated sources and correlated noise."""

from collections.abc import Callable
from numbers import Real
from typing import NamedTuple, Self

import numpy as np

from sgica.arrays import Indices, Matrix, Vector

# Each reshapes the same Gaussian draws, and leaves the zeros where they are.
ENTRIES: dict[str, Callable[[Matrix], Matrix]] = {
    "gaussian": lambda A: A,
    "sign": np.sign,
    "positive": np.abs,
}
NEGLIGIBLE = 1e-100  # Smaller powers of ρ are set to 0, since arithmetic near underflow is slow.


def checked_entries(entries: object) -> str:
    if not isinstance(entries, str) or entries not in ENTRIES:
        raise ValueError(f"entries must be one of {', '.join(ENTRIES)}, not {entries!r}")
    return entries


class Correlations(NamedTuple):
    """The model has neither. With them, Σ = AAᵀ + D + `source_term` + `noise_term`."""

    sources: float = 0.0  # ρ between every two sources
    noise: float = 0.0  # The noise of sensors i and k has the correlation ρ^|i − k|.

    @classmethod
    def checked(cls, sources: object, noise: object) -> Self:
        return cls(_checked("source_correlation", sources), _checked("noise_correlation", noise))

    @property
    def names(self) -> list[str]:
        """What a sentence calls those that are not zero."""
        named = {"correlated sources": self.sources, "correlated noise": self.noise}
        return [name for name, rho in named.items() if rho]

    def source_term(self, A: Matrix) -> Matrix:
        """ρ A(11ᵀ − I)Aᵀ: the products of two different sources' weights."""
        totals = A.sum(axis=1)
        term: Matrix = self.sources * (np.outer(totals, totals) - A @ A.T)
        return term

    def source_variance(self, A: Matrix) -> Vector:
        """The variance that the sources give each sensor."""
        own = (A**2).sum(axis=1)
        variance: Vector = own + self.sources * (A.sum(axis=1) ** 2 - own)
        return variance

    def noise_term(self, sigma: Vector) -> Matrix:
        """The noise's covariance, without its diagonal D."""
        term: Matrix = np.outer(sigma, sigma) * self._powers(np.arange(sigma.size))
        np.fill_diagonal(term, 0)
        return term

    def source_factor(self, A: Matrix) -> Matrix:
        """A times the symmetric root of (1 − ρ)I + ρ11ᵀ, which takes uncorrelated draws."""
        if not self.sources:
            return A
        s, own = A.shape[1], np.sqrt(1 - self.sources)
        common = (np.sqrt(1 + (s - 1) * self.sources) - own) / s
        factor: Matrix = own * A + common * A.sum(axis=1, keepdims=True)
        return factor

    def noise_factor(self, sigma: Vector) -> Matrix:
        """N with NNᵀ the noise's covariance, and a column for each sensor that has noise.

        The noise is an AR(1) process along the sensors: each adds its own part to the last one's.
        """
        noisy = np.flatnonzero(sigma > 0)
        if not self.noise:
            return np.diag(sigma)[:, noisy]
        own_parts = np.sqrt(1 - self.noise ** (2 * np.diff(noisy, prepend=-np.inf)))
        factor = np.zeros((sigma.size, noisy.size))
        factor[noisy] = sigma[noisy, None] * np.tril(self._powers(noisy)) * own_parts
        return factor

    def _powers(self, sensors: Indices) -> Matrix:
        by_distance = self.noise ** np.arange(sensors.max(initial=0) + 1)
        by_distance[by_distance < NEGLIGIBLE] = 0
        powers: Matrix = by_distance[np.abs(sensors[:, None] - sensors)]
        return powers


UNCORRELATED = Correlations()


def _checked(name: str, rho: object) -> float:
    if not isinstance(rho, Real) or isinstance(rho, bool) or not 0 <= float(rho) < 1:
        raise ValueError(f"{name} must be a number from 0 to below 1, not {rho!r}")
    return float(rho)
