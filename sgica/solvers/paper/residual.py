"""The matrix that deflation works on, with the bookkeeping that keeps an attempt cheap."""

import numpy as np

from sgica.arrays import Indices, Mask, Matrix, Pair, Vector
from sgica.solvers.paper.thresholds import Thresholds


class Residual:
    """Σ̄ minus the accepted columns' outer products. It overwrites the matrix that it is given."""

    def __init__(self, covariance: Matrix, thresholds: Thresholds) -> None:
        self.matrix = covariance
        self._thresholds = thresholds
        self._clear_round_off(self.matrix)
        # With a count for each row, a random nonzero is found by reading one row, not all.
        self._row_counts = self._count_rows(self.matrix)
        self._totals = self._row_counts.cumsum()

    @property
    def nonzeros(self) -> int:
        """The number of nonzero entries above the diagonal."""
        return int(self._totals[-1]) // 2

    def random_pair(self, rng: np.random.Generator) -> Pair:
        """Draw uniformly from the nonzero entries off the diagonal."""
        ticket = rng.integers(int(self._totals[-1]))
        i1 = int(self._totals.searchsorted(ticket, side="right"))
        partners = np.abs(self.matrix[i1]) >= self._thresholds.c
        partners[i1] = False
        return i1, int(partners.nonzero()[0][ticket - self._totals[i1]])

    def sparser_test(self, column: Vector) -> tuple[Indices, int, int]:
        """Return â's support I, and the nonzeros of I × I before and after taking ââᵀ away."""
        # With samples â has no exact zeros. Row i is in I if ââᵀ reaches c somewhere on it.
        sizes = np.abs(column)
        (I,) = (sizes * sizes.max() >= self._thresholds.c).nonzero()
        block = self.matrix[I[:, None], I]
        before = np.count_nonzero(self._nonzero(block))
        after = np.count_nonzero(self._nonzero(block - np.outer(column[I], column[I])))
        return I, int(before) // 2, int(after) // 2

    def subtract(self, column: Vector) -> None:
        """Take ââᵀ away, whole: not only on I × I."""
        rows = np.flatnonzero(column)
        if rows.size == column.size:
            self.matrix -= np.outer(column, column)
            self._row_counts = self._count_rows(self.matrix)
        else:
            block = self.matrix[rows[:, None], rows]
            self._row_counts[rows] -= self._count_rows(block)
            block -= np.outer(column[rows], column[rows])
            self._clear_round_off(block)
            self._row_counts[rows] += self._count_rows(block)
            self.matrix[rows[:, None], rows] = block
        self._totals = self._row_counts.cumsum()

    def _count_rows(self, block: Matrix) -> Indices:
        counts: Indices = self._nonzero(block).sum(axis=1)
        return counts

    def _nonzero(self, block: Matrix) -> Mask:
        """Which entries off the diagonal reach c."""
        nonzero = np.abs(block) >= self._thresholds.c
        nonzero.flat[:: len(block) + 1] = False
        return nonzero

    def _clear_round_off(self, block: Matrix) -> None:
        """Keep exact zeros exact, so that later medians are exactly zero outside a support."""
        block *= np.abs(block) >= self._thresholds.round_off
