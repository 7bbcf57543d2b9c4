"""Following a run beside the truth: which sources Â holds, and what else is in the residual."""

from collections.abc import Mapping
from copy import copy
from itertools import islice

import numpy as np
from numpy.typing import ArrayLike

from sgica.arrays import Indices, Mask, Matrix, Vector
from sgica.scoring.score import FOUND_WITHIN, errors_from_products

ROUND_OFF = 1e-12  # of the largest entry of AAᵀ


class Ledger:
    """Off its diagonal the residual is a sum of three parts.

    They are the sources that Â does not hold, the sampling error Σ̄ − Σ, and the leftover:
    the blocks of the sources that Â does hold, less ÂÂᵀ. What correlated sources or noise add to
    AAᵀ counts with the sampling error.
    """

    def __init__(self, covariance: Matrix, A: Matrix, noise_variance: ArrayLike | None) -> None:
        self.covariance, self.A = covariance, A
        self._norms, signal = (A**2).sum(axis=0), (A**2).sum(axis=1)
        self._round_off = ROUND_OFF * float(signal.max())
        D = covariance.diagonal() - signal if noise_variance is None else noise_variance
        self.noisy: Mask = np.broadcast_to(np.abs(D) > self._round_off, len(A))
        self.columns: dict[int, Vector] = {}
        self._sources: dict[int, int] = {}  # of the columns that are close to one

    def follow(self, changes: Mapping[int, Vector | None]) -> None:
        for key, column in changes.items():
            self.columns.pop(key, None)
            self._sources.pop(key, None)
            if column is not None:
                self.columns[key] = column
                if (errors := self.errors_of(column)).min() < FOUND_WITHIN:
                    self._sources[key] = int(errors.argmin())

    def with_first(self, count: int) -> "Ledger":
        """As it was before the columns that came after these."""
        if count == len(self.columns):
            return self
        earlier = copy(self)
        earlier.columns = dict(islice(self.columns.items(), count))
        earlier._sources = {key: j for key, j in self._sources.items() if key in earlier.columns}
        return earlier

    def remaining(self) -> Mask:
        remaining = np.ones(self.A.shape[1], dtype=bool)
        remaining[list(self._sources.values())] = False
        return remaining

    def errors_of(self, column: Vector | None) -> Vector:
        """A column's relative error against each column of A, read from its nonzero rows alone."""
        if column is None:
            return np.full(self._norms.size, np.inf)
        rows = np.flatnonzero(column)
        products = column @ self.A if rows.size > column.size / 4 else column[rows] @ self.A[rows]
        return errors_from_products(products, column @ column, self._norms)

    def residual(self, rows: Indices, columns: Indices) -> Matrix:
        return self.covariance[rows[:, None], columns] - self._subtracted(rows, columns)

    def largest_errors(self, rows: Indices, columns: Indices) -> tuple[float, float]:
        """The sampling error and the leftover of greatest size in a block, off the diagonal."""
        reaching = np.count_nonzero(self.A[rows], axis=0) > 0
        sampling = self.covariance[rows[:, None], columns] - self._added(reaching, rows, columns)
        held = reaching & ~self.remaining()
        leftover = self._added(held, rows, columns) - self._subtracted(rows, columns)
        off_diagonal = np.not_equal.outer(rows, columns)
        return self._largest(sampling[off_diagonal]), self._largest(leftover[off_diagonal])

    def _added(self, sources: Mask, rows: Indices, columns: Indices) -> Matrix:
        return self.A[rows][:, sources] @ self.A[np.ix_(columns, np.flatnonzero(sources))].T

    def _subtracted(self, rows: Indices, columns: Indices) -> Matrix:
        block, listed = np.zeros((rows.size, columns.size)), rows.tolist()
        for column in self.columns.values():
            if any(map(column.item, listed)):
                block += column[rows, None] * column[columns]
        return block

    def _largest(self, errors: Vector) -> float:
        largest = float(errors[np.abs(errors).argmax()])
        return largest if abs(largest) > self._round_off else 0.0
