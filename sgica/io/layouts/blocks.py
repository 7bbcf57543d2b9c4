"""A matrix that Stata, R or pandas printed, in blocks of as many columns as fit on a line.

         |    a     b
    -----+-----------
       a | 1.00
       b | 0.82  1.00
       c | 0.77  0.73

         |    c
    -----+-----
       c | 1.00

Headers are often cut short, so the rows give the names, and the columns count by their place.
"""

import re
from collections.abc import Iterator
from typing import NamedTuple

import numpy as np

from sgica.arrays import Indices, Matrix
from sgica.io import limits
from sgica.io.cells.bounds import note_rows
from sgica.io.cells.grid import ROWS_SEARCHED, Grid
from sgica.io.cells.index import is_symmetric
from sgica.io.errors import ReadError
from sgica.io.layouts.found import Found, smallest_count
from sgica.io.layouts.triangle import below_diagonal
from sgica.io.options import ReadOptions

DECORATION = re.compile(r"\||\\|##|#>|[-+]{3,}")
MAX_BLOCK_ROWS = 3 * limits.MAX_VARIABLES  # pwcorr adds a row of p-values and one of counts
ROWS_TO_HEADER = 3


class Block(NamedTuple):
    rows: Indices
    labels: list[str]
    values: Matrix
    n: int | None


def find(grid: Grid, options: ReadOptions, notes: list[str]) -> Found | None:
    runs = _runs(grid)
    is_printout = grid.delimiter == " "
    if not runs or runs[0][0] == 0 or (len(runs) == 1 and not is_printout):
        return None
    # A title, or a table of means, may come first.
    early = [run for run in runs if run[0] < ROWS_SEARCHED and 1 < len(run) <= MAX_BLOCK_ROWS]
    first = next(filter(_begins_matrix, (_block(grid, run) for run in early)), None)
    if first is None:
        return None
    blocks = list(_continued(grid, first, [run for run in runs if run[0] > first.rows[0]]))
    r, width = len(first.labels), sum(block.values.shape[1] for block in blocks)
    if width != r:
        if is_printout and len(blocks) > 1:
            raise ReadError(
                f"The blocks of columns make {r:,} rows and {width:,} columns, which is not a "
                "square matrix. Check that the printout is whole."
            )
        return None
    if len(blocks) == 1 and not (is_printout and _needs_no_header(grid, first, len(runs))):
        return None

    values = np.hstack([_under(block.values, r) for block in blocks])
    if len(blocks) > 1:
        notes.append(f"The matrix is printed in {len(blocks)} blocks of columns, now joined.")
    rest = range(blocks[-1].rows[-1] + 1, len(grid.lines))
    note_rows(grid, rest, "Skipped as not part of the matrix", notes)
    n = min((block.n for block in blocks if block.n), default=None)
    if missing_name := _name_without_row(grid, first):
        return Found(below_diagonal(values), [missing_name, *first.labels], n)
    return Found(values, first.labels, n)


def _runs(grid: Grid) -> list[Indices]:
    """Stretches of rows that are a label and then numbers."""
    if grid.values.shape[1] < 2:
        return []
    is_number = ~np.isnan(grid.values[:, 1:])
    first_number = is_number.argmax(axis=1)
    after_text = grid.is_text.shape[1] - grid.is_text[:, ::-1].argmax(axis=1)
    ends_in_numbers = ~grid.is_text.any(axis=1) | (after_text <= first_number + 1)
    counts = is_number.sum(axis=1) * ends_in_numbers
    is_remark = (counts == 1) & (np.roll(counts, 1) > 2)  # "n= 320", or the header "Item 15"
    rows = np.flatnonzero((counts > 0) & ~is_remark)
    # Columns may be named 7 8 9.
    steps = grid.values[rows, 1:3] - grid.values[rows, :1]
    is_header = (steps[:, 0] == 1) & (np.nan_to_num(steps[:, -1], nan=2) == 2)
    rows = rows[~(is_header & (grid.values[rows, 0] > 0)) | grid.is_text[rows, 0]]
    return np.split(rows, np.flatnonzero(np.diff(rows) > 1) + 1) if rows.size else []


def _block(grid: Grid, rows: Indices) -> Block:
    labels, lines, unlabelled = [], [], [np.empty(0)]
    for row in rows.tolist():
        start = int(np.flatnonzero(grid.is_text[row]).max(initial=0)) + 1
        label = " ".join(_words(grid, row, start))
        line = grid.values[row, start : np.flatnonzero(grid.is_filled[row])[-1] + 1]
        if label:
            labels.append(label)
            lines.append(line)
        elif smallest_count(line):
            unlabelled.append(line)
    if len(set(labels)) < len(labels) and min(map(len, lines)) > 1:  # "Item 1" was split in two
        labels = [f"{label} {line[0]:g}" for label, line in zip(labels, lines, strict=True)]
        lines = [line[1:] for line in lines]
    values = np.full((len(lines), max(map(len, lines), default=0)), np.nan)
    for target, line in zip(values, lines, strict=True):
        target[: len(line)] = line
    return Block(rows, labels, values, smallest_count(np.concatenate(unlabelled)))


def _words(grid: Grid, row: int, stop: int) -> list[str]:
    cells = (grid.text(row, j) for j in range(stop))
    return [cell for cell in cells if cell and not DECORATION.fullmatch(cell)]


def _begins_matrix(block: Block) -> bool:
    size = block.values.shape[1]
    is_named = len(set(block.labels)) == len(block.labels) >= size > 1
    return is_named and is_symmetric(block.values[:size])


def _continued(grid: Grid, first: Block, runs: list[Indices]) -> Iterator[Block]:
    """A later block has the same rows or, in a triangle, the last of them."""
    yield first
    width = first.values.shape[1]
    for run in runs:
        if width >= len(first.labels) or len(run) > len(first.rows) + 1:
            return
        block = _block(grid, run)
        if block.labels[-2:-1] == first.labels[-1:]:  # a remark under a narrow last block
            block = _block(grid, run[:-1])
        if not block.labels or block.labels != first.labels[-len(block.labels) :]:
            return
        width += block.values.shape[1]
        yield block


def _needs_no_header(grid: Grid, block: Block, runs: int) -> bool:
    """Whether one block is more than a plain table: Stata's, or with spaces in its names."""
    has_bar = "|" in grid.row(block.rows[0])
    is_lower = not np.isnan(block.values[-1]).any()
    above = " ".join(grid.row(block.rows[0] - 1))
    has_spaces = " " in "".join(block.labels) and above == " ".join(block.labels)
    return is_lower and (has_bar or has_spaces or (runs > 1 and block.values[0, 0] == 1))


def _under(values: Matrix, r: int) -> Matrix:
    return np.vstack([np.full((r - len(values), values.shape[1]), np.nan), values])


def _name_without_row(grid: Grid, block: Block) -> str | None:
    """In a triangle without its diagonal, the header is one name ahead of the rows."""
    if not np.isnan(block.values[0, 1]):
        return None
    for row in range(block.rows[0] - 1, max(-1, block.rows[0] - ROWS_TO_HEADER), -1):
        words = _words(grid, row, grid.lengths[row])
        if words[1:2] == block.labels[:1] and words[0] not in block.labels:
            return words[0] if words[block.values.shape[1] :][:1] != block.labels[-1:] else None
    return None
