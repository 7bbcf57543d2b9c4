"""Â is often over 99% zero. Here it is held by its nonzeros, and multiplied at their cost."""

from collections.abc import Iterator
from dataclasses import dataclass, replace
from typing import Any, NamedTuple, Self

import numpy as np

from sgica.arrays import Indices, Mask, Matrix, Vector, row_bands

# A column needs this many nonzeros to be found. One looks like noise, and two show only a product.
MIN_IDENTIFIABLE = 3
# A sparse product is quicker only up to this share of nonzeros, and from this many entries.
DENSEST = 0.03
SMALLEST = 100_000


class Overlaps(NamedTuple):
    """Each two different columns that meet, both ways round, and how many rows they share."""

    first: Indices
    second: Indices
    shared: Vector


@dataclass(frozen=True, eq=False)
class Nonzeros:
    """Entry (rows[t], columns[t]) is values[t]. They are sorted by column, and then by row."""

    rows: Indices
    columns: Indices
    values: Vector
    shape: tuple[int, int]

    @classmethod
    def of(cls, A: Matrix | Mask, units: Vector | None = None) -> Self:
        """The nonzeros of A. With `units`, each row is divided by its unit."""
        columns, rows = np.divmod(np.flatnonzero(A.T != 0), max(len(A), 1))
        values = A[rows, columns] / (1.0 if units is None else units[rows])
        return cls(rows, columns, values, (len(A), A.shape[1]))

    def only(self, kept: Mask) -> Self:
        rows, columns, values = self.rows[kept], self.columns[kept], self.values[kept]
        return replace(self, rows=rows, columns=columns, values=values)

    def dense(self) -> Matrix:
        A = np.zeros(self.shape, order="F")
        A[self.rows, self.columns] = self.values
        return A

    def row_sums(self, terms: Vector) -> Vector:
        """The sum of `terms` in each row, given one term for each nonzero."""
        return np.bincount(self.rows, terms, self.shape[0]).astype(float)

    def column_sums(self, terms: Vector) -> Vector:
        return np.bincount(self.columns, terms, self.shape[1]).astype(float)

    def sizes(self) -> Vector:
        """How many nonzeros each column has."""
        return self.column_sums(np.ones(self.values.size))

    def spans(self) -> list[slice]:
        """Where each column's nonzeros lie."""
        ends = np.searchsorted(self.columns, np.arange(self.shape[1] + 1)).tolist()
        return list(map(slice, ends, ends[1:]))

    def gram_bands(self) -> Iterator[Matrix]:
        """AAᵀ, in the bands of `row_bands`."""
        A = self.for_products()
        is_dense = isinstance(A, np.ndarray)
        transposed = A.T if is_dense else A.T.tocsr()
        for band in row_bands(self.shape[0]):
            product = A[band] @ transposed
            yield product if is_dense else product.toarray()

    def overlaps(self) -> Overlaps:
        support = replace(self, values=np.ones(self.values.size)).for_products()
        shared = support.T @ support
        if isinstance(shared, np.ndarray):
            j, k = np.nonzero(shared)
            counts = shared[j, k]
        else:
            shared = shared.tocoo()
            j, k, counts = shared.row, shared.col, shared.data
        different = j != k
        return Overlaps(j[different], k[different], counts[different])

    def for_products(self) -> Any:
        """As an array of NumPy or of SciPy, whichever multiplies faster."""
        size = self.shape[0] * self.shape[1]
        if size < SMALLEST or self.values.size > DENSEST * size:
            return self.dense()
        return self.compressed()

    def compressed(self) -> Any:
        """As one of SciPy's sparse arrays."""
        from scipy.sparse import csr_array

        return csr_array((self.values, (self.rows, self.columns)), self.shape)
