"""What Â leaves of the correlations: whether it could be noise, and if not, what it is."""

import math
from collections.abc import Iterator
from dataclasses import dataclass, replace
from typing import NamedTuple, Self

import numpy as np

from sgica.arrays import Indices, Matrix, Pair, Vector, row_bands
from sgica.solvers.scale import Scale
from sgica.solvers.sparse import Nonzeros
from sgica.wording import counted

# Pure noise has an entry that is called too large with at most this chance.
FALSE_ALARM = 0.01
# The mean square of noise may exceed σ² by this many of its own standard deviations.
ENERGY_SIGMAS = 4.0
# An iterative fit leaves errors of about this size, even in an exact matrix.
FINEST_SIGMA = 1e-7


class Band(NamedTuple):
    """Some rows of two matrices in standard units, both with a zero diagonal."""

    rows: slice
    residual: Matrix
    correlations: Matrix


def residual_bands(A: Nonzeros, covariance: Matrix, scale: Scale) -> Iterator[Band]:
    """The residual of Â, which is given in standard units."""
    for rows, explained in zip(row_bands(len(covariance)), A.gram_bands(), strict=True):
        correlations = scale.standardise_rows(covariance, rows)
        residual = correlations - explained
        np.fill_diagonal(residual[:, rows], 0)
        yield Band(rows, residual, correlations)


def as_fitted(scale: Scale) -> Scale:
    """The same scale, with room for the errors that an iterative fit leaves."""
    return replace(scale, sigma=max(scale.sigma, FINEST_SIGMA))


@dataclass(eq=False)
class Remainder:
    """A summary of a residual, made band by band. Sums run over both triangles."""

    covariance: Matrix
    scale: Scale
    largest_zero: float = 0.0  # among the entries that count as zero
    energy: float = 0.0  # the sum of squares
    whole_energy: float = 0.0  # that of the correlations

    def __post_init__(self) -> None:
        self.row_largest = np.zeros(len(self.covariance))
        self._nonzeros = 0
        self._entries: list[tuple[Indices, Indices, Vector]] = []  # rows, columns and sizes

    @classmethod
    def of(cls, A: Nonzeros, covariance: Matrix, scale: Scale) -> Self:
        remainder = cls(covariance, scale)
        for band in residual_bands(A, covariance, scale):
            remainder.add(band)
        return remainder

    def add(self, band: Band) -> None:
        sizes = np.abs(band.residual)
        self.row_largest[band.rows] = sizes.max(axis=1)
        self.energy += float(np.vdot(sizes, sizes))
        self.whole_energy += float(np.vdot(band.correlations, band.correlations))
        # The nonzeros are listed only while they are few enough to be lone entries.
        if self._nonzeros <= 2 * len(self.covariance):
            i, k = np.divmod(np.flatnonzero(sizes >= as_fitted(self.scale).c), sizes.shape[1])
            self._nonzeros += i.size
            self._entries.append((i + band.rows.start, k, sizes[i, k]))
            sizes[i, k] = 0
            self.largest_zero = max(self.largest_zero, float(sizes.max()))

    @property
    def largest(self) -> float:
        return float(self.row_largest.max())

    @property
    def is_noise(self) -> bool:
        """No entry is too large, nor are all of them together."""
        return self._could_be_noise(self.largest, self.energy, self.scale)

    def lone_entries(self) -> list[Pair]:
        """The entries that only a source on two variables explains. Empty unless all else is noise.

        Two nonzeros (i, k) and (i, l) may instead belong to one wider source. That is ruled out if
        the entry (k, l) is exactly zero, which samples can never show.
        """
        scale, r = as_fitted(self.scale), len(self.covariance)
        if self._nonzeros > 2 * r or self._could_be_noise(self.largest, self.energy, scale):
            return []
        i, k, sizes = map(np.concatenate, zip(*self._entries, strict=True))
        lone = np.ones(i.size, dtype=bool)
        for row in np.flatnonzero(np.bincount(i) > 1):
            ends = k[i == row]
            closing = self.covariance[np.ix_(ends, ends)] / scale.units[ends]
            closing = np.triu(closing / scale.units[ends, None], 1)
            if scale.sampled or (np.abs(closing) >= scale.c).any():
                lone &= (i != row) & (k != row)
        largest = max(self.largest_zero, sizes[~lone].max(initial=0))
        if not self._could_be_noise(largest, self.energy - sizes[lone] @ sizes[lone], scale):
            return []
        return [(int(a), int(b)) for a, b in zip(i[lone], k[lone], strict=True) if a < b]

    def only_lone_entries(self) -> str | None:
        """A sentence that says so, if lone entries are all that is more than noise."""
        if not (count := len(self.lone_entries())):
            return None
        return (
            f"All is explained but {counted(count, 'lone entry', 'lone entries')}. A source that "
            "reaches just two variables leaves one, which shows the product of its two weights "
            "and no more."
        )

    def _could_be_noise(self, largest: float, energy: float, scale: Scale) -> bool:
        r = len(self.covariance)
        if scale.is_exact or r == 1:
            return largest < scale.c
        # By the union bound, normal noise exceeds this anywhere with a chance under FALSE_ALARM.
        if largest > scale.sigma * math.sqrt(2 * math.log(r * (r - 1) / FALSE_ALARM)):
            return False
        # Correlated variables share their noise, so its mean square strays further.
        spread = 2 * (r + self.whole_energy) / (r * (r - 1))
        return bool(energy / (scale.sigma**2 * r * (r - 1)) <= 1 + ENERGY_SIGMAS * spread)
