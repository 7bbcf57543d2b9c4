"""Where the table lies in a grid: under a title and a header, and above any footnotes."""

from collections.abc import Sequence

import numpy as np

from sgica.arrays import Indices, Mask
from sgica.io.cells.grid import ROWS_SEARCHED, Grid
from sgica.io.cells.index import has_row_labels, is_numbered_header, labels_first
from sgica.io.cells.levels import MAX_LEVELS, names_from_levels
from sgica.io.cells.summaries import without_summaries
from sgica.io.cells.table import Table
from sgica.io.cells.words import shared_words, unknown_scale
from sgica.io.errors import ReadError, quoted
from sgica.io.options import ReadOptions
from sgica.wording import listing

ROWS_NAMED = 4


def find_table(grid: Grid, options: ReadOptions, notes: list[str]) -> Table:
    is_number = ~np.isnan(grid.values)
    if not is_number.any():
        raise _no_numbers(grid)
    numeric = _numeric_columns(grid, is_number)
    numbers, words = is_number[:, numeric].sum(axis=1), grid.is_text[:, numeric].sum(axis=1)

    heading, start = _find_top(grid, numeric, numbers, words)
    stop = _find_bottom(grid, start, heading, numbers, words)
    columns = np.flatnonzero(grid.is_filled[start:stop].any(axis=0))
    if options.header is False:
        heading = None
    elif heading is None and (options.header or is_numbered_header(grid, start, stop, columns)):
        heading, start = start, start + 1
    if start >= stop:
        raise _no_numbers(grid)
    around = [row for row in (*range(start), *range(stop, len(numbers))) if row != heading]
    note_rows(grid, around, "Skipped as not part of the table", notes)
    body = without_summaries(grid, range(start, stop), [] if heading is None else grid.row(heading))
    summaries = [*range(start, body.start), *range(body.stop, stop)]
    note_rows(grid, summaries, "Left out as a summary of the other rows", notes)
    start, stop = body.start, body.stop

    header, columns = _name_columns(grid, heading, slice(start, stop))
    if heading is not None and header and len(set(header)) < len(header):
        header = _with_other_levels(grid, heading, start, columns, header)
    ragged = _raggedness(grid, heading, start, stop, columns)
    if options.labels is None and options.kind != "samples":
        order = labels_first(grid, slice(start, stop), columns, header)
        header, columns = header and [header[j] for j in order], columns[order]
    # A slice takes no copy.
    chosen = slice(columns[0], columns[-1] + 1) if (np.diff(columns) == 1).all() else columns
    values, is_text = grid.values[start:stop, chosen], grid.is_text[start:stop, chosen]

    def place(i: int, j: int) -> str:
        name = quoted(header[j]) if header and header[j] else f"{columns[j]} (counting from 0)"
        return f"{grid.line(start + i)}, column {name}"

    return Table(
        values,
        is_text,
        header,
        has_row_labels(values, is_text, header) if options.labels is None else options.labels,
        text=lambda i, j: grid.text(start + i, columns[j]),
        texts=lambda rows, j: grid.texts(start + rows, columns[j]),
        line=lambda i: grid.line(start + i),
        place=place,
        ragged=ragged,
    )


def _no_numbers(grid: Grid) -> ReadError:
    if not len(grid.lines):
        return ReadError("The file is empty.")
    columns, words = shared_words(grid, range(grid.values.shape[1]))
    if columns:
        return ReadError(unknown_scale(f"{len(columns):,} columns", words), "levels")
    return ReadError(
        f"No rows of numbers were found: {grid.line(-1)} begins with {quoted(grid.text(-1, 0))}. "
        "If the file has some, set delimiter and decimal.",
        "delimiter",
    )


def _numeric_columns(grid: Grid, is_number: Mask) -> Mask:
    """Columns that hold mostly numbers. Rows without any number have no say."""
    numbers = is_number.sum(axis=0)
    mask: Mask = (numbers > 0) & (numbers >= grid.is_text[is_number.any(axis=1)].sum(axis=0))
    return mask


def _find_top(
    grid: Grid, numeric: Mask, numbers: Indices, words: Indices
) -> tuple[int | None, int]:
    """The row of names, if there is one, and the first row of data."""
    # A triangle starts with short rows, so look upwards from a row that is surely data.
    is_data = numbers > words
    sure = int(np.argmax(is_data & (2 * numbers > numbers.max())))
    above = range(min(sure, ROWS_SEARCHED))
    ends = _ends(grid.is_filled)
    width = ends[sure:][is_data[sure:]].max(initial=0)

    def names_in(row: int) -> int:
        cells = np.flatnonzero(numeric & grid.is_filled[row])
        # A title that was split at its spaces may be wider than the table.
        if is_data[row] or not words[row] or (grid.delimiter == " " and ends[row] > width):
            return 0
        return (
            len({grid.text(row, int(j)) for j in cells}) if 2 * len(cells) >= numbers.max() else 0
        )

    # Of rows that tie, a title comes before the names, and a row of units after them.
    heading = max(above[::-1] if grid.delimiter == " " else above, key=names_in, default=None)
    if heading is not None and names_in(heading) and grid.is_filled[heading].sum() > 1:
        start = heading + 1
        while start < sure and words[start] and not numbers[start]:
            if _begins_triangle(grid, start, heading):
                break
            start += 1
        return heading, start
    titles = [row for row in above if not is_data[row] and grid.is_text[row].any()]
    return None, titles[-1] + 1 if titles else 0


def _begins_triangle(grid: Grid, row: int, heading: int) -> bool:
    """A variable's name and one cell. If that is no number it is a mistake, and not a unit."""
    cells = np.flatnonzero(grid.is_filled[row])
    return len(cells) == 2 and grid.text(row, int(cells[0])) in grid.row(heading)


def _find_bottom(
    grid: Grid, start: int, heading: int | None, numbers: Indices, words: Indices
) -> int:
    """The row after the last row of numbers."""
    names = [] if heading is None else grid.row(heading)
    stop = len(numbers)
    while stop > max(start + 1, len(numbers) - ROWS_SEARCHED):
        row = stop - 1
        first = grid.text(row, int(grid.is_filled[row].argmax()))
        is_prose = words[row] > numbers[row] or (not numbers[row] and grid.is_text[row].any())
        if first in names or not is_prose:
            break
        stop = row
    return stop


def note_rows(grid: Grid, rows: Sequence[int], what: str, notes: list[str]) -> None:
    shown = [f"{grid.line(row)} ({quoted(' '.join(grid.row(row)))})" for row in rows[:ROWS_NAMED]]
    if shown:
        notes.append(f"{what}: {listing([*shown, *rows[ROWS_NAMED:]], ROWS_NAMED)}.")


def _name_columns(grid: Grid, heading: int | None, body: slice) -> tuple[list[str] | None, Indices]:
    """The header, and the grid's columns that have a name or a cell."""
    used = grid.is_filled[body].any(axis=0)
    if heading is None:
        return None, np.flatnonzero(used)
    names = [grid.text(heading, j) for j in range(used.size)]
    # R leaves out the corner above the row labels, and between spaces nobody can write it.
    is_one_short = grid.delimiter and grid.lengths[heading] == np.flatnonzero(used)[-1]
    has_labels = (grid.lengths[body] > grid.lengths[heading]).all() or grid.is_text[body, 0].all()
    if is_one_short and has_labels and names[0]:
        names = ["", *names[:-1]]
    columns = np.flatnonzero(used | np.array([bool(name) for name in names]))
    return [names[j] for j in columns], columns


def _with_other_levels(
    grid: Grid, heading: int, start: int, columns: Indices, header: list[str]
) -> list[str]:
    """Names that repeat may be told apart by the rows beside them, as "Open" and "Close" do."""
    rows = range(max(heading - MAX_LEVELS + 1, 0), min(heading + MAX_LEVELS, start))
    named = [k for k, name in enumerate(header) if name]
    levels = [[grid.text(row, j) for j in columns[named]] for row in rows]
    levels = [level for level in levels if sum(map(bool, level)) > 1]
    if len(levels) < 2 or len(set(names := names_from_levels(levels))) < len(named):
        return header
    longer = dict(zip(named, names, strict=True))
    return [longer.get(k, "") for k in range(len(header))]


def _raggedness(grid: Grid, heading: int | None, start: int, stop: int, columns: Indices) -> str:
    """A row with a cell more or less may have its values under the wrong names."""
    if grid.delimiter is None:
        return ""
    lengths = np.minimum(grid.lengths[start:stop], columns[-1] + 1)
    usual = np.bincount(lengths).argmax()
    if (odd := np.flatnonzero(lengths != usual)).size:
        return f"{grid.line(start + odd[0])} has {lengths[odd[0]]} cells, and most have {usual}"
    if (
        heading is not None
        and not usual - 1 <= min(grid.lengths[heading], columns[-1] + 1) <= usual
    ):
        return f"{grid.line(heading)} has {grid.lengths[heading]} names for rows of {usual} cells"
    return ""


def _ends(is_filled: Mask) -> Indices:
    """For each row, the position after its last filled cell."""
    ends: Indices = is_filled.shape[1] - is_filled[:, ::-1].argmax(axis=1)
    return ends
