"""A file's cells, each read as a number, as text or as missing, before any has a meaning."""

from bisect import bisect_right
from collections.abc import Iterable, Iterator, Sequence
from dataclasses import dataclass
from functools import cached_property
from itertools import accumulate
from typing import TypeAlias

import numpy as np
import pyarrow as pa
import pyarrow.compute as pc

from sgica.arrays import Indices, Mask, Matrix
from sgica.io import limits
from sgica.io.cells import numbers, thousands
from sgica.io.options import ReadOptions

Row: TypeAlias = tuple[int, list[str]]  # a line number, from 1 as in an editor, and its cells

CELLS_IN_A_BATCH = 50_000  # only this many are ever Python strings at once
SHORT_CELL_BYTES = 7  # on average, in Arrow
ROWS_SEARCHED = 200  # a title or a footnote is no longer than this
SPARE_COLUMNS = 100  # room for ids and text beside the most variables allowed


@dataclass(frozen=True, eq=False)
class Grid:
    """The rows that are not empty, padded to one width."""

    values: Matrix  # NaN where there is no number
    is_text: Mask
    is_filled: Mask  # "NA" fills a cell, though it is neither text nor a number
    lines: Indices
    lengths: Indices  # how many cells each row came with
    batches: Sequence[pa.ListArray]  # a list of strings for each row
    delimiter: str | None  # None for a sheet
    decimal: str
    comments: Sequence[str] = ()  # lines that were no rows

    def text(self, row: int, column: int) -> str:
        if not 0 <= column < self.lengths[row]:
            return ""
        return str(self._cells(row)[int(column)].as_py()).strip()

    def texts(self, rows: Indices, column: int) -> pa.Array:
        """Many cells of one column, in rows that rise."""
        parts = [pa.array([], pa.string())]
        homes = np.searchsorted(self._first_rows, rows, side="right") - 1
        for home in np.unique(homes).tolist():
            chunk, some = self.batches[home], rows[homes == home]
            places = np.asarray(chunk.offsets)[some - self._first_rows[home]] + column
            cells = chunk.values.take(pa.array(places, mask=column >= self.lengths[some]))
            parts.append(cells.cast(pa.string()))
        return pc.utf8_trim_whitespace(pa.concat_arrays(parts).fill_null(""))

    def row(self, row: int) -> list[str]:
        return [text.strip() for text in self._cells(row).as_py()]

    def line(self, row: int) -> str:
        return f"{'line' if self.delimiter else 'row'} {self.lines[row]}"

    def _cells(self, row: int) -> pa.ListScalar:
        row = int(row) % len(self.lines)
        home = bisect_right(self._first_rows, row) - 1
        return self.batches[home][row - self._first_rows[home]]

    @cached_property
    def _first_rows(self) -> list[int]:
        return [0, *accumulate(map(len, self.batches))]


def make_grid(
    rows: Iterable[Row],
    delimiter: str | None,
    options: ReadOptions,
    notes: list[str],
    comments: Sequence[str] = (),
) -> Grid:
    lines: list[Indices] = [np.empty(0, np.intp)]
    lengths_by_batch: list[Indices] = [np.empty(0, np.intp)]
    batches = []
    for batch in _batches(rows, check_width=not (options.transpose or options.columns)):
        lines.append(np.array([line for line, _ in batch]))
        lengths_by_batch.append(np.array([len(cells) for _, cells in batch]))
        batches.append(_packed([cells for _, cells in batch]))
    lengths = np.concatenate(lengths_by_batch)

    def grid_with(decimal: str) -> Grid:
        parsed = _parse(batches, lengths, decimal, options)
        return Grid(*parsed, np.concatenate(lines), lengths, batches, delimiter, decimal, comments)

    if options.decimal:
        return grid_with(options.decimal)
    decimal, doubtful = numbers.evident_decimal(map(_flat, batches))
    if doubtful:
        as_fractions = grid_with("," if "," in doubtful else ".")
        decimal = thousands.choose_decimal(as_fractions, doubtful, delimiter, notes)
        return as_fractions if decimal == as_fractions.decimal else grid_with(decimal)
    return grid_with(decimal or ("," if delimiter == ";" else "."))


def _packed(rows: list[list[str]]) -> pa.ListArray:
    """Arrow spends four bytes on where each string begins. Short ones repeat, and need only one."""
    batch = pa.array(rows, pa.list_(pa.string()))
    cells = batch.values
    if cells.nbytes > SHORT_CELL_BYTES * len(cells):
        return batch
    coded = cells.dictionary_encode()
    if len(coded.dictionary) > np.iinfo(np.uint8).max:
        return batch
    return pa.ListArray.from_arrays(
        batch.offsets, coded.cast(pa.dictionary(pa.uint8(), pa.string()))
    )


def _parse(
    batches: Sequence[pa.Array], lengths: Indices, decimal: str, options: ReadOptions
) -> tuple[Matrix, Mask, Mask]:
    shape = len(lengths), lengths.max(initial=0)
    values = np.full(shape, np.nan)
    is_text, is_filled = np.zeros(shape, bool), np.zeros(shape, bool)
    start = 0
    for chunk in batches:
        part, flat = slice(start, start + len(chunk)), _flat(chunk)
        inside = np.arange(shape[1]) < lengths[part, None]
        values[part][inside], is_text[part][inside] = numbers.parse(flat, decimal, options)
        is_filled[part][inside] = np.asarray(pc.not_equal(flat, ""))
        start = part.stop
    return values, is_text, is_filled


def _flat(batch: pa.Array) -> pa.Array:
    return pc.utf8_trim_whitespace(batch.flatten().cast(pa.string()))


def _batches(rows: Iterable[Row], *, check_width: bool) -> Iterator[list[Row]]:
    batch: list[Row] = []
    height = width = 0
    for line, cells in rows:
        if not any(map(str.strip, cells)):
            continue
        if len(cells) > width and check_width:
            limits.check_variables(len(cells) - cells.count(""), SPARE_COLUMNS)
        height, width = height + 1, max(width, len(cells))
        limits.check_cells(height, width)
        batch.append((line, cells))
        if len(batch) * width >= CELLS_IN_A_BATCH:
            yield batch
            batch = []
    if batch:
        yield batch
