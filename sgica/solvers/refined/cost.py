"""The cost behind every decision: how many nats it takes to describe Â and the residual.

A value of probability p takes −log p nats to describe. A column is kept if it shortens the
description of the residual by more than its own takes. This is the principle of minimum description
length (Rissanen, 1978, "Modeling by shortest data description"). The model of an entry and the
prices are our own.
"""

import math
from dataclasses import dataclass

import numpy as np

from sgica.arrays import Matrix, Vector
from sgica.solvers.refined.column import Column

# It takes this many nats to say where a nonzero is, if about one entry in e³ ≈ 20 is nonzero.
ADDRESS_PRICE = 3.0
# A value is described to within this many standard errors.
VALUE_STEP = 2.5
# The share of clean entries is held between these bounds. Then an exact fit still gains something
# in a full matrix, and one stray entry cannot rule out a column in an empty matrix.
MIN_CLEAN = 0.05
MAX_CLEAN = 0.999
# An entry under this many σ cannot be told from noise.
NARROWEST_SIGNAL = 3.0
# The normal density is taken as no less than e^−FAR, because `exp` is slow when it underflows.
FAR = 100.0
# This many zeros are added to the count, so that two columns do not make a tiny matrix look full.
IMAGINED_ZEROS = 200
# This many entries are enough to estimate the mixture, however large the matrix is.
ENTRIES_READ = 100_000


@dataclass(frozen=True)
class Cost:
    """The cost of entries, under a mixture of two laws.

    A clean entry is noise, N(0, σ²). Any other belongs to columns that are not yet found, and
    follows a Cauchy law, whose heavy tails allow for any size.
    """

    sigma: float
    clean: float  # the share of clean entries
    width: float  # of the Cauchy law

    @classmethod
    def of(cls, residual: Matrix, sigma: float) -> "Cost":
        """Estimate the mixture from a residual, whose diagonal is zero."""
        rows = residual[:: math.ceil(residual.size / ENTRIES_READ)]
        sizes = np.abs(rows)
        entries = rows.size - len(rows) + IMAGINED_ZEROS
        signal = sizes[sizes > NARROWEST_SIGNAL * sigma]
        width = float(np.median(signal)) if signal.size else NARROWEST_SIGNAL * sigma
        clean = 1 - signal.size / entries
        return cls(sigma, min(max(clean, MIN_CLEAN), MAX_CLEAN), width)

    @property
    def surprise(self) -> float:
        """About how many nats more than a zero an entry costs, once it is too large to be noise.

        It is the logarithm of the ratio of the mixture's two parts at zero.
        """
        odds = self.clean / (1 - self.clean)
        return math.log(odds * math.sqrt(math.pi / 2) * self.width / self.sigma)

    def __call__(self, entries: Matrix) -> Matrix:
        """Each entry's negative log density, counted from that of a zero."""
        noise, signal = self._densities(entries)
        costs: Matrix = math.log1p(math.exp(-self.surprise)) - np.log(noise + signal)
        return costs

    def weights(self, entries: Matrix) -> Matrix:
        """Weights with which least squares lowers this cost: near 1 for noise, and near 0 beyond.

        Each is the cost's derivative, divided by entry / σ².
        """
        noise, signal = self._densities(entries)
        pull = 2 * self.sigma**2 / (self.width**2 + entries**2)
        weights: Matrix = (noise + signal * pull) / (noise + signal)
        return weights

    def price(self, values: Vector) -> float:
        """What one nonzero of a column with these values costs: its place, and then its value."""
        steps = math.sqrt(values @ values) / (VALUE_STEP * self.sigma)
        return ADDRESS_PRICE + math.log1p(steps)

    def before_and_after(self, residual: Matrix, column: Column) -> tuple[float, float]:
        """The cost of the column's block without the column, and with it, its price included."""
        block = residual[column.block]
        # The block is symmetric, so its sum counts each entry twice.
        before = float(self(block).sum()) / 2
        after = float(self(block - column.outer()).sum()) / 2
        return before, after + column.rows.size * self.price(column.values)

    def saving(self, residual: Matrix, column: Column) -> float:
        before, after = self.before_and_after(residual, column)
        return before - after

    def _densities(self, entries: Matrix) -> tuple[Matrix, Matrix]:
        """The two parts of the mixture, in units of the first one's height at zero."""
        squares = entries * entries
        noise = np.exp(np.maximum(squares * (-0.5 / self.sigma**2), -FAR))
        signal = math.exp(-self.surprise) * self.width**2 / (self.width**2 + squares)
        return noise, signal
