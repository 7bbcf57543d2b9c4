"""The one yardstick of every decision: how many nats it takes to describe Â and the residual."""

import math
from dataclasses import dataclass

import numpy as np

from sgica.arrays import Matrix, Vector
from sgica.solvers.refined.column import Column

ADDRESS_PRICE = 3.0  # saying where a nonzero is, when about one entry in e³ ≈ 20 is one
VALUE_STEP = 2.5  # a value need not be written more finely than this many standard errors
MIN_CLEAN = 0.05  # even in a full matrix, an exact fit must count for something
MAX_CLEAN = 0.999  # even in an empty matrix, one stray entry must not veto a column
NARROWEST_SIGNAL = 3.0  # in σ: anything narrower could not be told from noise
FAR = 100.0  # beyond z²/2 = 100 the normal density is nothing, and exp is slow to underflow
IMAGINED_ZEROS = 200  # in a tiny matrix, one or two columns must not pass for a crowd
ENTRIES_READ = 100_000  # enough to see two proportions, however large the matrix


@dataclass(frozen=True)
class Cost:
    """An entry is noise, N(0, σ²), or else belongs to columns not yet found: Cauchy(width)."""

    sigma: float
    clean: float  # the chance that it is noise
    width: float

    @classmethod
    def of(cls, residual: Matrix, sigma: float) -> "Cost":
        """Read the mixture off a residual, whose diagonal is zero."""
        rows = residual[:: math.ceil(residual.size / ENTRIES_READ)]
        sizes = np.abs(rows)
        entries = rows.size - len(rows) + IMAGINED_ZEROS
        signal = sizes[sizes > NARROWEST_SIGNAL * sigma]
        width = float(np.median(signal)) if signal.size else NARROWEST_SIGNAL * sigma
        clean = 1 - signal.size / entries
        return cls(sigma, min(max(clean, MIN_CLEAN), MAX_CLEAN), width)

    @property
    def surprise(self) -> float:
        """What a small entry costs more than a zero, if it is not noise."""
        odds = self.clean / (1 - self.clean)
        return math.log(odds * math.sqrt(math.pi / 2) * self.width / self.sigma)

    def __call__(self, entries: Matrix) -> Matrix:
        """Each entry's negative log density, counted from that of a zero."""
        noise, signal = self._densities(entries)
        costs: Matrix = math.log1p(math.exp(-self.surprise)) - np.log(noise + signal)
        return costs

    def weights(self, entries: Matrix) -> Matrix:
        """How far least squares should trust each entry: the cost's slope over entry / σ²."""
        noise, signal = self._densities(entries)
        pull = 2 * self.sigma**2 / (self.width**2 + entries**2)
        weights: Matrix = (noise + signal * pull) / (noise + signal)
        return weights

    def price(self, values: Vector) -> float:
        """What one nonzero of a column with these values costs."""
        steps = math.sqrt(values @ values) / (VALUE_STEP * self.sigma)
        return ADDRESS_PRICE + math.log1p(steps)

    def before_and_after(self, residual: Matrix, column: Column) -> tuple[float, float]:
        """The cost of the column's block, and that of what it leaves there plus its price."""
        block = residual[column.block]
        before = float(self(block).sum()) / 2
        after = float(self(block - column.outer()).sum()) / 2
        return before, after + column.rows.size * self.price(column.values)

    def saving(self, residual: Matrix, column: Column) -> float:
        before, after = self.before_and_after(residual, column)
        return before - after

    def _densities(self, entries: Matrix) -> tuple[Matrix, Matrix]:
        squares = entries * entries
        noise = np.exp(np.maximum(squares * (-0.5 / self.sigma**2), -FAR))
        signal = math.exp(-self.surprise) * self.width**2 / (self.width**2 + squares)
        return noise, signal
