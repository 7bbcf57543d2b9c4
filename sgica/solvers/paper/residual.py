"""The matrix that deflation works on, with the bookkeeping that keeps an attempt cheap.

It does three things from the paper's "Deflation", in Section 4: pick a nonzero entry, test whether
a column leaves its block sparser, and subtract the column.
"""

import numpy as np

from sgica.arrays import Indices, Mask, Matrix, Pair, Vector, row_bands
from sgica.solvers.paper.thresholds import Thresholds


class Residual:
    """Σ̄ minus the accepted columns' outer products. It overwrites the matrix that it is given."""

    def __init__(self, covariance: Matrix, thresholds: Thresholds) -> None:
        self.matrix = covariance
        self._thresholds = thresholds
        # With a count for each row, a random nonzero is found by reading one row, not all.
        self._row_counts = np.empty(len(covariance), dtype=np.intp)
        for band in row_bands(len(covariance)):
            self._recount(band, clear=True)
        self._totals = self._row_counts.cumsum()

    @property
    def c(self) -> float:
        return self._thresholds.c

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
        before, after = (np.count_nonzero(self._nonzero(each)) for each in self.blocks(column, I))
        return I, int(before) // 2, int(after) // 2

    def blocks(self, column: Vector, I: Indices) -> tuple[Matrix, Matrix]:
        """The block I × I, before and after taking ââᵀ away."""
        block = self.matrix[I[:, None], I]
        return block, block - np.outer(column[I], column[I])

    def subtract(self, column: Vector) -> None:
        """Take ââᵀ away, whole: not only on I × I."""
        rows = np.flatnonzero(column)
        if 2 * rows.size > column.size:
            self._subtract_dense(column)
        else:
            self._subtract_block(rows, column[rows])
        self._totals = self._row_counts.cumsum()

    def _subtract_block(self, rows: Indices, values: Vector) -> None:
        block = self.matrix[rows[:, None], rows]
        self._row_counts[rows] -= self._nonzero(block).sum(axis=1)
        block -= np.outer(values, values)
        self._clear_round_off(block)
        self._row_counts[rows] += self._nonzero(block).sum(axis=1)
        self.matrix[rows[:, None], rows] = block

    def _subtract_dense(self, column: Vector) -> None:
        """Subtract a column that reaches most rows.

        Picking out so large a block is slow. So change every row, and put the few others back.
        """
        others = np.flatnonzero(column == 0)
        untouched = self.matrix[others]
        for band in row_bands(column.size):
            self.matrix[band] -= np.outer(column[band], column)
            # A column without a single zero has left no exact zeros to keep.
            self._recount(band, clear=others.size > 0)
        self.matrix[others] = untouched
        self.matrix[:, others] = untouched.T

    def _recount(self, band: slice, *, clear: bool) -> None:
        rows = self.matrix[band]
        if clear:
            self._clear_round_off(rows)
        nonzero = np.abs(rows) >= self._thresholds.c
        np.fill_diagonal(nonzero[:, band], False)
        self._row_counts[band] = nonzero.sum(axis=1, dtype=np.int32)

    def _nonzero(self, block: Matrix) -> Mask:
        """Which entries off the diagonal reach c."""
        nonzero = np.abs(block) >= self._thresholds.c
        nonzero.flat[:: len(block) + 1] = False
        return nonzero

    def _clear_round_off(self, block: Matrix) -> None:
        """Keep exact zeros exact, so that later medians are exactly zero outside a support."""
        block *= np.abs(block) >= self._thresholds.round_off
