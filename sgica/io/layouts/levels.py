"""A square matrix whose labels have several levels, as pandas writes one with a MultiIndex."""

from collections.abc import Sequence

import numpy as np

from sgica.arrays import Indices
from sgica.io.cells.grid import ROWS_SEARCHED, Grid
from sgica.io.cells.levels import MAX_LEVELS, names_from_levels, spread_over_blanks
from sgica.io.layouts.found import Found, entry
from sgica.io.options import ReadOptions


def find(grid: Grid, options: ReadOptions, notes: list[str]) -> Found | None:
    columns = np.flatnonzero(grid.is_filled.any(axis=0))
    for depth in range(2, MAX_LEVELS + 1):
        if block := _labelled_block(grid, columns[:depth], columns[depth:]):
            notes.append(f"The labels have {depth} levels. Those that differ name the variables.")
            return block
    return None


def _labelled_block(grid: Grid, labels: Indices, columns: Indices) -> Found | None:
    """The matrix in `columns`, if the rows of a header say what the columns `labels` say."""
    depth, r = len(labels), len(columns)
    if r < 2 or not r + depth <= len(grid.lines) <= r + ROWS_SEARCHED:
        return None
    is_full = grid.is_filled[:ROWS_SEARCHED, columns].all(axis=1)
    start = max(int(is_full.argmax()) - depth + 1, 0)  # Merged cells leave upper levels part empty.
    for first in range(start, int(is_full.argmax()) + 1):
        header = range(first, first + depth)
        # A row with the levels' own names may follow the header.
        top = header.stop + int(not grid.is_filled[header.stop : header.stop + 1, columns].any())
        if top + r > len(grid.lines) or not _is_header(grid, header, labels, columns):
            continue
        across = [[grid.text(row, j) for j in columns] for row in header]
        down = [[grid.text(i, j) for i in range(top, top + r)] for j in labels]
        if _filled(across) == _filled(down):
            values = grid.values[top : top + r, columns]
            for i, j in np.argwhere(grid.is_text[top : top + r, columns]).tolist():
                values[i, j] = entry(grid, top + i, columns[j])
            return Found(values, names_from_levels(across))
    return None


def _is_header(grid: Grid, rows: range, labels: Indices, columns: Indices) -> bool:
    """Any symmetric matrix has the same numbers across and down, but then no name repeats."""
    upper = spread_over_blanks([grid.text(rows[0], j) for j in columns])
    is_worded = grid.is_text[rows[-1], columns].all()
    has_corner = np.isnan(grid.values[rows.start : rows.stop, labels]).all()
    is_named = grid.is_text[rows[0], columns[0]]
    return bool(has_corner and is_named and (is_worded or len(set(upper)) < len(columns)))


def _filled(levels: Sequence[Sequence[str]]) -> list[list[str]]:
    return [[name.casefold() for name in spread_over_blanks(level)] for level in levels]
