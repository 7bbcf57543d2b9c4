"""Â and the residual that it leaves. Every change passes through here, and is announced."""

from collections.abc import Iterator
from contextlib import contextmanager

import numpy as np

from sgica.arrays import Matrix, Vector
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


class Fit:
    """The state of a run, in standardised units. Events leave it in the data's units."""

    def __init__(self, covariance: Matrix, scale: Scale, emit: Emitter, deadline: Deadline) -> None:
        self.scale = scale
        self.emit = emit
        self.deadline = deadline
        self.residual = scale.standardise(covariance)
        self.columns: dict[int, Column] = {}
        self.cost = Cost.of(self.residual, scale.sigma)
        self.revisited = self.residual.copy()  # the residual when the last revisit began
        self.nonzeros = self._count(self.residual)
        self.attempts = 0
        self._next_id = 0

    @property
    def out_of_time(self) -> bool:
        return self.deadline.passed

    def update_cost(self) -> None:
        """A cleaner residual makes a zero likelier, and so a misfit dearer."""
        self.cost = Cost.of(self.residual, self.scale.sigma)

    def total(self, cost: Cost) -> float:
        """The cost of the whole residual, plus the price of Â."""
        prices = sum(rows.size * cost.price(values) for rows, values in self.columns.values())
        return float(cost(self.residual[self.residual != 0]).sum()) / 2 + prices

    def in_data_units(self, column: Column) -> Vector:
        return column.dense(len(self.residual)) * self.scale.units

    def mixing(self) -> Matrix:
        """Â in the data's units, (r, k), in order of id."""
        columns = [self.in_data_units(self.columns[key]) for key in sorted(self.columns)]
        return np.reshape(columns, (len(columns), len(self.residual))).T

    def add(self, column: Column) -> None:
        key, self._next_id = self._next_id, self._next_id + 1
        self._replace(key, column)
        self.emit(Deflated, key, self.in_data_units(column), self.nonzeros)

    def revise(self, key: int, column: Column) -> None:
        self._replace(key, column)
        self.emit(ColumnRevised, key, self.in_data_units(column), self.nonzeros)

    def withdraw(self, key: int, reason: WithdrawalReason) -> None:
        self._replace(key, None)
        self.emit(ColumnWithdrawn, key, reason, self.nonzeros)

    def revise_together(self, columns: dict[int, Column]) -> None:
        columns = {key: new for key, new in columns.items() if new is not self.columns[key]}
        if not columns:
            return
        for key, column in columns.items():
            self._replace(key, column)
        ids = np.repeat(list(columns), [column.rows.size for column in columns.values()])
        rows, values = (np.concatenate(part) for part in zip(*columns.values(), strict=True))
        self.emit(ColumnsRefitted, ids, rows, values * self.scale.units[rows], self.nonzeros)

    @contextmanager
    def without(self, column: Column) -> Iterator[Matrix]:
        """Lend the residual as it would be without this column of Â."""
        block = self.residual[column.block]
        self.residual[column.block] = block + column.outer()
        yield self.residual
        self.residual[column.block] = block

    def _replace(self, key: int, column: Column | None) -> None:
        if key in self.columns:
            old = self.columns.pop(key)
            self._shift(old, old.outer())
        if column is not None:
            self.columns[key] = column
            self._shift(column, -column.outer())

    def _shift(self, column: Column, change: Matrix) -> None:
        before = self.residual[column.block]
        self.residual[column.block] = after = before + change
        self.nonzeros += self._count(after) - self._count(before)

    def _count(self, block: Matrix) -> int:
        return int(np.count_nonzero(np.abs(block) >= self.scale.c)) // 2
