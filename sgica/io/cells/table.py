"""The rows of data in a file, under their column names."""

from collections.abc import Callable, Sequence
from dataclasses import dataclass
from typing import Protocol

import numpy as np
import pyarrow as pa

from sgica.arrays import Indices, Mask, Matrix, row_bands
from sgica.io.errors import ReadError, quoted

MAX_VALUE = 1e100  # products of such values must not overflow


class Cells(Protocol):
    """What a grid and a table have in common."""

    @property
    def values(self) -> Matrix: ...
    @property
    def is_text(self) -> Mask: ...
    @property
    def texts(self) -> Callable[[Indices, int], pa.Array]: ...


@dataclass(frozen=True, eq=False)
class Table:
    values: Matrix  # NaN where a cell is missing or text
    is_text: Mask
    header: Sequence[str] | None  # "" for a column that it does not name
    has_labels: bool  # the first column names the rows
    text: Callable[[int, int], str]  # a cell as it was written
    texts: Callable[[Indices, int], pa.Array]  # many cells of a column, in rows that rise
    line: Callable[[int], str]  # where to find a row in the file
    place: Callable[[int, int], str]  # and a cell
    ragged: str = ""  # a complaint about rows of unequal length, which only a triangle may have
    n: int | None = None  # a sample size that is stored beside the table

    def row_labels(self) -> list[str] | None:
        return [self.text(i, 0) for i in range(len(self.values))] if self.has_labels else None

    def text_columns(self) -> Mask:
        """Those with more text than numbers."""
        mask: Mask = self.is_text.sum(axis=0) > (~np.isnan(self.values)).sum(axis=0)
        return mask

    def transposed(self) -> "Table":
        """The labels become the header. The old header only named the samples, and goes."""
        first = int(self.has_labels)
        return Table(
            self.values[:, first:].T,
            self.is_text[:, first:].T,
            header=self.row_labels(),
            has_labels=False,
            text=lambda i, j: self.text(j, i + first),
            texts=lambda rows, j: pa.array([self.text(j, i + first) for i in rows], pa.string()),
            line=lambda i: f"column {i + first} (counting from 0)",
            place=lambda i, j: self.place(j, i + first),
            ragged=self.ragged,
        )

    def numbers(self, rows: Indices, columns: Indices) -> Matrix:
        """A copy of these cells, each of which must be a finite number or missing."""
        self.check_numbers(rows, columns)
        return self.values[np.ix_(rows, columns)]

    def check_numbers(self, rows: Indices, columns: Indices) -> None:
        for band in row_bands(len(rows), len(columns)):
            self._check_band(rows[band], columns)

    def _check_band(self, rows: Indices, columns: Indices) -> None:
        block = np.ix_(rows, columns)
        values = self.values[block]
        advice = "Correct it, set missing to that text, or set columns to leave it out."
        for wrong, fault, option in (
            (self.is_text[block], f"is not a number. {advice}", "missing"),
            (np.isinf(values), "is infinite. Correct it, or leave the cell empty.", None),
            (np.abs(values) > MAX_VALUE, "is too large. Use larger units.", None),
        ):
            if wrong.any():
                i, j = np.unravel_index(wrong.argmax(), wrong.shape)
                cell = int(rows[i]), int(columns[j])
                raise ReadError(
                    f"At {self.place(*cell)}, {quoted(self.text(*cell))} {fault}", option
                )
