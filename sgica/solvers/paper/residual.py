"""The matrix that deflation works on, with the bookkeeping that keeps an attempt cheap."""

import numpy as np

from sgica.arrays import Indices, Matrix, Pair, Vector
from sgica.solvers.paper.thresholds import Thresholds


class Residual:
    """Σ̄ minus the accepted columns' outer products. It overwrites the matrix that it is given."""

    def __init__(self, covariance: Matrix, thresholds: Thresholds) -> None:
        self.matrix = covariance
        self._thresholds = thresholds
        self._clear_round_off(self.matrix)
        # With a count for each row, a random nonzero is found by reading one row, not all.
        self._row_counts = self._count_rows(self.matrix)

    @property
    def nonzeros(self) -> int:
        """The number of nonzero entries above the diagonal."""
        return int(self._row_counts.sum()) // 2

    def random_pair(self, rng: np.random.Generator) -> Pair:
        """Draw uniformly from the nonzero entries off the diagonal."""
        totals = self._row_counts.cumsum()
        ticket = rng.integers(totals[-1])
        i1 = int(np.searchsorted(totals, ticket, side="right"))
        partners = np.flatnonzero(np.abs(self.matrix[i1]) >= self._thresholds.c)
        return i1, int(partners[partners != i1][ticket - totals[i1]])

    def sparser_test(self, column: Vector) -> tuple[Indices, int, int]:
        """Return â's support I, and the nonzeros of I × I before and after taking ââᵀ away."""
        # With samples â has no exact zeros. Row i is in I if ââᵀ reaches c somewhere on it.
        I = np.flatnonzero(np.abs(column) * np.abs(column).max() >= self._thresholds.c)
        block = self.matrix[np.ix_(I, I)]
        before = self._count_rows(block).sum()
        after = self._count_rows(block - np.outer(column[I], column[I])).sum()
        return I, int(before) // 2, int(after) // 2

    def subtract(self, column: Vector) -> None:
        """Take ââᵀ away, whole: not only on I × I."""
        rows = np.flatnonzero(column)
        if rows.size == column.size:
            self.matrix -= np.outer(column, column)
            self._row_counts = self._count_rows(self.matrix)
            return
        where = np.ix_(rows, rows)
        block = self.matrix[where]
        self._row_counts[rows] -= self._count_rows(block)
        block -= np.outer(column[rows], column[rows])
        self._clear_round_off(block)
        self._row_counts[rows] += self._count_rows(block)
        self.matrix[where] = block

    def _count_rows(self, block: Matrix) -> Indices:
        nonzero = np.abs(block) >= self._thresholds.c
        np.fill_diagonal(nonzero, False)
        counts: Indices = nonzero.sum(axis=1)
        return counts

    def _clear_round_off(self, block: Matrix) -> None:
        """Keep exact zeros exact, so that later medians are exactly zero outside a support."""
        block *= np.abs(block) >= self._thresholds.round_off
