"""A file's cells, each read as a number, as text or as missing, before any has a meaning."""

from collections.abc import Iterable, Iterator
from dataclasses import dataclass
from typing import TypeAlias

import numpy as np
import pyarrow as pa
import pyarrow.compute as pc

from sgica.arrays import Indices, Mask, Matrix
from sgica.io import limits
from sgica.io.cells import numbers
from sgica.io.options import ReadOptions

Row: TypeAlias = tuple[int, list[str]]  # a line number, from 1 as in an editor, and its cells

CELLS_IN_A_BATCH = 50_000  # only this many are ever Python strings at once
SPARE_COLUMNS = 100  # room for ids and text beside the most variables allowed


@dataclass(frozen=True, eq=False)
class Grid:
    """The rows that are not empty, padded to one width."""

    values: Matrix  # NaN where there is no number
    is_text: Mask
    is_filled: Mask  # "NA" fills a cell, though it is neither text nor a number
    lines: Indices
    lengths: Indices  # how many cells each row came with
    cells: pa.ChunkedArray  # a list of strings for each row
    delimiter: str | None  # None for a sheet

    def text(self, row: int, column: int) -> str:
        if not 0 <= column < self.lengths[row]:
            return ""
        return str(self.cells[int(row)][int(column)].as_py()).strip()

    def line(self, row: int) -> str:
        return f"{'line' if self.delimiter else 'row'} {self.lines[row]}"


def make_grid(
    rows: Iterable[Row], delimiter: str | None, options: ReadOptions, notes: list[str]
) -> Grid:
    lines: list[Indices] = [np.empty(0, np.intp)]
    batches = []
    for batch in _batches(rows, check_width=not (options.transpose or options.columns)):
        lines.append(np.array([line for line, _ in batch]))
        batches.append(pa.array([cells for _, cells in batch], pa.list_(pa.string())))
    cells = pa.chunked_array(batches, pa.list_(pa.string()))
    lengths = np.asarray(pc.list_value_length(cells), dtype=np.intp)
    decimal = options.decimal or numbers.choose_decimal(map(_flat, batches), delimiter, notes)

    shape = len(lengths), lengths.max(initial=0)
    values, is_text, is_filled = (
        np.full(shape, np.nan),
        np.zeros(shape, bool),
        np.zeros(shape, bool),
    )
    start = 0
    for chunk in batches:
        part, flat = slice(start, start + len(chunk)), _flat(chunk)
        inside = np.arange(shape[1]) < lengths[part, None]
        values[part][inside], is_text[part][inside] = numbers.parse(flat, decimal, options.missing)
        is_filled[part][inside] = np.asarray(pc.not_equal(flat, ""))
        start = part.stop
    return Grid(values, is_text, is_filled, np.concatenate(lines), lengths, cells, delimiter)


def _flat(batch: pa.Array) -> pa.Array:
    return pc.utf8_trim_whitespace(batch.flatten())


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
