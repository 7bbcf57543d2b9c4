"""A square matrix whose labels have several levels, as pandas writes one with a MultiIndex."""

from collections.abc import Sequence

import numpy as np

from sgica.arrays import Indices
from sgica.io.cells.grid import ROWS_SEARCHED, Grid
from sgica.io.cells.levels import MAX_LEVELS, names_from_levels, spread_over_blanks
from sgica.io.columns import name_list
from sgica.io.errors import ReadError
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
        if (order := _order_of_columns(_whole_names(across), _whole_names(down))) is not None:
            values = grid.values[top : top + r, columns[order]]
            for i, j in np.argwhere(grid.is_text[top : top + r, columns[order]]).tolist():
                values[i, j] = entry(grid, top + i, columns[order[j]])
            names = names_from_levels(across)
            return Found(values, [names[j] for j in order])
    return None


def _is_header(grid: Grid, rows: range, labels: Indices, columns: Indices) -> bool:
    """Any symmetric matrix has the same numbers across and down, but then no name repeats."""
    upper = spread_over_blanks([grid.text(rows[0], j) for j in columns])
    is_worded = grid.is_text[rows[-1], columns].all()
    has_corner = np.isnan(grid.values[rows.start : rows.stop, labels]).all()
    is_named = grid.is_text[rows[0], columns[0]]
    return bool(has_corner and is_named and (is_worded or len(set(upper)) < len(columns)))


def _whole_names(levels: Sequence[Sequence[str]]) -> list[tuple[str, ...]]:
    """Each variable's labels, on all levels."""
    filled = [[name.casefold() for name in spread_over_blanks(level)] for level in levels]
    return list(zip(*filled, strict=True))


def _order_of_columns(
    across: list[tuple[str, ...]], down: list[tuple[str, ...]]
) -> list[int] | None:
    """For each row, the column of the same name. None means that the rows are not variables."""
    if across == down:
        return list(range(len(down)))
    places = {name: j for j, name in enumerate(across)}
    unmatched = [name for name in down if name not in places]
    if len(places) < len(across) or len(set(down)) < len(down) or 2 * len(unmatched) > len(down):
        return None
    if unmatched:
        raise ReadError(
            "This looks like a matrix with labels on several levels, but the header lacks "
            f"{name_list([' '.join(name) for name in unmatched])}. Give the rows and the columns "
            "the same labels, or set kind to samples.",
            "kind",
        )
    return [places[name] for name in down]
