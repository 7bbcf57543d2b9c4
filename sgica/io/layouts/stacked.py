"""Several rows a variable, as SPSS, SAS, jamovi and JASP print correlations.

                             a     b
    a  Pearson Correlation   1   .82**
       Sig. (2-tailed)           .000
       N                   200    200

The first row of every variable makes one layer, the second another, and so on. The layer of
correlations is known by its values, so the labels may be in any language.
"""

import re
from collections import Counter, defaultdict

import numpy as np

from sgica.arrays import Matrix
from sgica.io import limits
from sgica.io.cells.grid import ROWS_SEARCHED, Grid
from sgica.io.cells.index import is_symmetric
from sgica.io.layouts import rowtype
from sgica.io.layouts.found import Found, entry, is_size_name, smallest_count, unnumbered
from sgica.io.options import ReadOptions

LETTER = re.compile(r"[^\W\d]")
LABEL_COLUMNS = 4  # a method, a group, the variable and the statistic
MAX_ROWS = 8 * limits.MAX_VARIABLES

Layer = dict[tuple[str, str], tuple[int, int]]  # where the cell of each pair of names is


def find(grid: Grid, options: ReadOptions, notes: list[str]) -> Found | None:
    heading = _first_header(grid) if len(grid.lines) <= MAX_ROWS else None
    if heading is None or rowtype.columns_named(grid.row(heading), rowtype.TYPE_COLUMNS):
        return None
    names, layers, sizes = _layers(grid, heading)
    if len(layers) < 2 or len({name for name, _ in layers[1]}) < max(2, len(names) - 1):
        return None
    correlations = [layer for layer in layers if _is_correlation(_matrix(grid, layer, names))]
    if not correlations:
        return None

    notes.append("Each variable has several rows. Those with its correlations were read.")
    if sum(1 in _matrix(grid, layer, names).diagonal() for layer in correlations) > 1:
        notes.append("Warning: the file holds more than one matrix. Only the first was read.")
    values = np.full((len(names), len(names)), np.nan)
    for (a, b), cell in correlations[0].items():
        values[names[a], names[b]] = entry(grid, *cell)
    return Found(values, list(names), smallest_count(grid.values[sizes]))


def _labels(grid: Grid, row: int) -> list[str]:
    """The cells of text that a row begins with."""
    before_numbers = np.isnan(grid.values[row, :LABEL_COLUMNS]).cumprod().astype(bool)
    columns = np.flatnonzero(before_numbers & grid.is_text[row, :LABEL_COLUMNS])
    return [unnumbered(text) for j in columns.tolist() if LETTER.search(text := grid.text(row, j))]


def _has_values(grid: Grid, row: int) -> bool:
    """A row of p-values may hold nothing but "<.001"."""
    is_value = grid.is_filled[row] & ~grid.is_text[row]
    return bool(is_value.any()) or not LETTER.search(grid.text(row, _last(grid, row)))


def _first_header(grid: Grid) -> int | None:
    """A row of names, of which one labels the next row, above at least two rows a name."""
    for row in range(min(len(grid.lines) - 1, ROWS_SEARCHED)):
        count = grid.is_text[row].sum()
        if count > 1 and not _has_values(grid, row) and _has_values(grid, row + 1):
            is_long = len(grid.lines) - row > 2 * (count - LABEL_COLUMNS)
            if is_long and {*_labels(grid, row + 1)} & {*map(unnumbered, grid.row(row))}:
                return row
    return None


def _layers(grid: Grid, heading: int) -> tuple[dict[str, int], list[Layer], list[int]]:
    """The variables with their places, the layers, and the rows that hold n."""
    rows = range(heading, len(grid.lines))
    labels = {row: _labels(grid, row) for row in rows if _has_values(grid, row)}
    known = {label for some in labels.values() for label in some}
    # A wide table is cut into parts, each with a header of its own.
    headers = {
        row: {name: j for j, name in enumerate(map(unnumbered, grid.row(row))) if name in known}
        for row in rows
        if row not in labels and _is_header(grid, row, heading)
    }
    in_order = dict.fromkeys(name for header in headers.values() for name in header)
    names = {name: i for i, name in enumerate(in_order)}

    layers: defaultdict[int, Layer] = defaultdict(dict)
    seen, sizes = Counter[tuple[str, str]](), []
    header: dict[str, int] = {}
    owner = None
    for row in rows:
        if headers.get(row):
            header, owner = headers[row], None
        elif row in labels and header:
            # "N" beside counts is the statistic, even where a variable has that name.
            is_named_size = not labels[row] or is_size_name(labels[row][-1])
            if is_named_size and smallest_count(grid.values[row]):
                sizes.append(row)
            own = labels[row][:-1] if row in sizes[-1:] else labels[row]
            owner = next((label for label in own if label in names), owner)
            if owner is None:
                continue
            part = owner, next(iter(header))
            # Between spaces there are no empty cells, and the values follow the labels.
            shift = len(labels[row]) - min(header.values()) if grid.delimiter == " " else 0
            for name, j in header.items():
                if j + shift < grid.lengths[row]:
                    layers[seen[part]][owner, name] = row, j + shift
            seen[part] += 1
    return names, [layers[k] for k in sorted(layers)], sizes


def _last(grid: Grid, row: int) -> int:
    return int(np.flatnonzero(grid.is_filled[row])[-1])


def _is_header(grid: Grid, row: int, heading: int) -> bool:
    """Its names stand above the values, where a footnote or a bare "Sig." does not reach."""
    below = row + 1 < len(grid.lines) and _has_values(grid, row + 1)
    return row == heading or (below and _last(grid, row) >= len(_labels(grid, row + 1)))


def _matrix(grid: Grid, layer: Layer, names: dict[str, int]) -> Matrix:
    values = np.full((len(names), len(names)), np.nan)
    for (a, b), cell in layer.items():
        values[names[a], names[b]] = grid.values[cell]
    return values


def _is_correlation(values: Matrix) -> bool:
    given, diagonal = values[~np.isnan(values)], values.diagonal()
    is_bounded = (np.abs(given) <= 1).all() and (given != np.rint(given)).any()
    return bool(is_bounded and (diagonal[~np.isnan(diagonal)] == 1).all() and is_symmetric(values))
