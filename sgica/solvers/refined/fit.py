"""Â and the residual that it leaves. Every change passes through here, and is announced."""

from collections.abc import Iterator
from contextlib import contextmanager

import numpy as np

from sgica.arrays import Indices, Mask, Matrix, Vector, row_bands
from sgica.events import (
    ColumnRevised,
    ColumnsRefitted,
    ColumnWithdrawn,
    Deflated,
    Emitter,
    WithdrawalReason,
)
from sgica.solvers.deadline import Deadline
from sgica.solvers.refined.column import Column
from sgica.solvers.refined.cost import Cost
from sgica.solvers.scale import Scale
from sgica.solvers.sparse import Nonzeros


class Fit:
    """The state of a run. It is kept in standard units, and events give it in the data's units."""

    def __init__(self, covariance: Matrix, scale: Scale, emit: Emitter, deadline: Deadline) -> None:
        self.scale = scale
        self.emit = emit
        self.deadline = deadline
        self.residual = scale.standardise(covariance)
        self.columns: dict[int, Column] = {}
        self.cost = Cost.of(self.residual, scale.sigma)
        # This is the residual as the last revisit found it. Single precision is enough to see what
        # has changed since.
        self.revisited = self.residual.astype(np.float32)
        # A mask of the nonzeros is much quicker to search than the residual is.
        self.nonzero = np.empty(self.residual.shape, dtype=bool)
        for band in row_bands(len(covariance)):
            self.nonzero[band] = np.abs(self.residual[band]) >= scale.c
        self.nonzeros = int(np.count_nonzero(self.nonzero)) // 2
        # These are the hubs that are set aside, each with its entries. Meanwhile their rows of the
        # residual are zero, and no column of Â reaches them.
        self.aside: dict[int, Vector] = {}
        self._nonzeros_aside = 0
        self.attempts = 0
        self._next_id = 0

    @property
    def out_of_time(self) -> bool:
        return self.deadline.passed

    @property
    def exact_nonzero(self) -> Mask | None:
        """The mask of the nonzeros if the matrix is exact. With noise, small entries matter too."""
        return self.nonzero if self.scale.is_exact else None

    def update_cost(self) -> None:
        """Fit the cost to the residual again. The cleaner that is, the more a nonzero costs."""
        self.cost = Cost.of(self.residual, self.scale.sigma)

    def total(self, cost: Cost) -> float:
        """The cost of the whole residual, plus the price of Â."""
        prices = sum(rows.size * cost.price(values) for rows, values in self.columns.values())
        total = 0.0
        for band in row_bands(len(self.residual)):
            entries = self.residual[band]
            # Round-off costs nothing.
            counted = self.nonzero[band] if self.scale.is_exact else entries != 0
            total += float(cost(entries[counted]).sum())
        return total / 2 + prices

    def in_data_units(self, column: Column) -> Vector:
        return column.dense(len(self.residual)) * self.scale.units

    def estimate(self) -> Nonzeros:
        """Â, (r, k), in order of id."""
        columns = [self.columns[key] for key in sorted(self.columns)]
        numbers = np.repeat(np.arange(len(columns)), [column.rows.size for column in columns])
        rows = np.concatenate([numbers[:0], *(column.rows for column in columns)])
        values = np.concatenate([np.zeros(0), *(column.values for column in columns)])
        return Nonzeros(rows, numbers, values, (len(self.residual), len(columns)))

    def add(self, column: Column) -> None:
        key, self._next_id = self._next_id, self._next_id + 1
        self._replace(key, column)
        self.emit(Deflated, key, self.in_data_units(column), self._all_nonzeros)

    def revise(self, key: int, column: Column) -> None:
        self._replace(key, column)
        self.emit(ColumnRevised, key, self.in_data_units(column), self._all_nonzeros)

    def withdraw(self, key: int, reason: WithdrawalReason) -> None:
        self._replace(key, None)
        self.emit(ColumnWithdrawn, key, reason, self._all_nonzeros)

    def revise_together(self, columns: dict[int, Column]) -> None:
        columns = {key: new for key, new in columns.items() if new is not self.columns[key]}
        if not columns:
            return
        for key, column in columns.items():
            self._replace(key, column)
        ids = np.repeat(list(columns), [column.rows.size for column in columns.values()])
        rows, values = (np.concatenate(part) for part in zip(*columns.values(), strict=True))
        self.emit(ColumnsRefitted, ids, rows, values * self.scale.units[rows], self._all_nonzeros)

    def set_aside(self, rows: Indices) -> None:
        """Store these rows of the residual, and set them to zero."""
        self.aside = {row: self.residual[row].copy() for row in rows.tolist()}
        self._write_rows(list(self.aside), np.zeros((rows.size, len(self.residual))))
        self.update_cost()

    def bring_back(self, rows: list[int]) -> None:
        entries = np.array([self.aside.pop(row) for row in rows])
        entries[:, list(self.aside)] = 0
        self._write_rows(rows, entries)

    def points(self, i1: int, i2: int) -> tuple[Indices, Vector, Vector]:
        """K, where both rows are nonzero, and their entries there. Rows set aside take part."""
        K = np.flatnonzero(self.nonzero[i1] & self.nonzero[i2])
        x, y = self.residual[i1], self.residual[i2]
        if self.aside:
            x, y = x.copy(), y.copy()
            for row, entries in self.aside.items():
                x[row], y[row] = entries[i1], entries[i2]
            K = np.flatnonzero(np.minimum(np.abs(x), np.abs(y)) >= self.scale.c)
        return K, x[K], y[K]

    @contextmanager
    def without(self, column: Column) -> Iterator[Matrix]:
        """Add this column of Â back into the residual, for the length of a `with` block."""
        block = self.residual[column.block]
        self._write(column.block, block + column.outer())
        yield self.residual
        self._write(column.block, block)

    @property
    def _all_nonzeros(self) -> int:
        """The count that events report, which includes the rows that are set aside."""
        return self.nonzeros + self._nonzeros_aside

    def _write_rows(self, rows: list[int], entries: Matrix) -> None:
        whole = self._all_nonzeros
        self.residual[rows], self.residual[:, rows] = entries, entries.T
        nonzero = np.abs(entries) >= self.scale.c
        self.nonzero[rows], self.nonzero[:, rows] = nonzero, nonzero.T
        self.nonzeros = int(np.count_nonzero(self.nonzero)) // 2
        self._nonzeros_aside = whole - self.nonzeros

    def _replace(self, key: int, column: Column | None) -> None:
        if key in self.columns:
            old = self.columns.pop(key)
            self._shift(old, old.outer())
        if column is not None:
            self.columns[key] = column
            self._shift(column, -column.outer())

    def _shift(self, column: Column, change: Matrix) -> None:
        self._write(column.block, self.residual[column.block] + change)

    def _write(self, block: tuple[Indices, Indices], entries: Matrix) -> None:
        """Set a block I × I of the residual, and keep the mask and the count in step."""
        nonzero = np.abs(entries) >= self.scale.c
        self.nonzeros += int(np.count_nonzero(nonzero) - np.count_nonzero(self.nonzero[block])) // 2
        self.residual[block], self.nonzero[block] = entries, nonzero
