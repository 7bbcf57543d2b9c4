"""A sparse column, so that work on it never touches the rows where it is zero."""

from typing import NamedTuple

import numpy as np

from sgica.arrays import Indices, Matrix, Vector
from sgica.solvers.sparse import MIN_IDENTIFIABLE

# A value is significant beyond this many standard errors. Noise gets there in one row of about 400.
SIGNIFICANT = 3.0


class Column(NamedTuple):
    """The nonzeros of a column, in standardised units."""

    rows: Indices  # ascending
    values: Vector

    @property
    def block(self) -> tuple[Indices, Indices]:
        """The index that picks the block I × I out of a matrix, where I is the support."""
        return self.rows[:, None], self.rows

    def outer(self) -> Matrix:
        """aaᵀ on I × I, without its diagonal."""
        product = self.values[:, None] * self.values
        product.flat[:: self.rows.size + 1] = 0
        return product

    def dense(self, r: int) -> Vector:
        column = np.zeros(r)
        column[self.rows] = self.values
        return column


def significant_columns(rows: Indices, A: Matrix, sigma: float) -> list[Column]:
    """The columns of A, which lies on `rows`, without the entries and columns that are noise."""
    kept = [(np.abs(a) > SIGNIFICANT * sigma, a) for a in A.T]
    return [Column(rows[keep], a[keep]) for keep, a in kept if keep.sum() >= MIN_IDENTIFIABLE]
