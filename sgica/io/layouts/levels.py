"""A square matrix whose labels have several levels, as pandas writes one with a MultiIndex."""

from collections.abc import Iterator, Sequence
from typing import TypeAlias

import numpy as np

from sgica.arrays import Indices, Mask
from sgica.io.cells.grid import ROWS_SEARCHED, Grid
from sgica.io.cells.levels import MAX_LEVELS, names_from_levels, spread_over_blanks
from sgica.io.columns import name_list
from sgica.io.errors import ReadError
from sgica.io.layouts.found import Found, entry, left_out
from sgica.io.options import ReadOptions

Name: TypeAlias = tuple[str, ...]  # a variable's labels, on all levels


def find(grid: Grid, options: ReadOptions, notes: list[str]) -> Found | None:
    filled = np.flatnonzero(grid.is_filled.any(axis=0))
    for labels, columns in _splits(filled):
        # At least half of the columns must have a row, and samples have far more rows than that.
        if not len(columns) / 2 < len(grid.lines) <= len(columns) + ROWS_SEARCHED:
            continue
        for header in _headers(grid, labels, columns):
            if found := _matrix_under(grid, header, labels, columns, notes):
                return found
    return None


def _splits(filled: Indices) -> Iterator[tuple[Indices, Indices]]:
    """Each way to tell the columns of labels from the others: on either side, in either order."""
    for depth in range(2, min(MAX_LEVELS, len(filled) - 2) + 1):
        for labels in (filled[:depth], filled[-depth:]):
            columns = np.setdiff1d(filled, labels)
            yield labels, columns
            yield labels[::-1], columns


def _headers(grid: Grid, labels: Indices, columns: Indices) -> Iterator[range]:
    """The runs of rows that may name the columns, one row for each level."""
    depth = len(labels)
    # Merged cells leave upper levels part empty, so the first well-filled row may be a lower one.
    well_filled = int((grid.is_filled[:ROWS_SEARCHED, columns].mean(axis=1) > 0.5).argmax())
    for first in range(max(well_filled - depth + 1, 0), well_filled + 1):
        rows = range(first, first + depth)
        if rows.stop < len(grid.lines) and _is_header(grid, rows, labels, columns):
            yield rows


def _is_header(grid: Grid, rows: range, labels: Indices, columns: Indices) -> bool:
    """Any symmetric matrix has the same numbers across and down, but then no name repeats."""
    has_corner = np.isnan(grid.values[rows.start : rows.stop, labels]).all()
    if not has_corner or not grid.is_text[rows[0], columns[0]]:
        return False
    upper = spread_over_blanks([grid.text(rows[0], j) for j in columns])
    is_worded = grid.is_text[rows[-1], columns].all()
    return bool(is_worded or len(set(upper)) < len(columns))


def _matrix_under(
    grid: Grid, header: range, labels: Indices, columns: Indices, notes: list[str]
) -> Found | None:
    """The matrix in `columns`, if the header says what the columns `labels` say."""
    rows = header.stop + np.flatnonzero(grid.is_filled[header.stop :, columns].any(axis=1))
    across = [[grid.text(i, j) for j in columns] for i in header]
    down = [[grid.text(i, j) for i in rows.tolist()] for j in labels]
    column_names, row_names = _whole_names(across), _whole_names(down)
    pairs = _matches(row_names, column_names)
    if len(pairs) < max(len(columns) / 2, 2):
        return None

    # Words beside the matrix are remarks, but numbers beside it may be a variable's.
    is_number = ~np.isnan(grid.values[np.ix_(rows, columns)])
    lone_rows = _lone(row_names, is_number, set(pairs))
    lone_columns = _lone(column_names, is_number.T, set(pairs.values()))
    if lone_rows and lone_columns:
        raise ReadError(
            "This looks like a matrix with labels on several levels, but the header lacks "
            f"{name_list(lone_rows)}. Give the rows and the columns the same labels, or set kind "
            "to samples.",
            "kind",
        )
    notes.append(f"The labels have {len(labels)} levels. Those that differ name the variables.")
    if lone_rows or lone_columns:
        notes.append(left_out(lone_rows + lone_columns))

    order = list(pairs.values())
    rows, columns = rows[list(pairs)], columns[order]
    values = grid.values[np.ix_(rows, columns)]
    for i, j in np.argwhere(grid.is_text[np.ix_(rows, columns)]).tolist():
        values[i, j] = entry(grid, rows[i], columns[j])
    kept = [[level[j] for j in order] for level in map(spread_over_blanks, across)]
    return Found(values, names_from_levels(kept))


def _whole_names(levels: Sequence[Sequence[str]]) -> list[Name]:
    filled = [[name.casefold() for name in spread_over_blanks(level)] for level in levels]
    return list(zip(*filled, strict=True))


def _matches(rows: list[Name], columns: list[Name]) -> dict[int, int]:
    """For each row that has one, the column of the same name."""
    if rows[: len(columns)] == columns:
        return {k: k for k in range(len(columns))}
    places = {name: j for j, name in enumerate(columns)}
    pairs = {i: places[name] for i, name in enumerate(rows) if name in places}
    is_ambiguous = len(places) < len(columns) or len(set(pairs.values())) < len(pairs)
    return {} if is_ambiguous else pairs


def _lone(names: list[Name], is_number: Mask, matched: set[int]) -> list[str]:
    """The names of the rows of `is_number` that hold a number, but were not matched."""
    with_numbers = np.flatnonzero(is_number.any(axis=1))
    return [" ".join(names[k]) for k in with_numbers if k not in matched]
