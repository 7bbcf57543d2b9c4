"""From pictures or sounds to sources that fit the model: uncorrelated, and if asked, Gaussian."""

from dataclasses import dataclass
from functools import cache, cached_property

import numpy as np
from scipy.special import ndtri

from sgica.arrays import Matrix, Vector
from sgica.features.unmix.pictures import PICTURES
from sgica.features.unmix.sounds import LENGTH, SOUNDS
from sgica.runs.link import Medium

SIGNALS = 4  # sources beyond these are white noise
DITHER = 1e-4  # in standard deviations: it orders equal values, and cannot be seen
MAX_ROUNDS = 30
UNCORRELATED = 2e-4
SMALLEST_VARIANCE = 0.02  # of any unit-length combination of the standardised signals


@dataclass(frozen=True, eq=False)
class Signal:
    name: str
    values: Vector  # (LENGTH,): a picture row by row, or a sound


@dataclass(frozen=True)
class SourceSet:
    """What is hidden. A visitor's `own` signals take the first places."""

    medium: Medium = "pictures"
    gaussian: bool = True
    own: tuple[Signal, ...] = ()

    def signals(self) -> tuple[Signal, ...]:
        return self.own + _built_in(self.medium)[len(self.own) :]

    @cached_property
    def sources(self) -> Matrix:
        """(SIGNALS, LENGTH), each with mean 0 and variance 1."""
        return _prepared(self) if self.own else _prepared_once(self)


@cache
def _built_in(medium: Medium) -> tuple[Signal, ...]:
    makers = PICTURES if medium == "pictures" else SOUNDS
    return tuple(Signal(name, make().ravel()) for name, make in makers.items())


def _prepared(source_set: SourceSet) -> Matrix:
    Z = standardised(np.array([signal.values for signal in source_set.signals()]))
    if not source_set.gaussian:
        return uncorrelated(Z)
    Z = _first_ranking(Z)
    # Each step spoils the other a little less than the time before.
    for _ in range(MAX_ROUNDS):
        if largest_correlation(Z) < UNCORRELATED:
            break
        Z = gaussian_by_rank(uncorrelated(Z))
    return Z


_prepared_once = cache(_prepared)


def standardised(Z: Matrix) -> Matrix:
    """Each row with mean 0 and variance 1. A constant row becomes 0."""
    centred = Z - Z.mean(axis=1, keepdims=True)
    spread = centred.std(axis=1, keepdims=True)
    scaled: Matrix = centred / np.where(spread > 0, spread, 1)
    return scaled


def gaussian_by_rank(Z: Matrix) -> Matrix:
    """Give the k-th smallest value of each row the k-th quantile of a Gaussian."""
    quantiles = ndtri((np.arange(LENGTH) + 0.5) / LENGTH)
    ranked = np.empty_like(Z)
    np.put_along_axis(ranked, Z.argsort(axis=1), quantiles / quantiles.std(), axis=1)
    return ranked


def uncorrelated(Z: Matrix) -> Matrix:
    """The uncorrelated rows nearest to these standardised ones."""
    variances, directions = np.linalg.eigh(Z @ Z.T / LENGTH)
    white: Matrix = (directions / np.sqrt(variances)) @ directions.T @ Z
    return white


def too_alike(signals: tuple[Signal, ...]) -> bool:
    """Is one of them, as it is or by rank, nearly a mixture of the others?"""
    Z = standardised(np.array([signal.values for signal in signals]))
    smallest = (
        np.linalg.eigvalsh(signals @ signals.T / LENGTH)[0] for signals in (Z, _first_ranking(Z))
    )
    return any(variance < SMALLEST_VARIANCE for variance in smallest)


def _first_ranking(Z: Matrix) -> Matrix:
    return gaussian_by_rank(Z + DITHER * np.random.default_rng(0).standard_normal(Z.shape))


def largest_correlation(Z: Matrix) -> float:
    return float(np.abs(np.triu(Z @ Z.T / LENGTH, 1)).max())
