"""A journal's table: named rows, numbered columns, and descriptive columns beside them.

Variable    M    SD    1      2
1. Fear   3.5  1.0    (.81)
2. Joy    2.9  0.8   -.45**  (.77)
3. Rage   1.7  1.1    .31*  -.52**
"""

import re
from collections.abc import Iterator
from itertools import compress, pairwise
from typing import NamedTuple

import numpy as np

from sgica.arrays import Matrix
from sgica.io import limits
from sgica.io.cells.grid import ROWS_SEARCHED, Grid
from sgica.io.cells.index import is_symmetric
from sgica.io.cells.summaries import is_summary_name
from sgica.io.columns import name_list
from sgica.io.layouts.found import (
    IN_BRACKETS,
    NUMBERING,
    Found,
    entry,
    is_size_name,
    smallest_count,
)
from sgica.io.options import ReadOptions

MAX_ROWS = 3 * limits.MAX_VARIABLES
RELIABILITY = re.compile(r"reliabilit|alpha|α|omega|internal consistenc|\bAVE\b", re.IGNORECASE)
LOOKS_LIKE_ENTRY = re.compile(r"[(\[]?[-−–]?\d*[.,]\d")

Place = tuple[int, int]


class Line(NamedTuple):
    row: int
    number: int | None  # the one in front of the name
    name: str
    start: int  # the first column after the name


def find(grid: Grid, options: ReadOptions, notes: list[str]) -> Found | None:
    height = len(grid.lines)
    if height > MAX_ROWS:
        return None
    heading = next((row for row in range(min(height, ROWS_SEARCHED)) if _numbered(grid, row)), None)
    if heading is None or min(_numbered(grid, heading)) > 2:
        return None
    cells, names = _cells(grid, heading)
    r = max((max(pair) for pair in cells), default=0)
    if r < 2 or len(names) < r - 1 or len({j for _, j in cells}) < r - 2:
        return None
    values = np.full((r, r), np.nan)
    for (i, j), cell in cells.items():
        values[i - 1, j - 1] = grid.values[cell]
    has_pair = (~np.isnan(values) | ~np.isnan(values.T))[np.tri(r, k=-1, dtype=bool)]
    if not is_symmetric(values) or has_pair.mean() < 0.5:
        return None

    for (i, j), cell in cells.items():
        if i != j:
            values[i - 1, j - 1] = entry(grid, *cell)
    diagonal = [grid.text(*cell) for (i, j), cell in cells.items() if i == j]
    if options.kind != "covariance" and _holds_reliabilities(grid, values, diagonal):
        notes.append(
            "The figures on the diagonal were left out, as reliabilities. If they are variances, "
            "set kind to covariance."
        )
        np.fill_diagonal(values, np.nan)
    rows = sorted({row for row, _ in cells.values()})
    n = _set_aside(grid, heading, rows, notes)
    return Found(values, [names.get(i, str(i)) for i in range(1, r + 1)], n)


def _numbered(grid: Grid, row: int) -> dict[int, int]:
    """If this is a header of numbers that count, the column of each."""
    values = grid.values[row]
    if (values > np.floor(values)).any() or grid.is_filled[row].sum() < 2:
        return {}
    found = [(int(m[1]), j) for j, c in enumerate(grid.row(row)) if (m := NUMBERING.fullmatch(c))]
    counts = all(b == (a[0] + 1, a[1] + 1) for a, b in pairwise(found))
    return dict(found) if len(found) > 1 and counts and found[0][0] > 0 else {}


def _cells(grid: Grid, heading: int) -> tuple[dict[Place, Place], dict[int, str]]:
    """Where each entry is, and each variable's name, both by the table's own numbers."""
    cells, names = {}, {}
    for top, lines in _parts(grid, heading):
        columns = _numbered(grid, top)
        if not any(line.number for line in lines):
            lines = _number(grid, lines, columns)
        for line in lines:
            if line.number:
                names[line.number] = line.name
                for j, column in _columns(grid, top, line, lines[0]).items():
                    if line.start <= column < grid.lengths[line.row]:
                        cells[line.number, j] = line.row, column
    return cells, names


def _parts(grid: Grid, heading: int) -> Iterator[tuple[int, list[Line]]]:
    """A wide table is continued under a header with the next numbers."""
    lines: list[Line] = []
    for row in range(heading + 1, len(grid.lines)):
        if min(_numbered(grid, row), default=0) == max(_numbered(grid, heading)) + 1:
            yield heading, lines
            heading, lines = row, []
        elif line := _line(grid, row):
            if line.number and any(line.number == other.number for other in lines):
                break  # a footnote, or another table
            lines.append(line)
    yield heading, lines


def _line(grid: Grid, row: int) -> Line | None:
    cells = grid.row(row)
    first = start = int(grid.is_filled[row].argmax())
    if NUMBERING.fullmatch(cells[start]):
        start += 1
    while start < len(cells) and grid.is_text[row, start]:
        if LOOKS_LIKE_ENTRY.match(cells[start]) or (start > first + 1 and grid.delimiter != " "):
            break
        start += 1
    label = " ".join(cells[first:start])
    match = NUMBERING.match(label)
    name = label[match.end() :] if match else label
    return Line(row, int(match[1]) if match else None, name, start) if name else None


def _number(grid: Grid, lines: list[Line], columns: dict[int, int]) -> list[Line]:
    """Rows without numbers count from the first. Section titles and footnotes have no entries."""
    filled = [line for line in lines if _has_entries(grid, line) and not is_summary_name(line.name)]
    if filled and lines.index(filled[0]) and len(filled) <= max(columns):
        first = lines[lines.index(filled[0]) - 1]  # the first variable may have no entries either
        count = np.count_nonzero(~np.isnan(grid.values[filled[0].row]))
        if count == 1 and grid.values[filled[0].row, columns.get(1, 0)] != 1:
            filled = [first, *filled]
    return [line._replace(number=i) for i, line in enumerate(filled, start=1)]


def _has_entries(grid: Grid, line: Line) -> bool:
    cells = grid.row(line.row)[line.start :]
    words = compress(cells, grid.is_text[line.row, line.start :])
    return any(cells) and all(map(LOOKS_LIKE_ENTRY.match, words))


def _columns(grid: Grid, heading: int, line: Line, first: Line) -> dict[int, int]:
    """Between spaces there are no empty cells, and the entries slide against the name."""
    columns = _numbered(grid, heading)
    if grid.delimiter != " ":
        return columns
    before = sum(map(is_summary_name, grid.row(heading)[: min(columns.values())]))
    is_upper = grid.lengths[first.row] - first.start - before >= len(columns)
    if is_upper:
        shift = int(grid.lengths[line.row]) - 1 - max(columns.values())
    else:
        shift = line.start + before - min(columns.values())
    return {
        j: position + shift
        for j, position in columns.items()
        if position + shift >= line.start + before
    }


def _holds_reliabilities(grid: Grid, values: Matrix, diagonal: list[str]) -> bool:
    """In brackets, or without the leading zero that a variance has, or named in a footnote."""
    if (np.abs(values) > 1).any() or not any(map(LOOKS_LIKE_ENTRY.match, diagonal)):
        return False
    if (values.diagonal() == 1).all():
        return False
    prose = np.flatnonzero(np.isnan(grid.values).all(axis=1) | (grid.is_text.sum(axis=1) > 3))
    return any(IN_BRACKETS.match(text) or text.startswith((".", ",")) for text in diagonal) or any(
        RELIABILITY.search(" ".join(grid.row(row))) for row in prose.tolist()
    )


def _set_aside(grid: Grid, heading: int, rows: list[int], notes: list[str]) -> int | None:
    """Report the columns beside the matrix, and return the sample size if that is among them."""
    header, numbered = grid.row(heading), _numbered(grid, heading).values()
    others = [j for j, name in enumerate(header) if j and name and j not in numbered]
    others = [j for j in others if grid.delimiter == " " or not grid.is_text[rows, j].all()]
    beside = f", and without the columns {name_list([header[j] for j in others])}" if others else ""
    notes.append(f"Read as a journal's table, whose numbered columns follow its rows{beside}.")
    sizes = [j for j in others if is_size_name(header[j]) and grid.delimiter != " "]
    return smallest_count(grid.values[np.ix_(rows, sizes)]) if sizes else None
