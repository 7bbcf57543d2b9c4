"""A square matrix, or a triangle with its diagonal, perhaps with more rows or columns beside it."""

import re
from collections.abc import Sequence

import numpy as np

from sgica.arrays import Indices, Matrix
from sgica.io.cells.index import is_symmetric
from sgica.io.cells.table import Table
from sgica.io.columns import name_list
from sgica.io.errors import ReadError
from sgica.io.layouts.found import IN_BRACKETS, Found, is_size_name, left_out, smallest_count
from sgica.io.options import ReadOptions

ROWS_COMPARED = 50  # enough of a corner to see that it is symmetric


def find(table: Table, options: ReadOptions, notes: list[str]) -> Found | None:
    height, width = table.values.shape
    first = int(table.has_labels)
    if height > 2 * width + 2:
        return None
    labels = table.row_labels()
    header = table.header[first:] if table.header else None
    is_square = height == width - first

    if labels and header:
        rows, columns = _matching_labels(labels, header)
        # Samples can be numbered like their columns, but they are not named like them.
        are_names = table.is_text[:, 0].any()
        if is_square and len(rows) < height:
            _refuse_shifted(labels, header)
        if len(rows) == height if is_square else are_names and len(rows) > max(height / 2, 1):
            n = _set_aside(table, labels, rows, columns + first, notes)
            return Found(
                _entries(table, rows, columns + first, notes), [labels[i] for i in rows], n
            )
    if not is_square or table.text_columns()[first:].any():
        return None
    # Journals number the columns and name the rows.
    is_named = header and not all(re.fullmatch(r"[\d()\[\],. ]*", name) for name in header)
    if is_named and labels and table.is_text[:, 0].any():
        notes.append("The rows' labels differ from the header. The header's names were used.")
    names = header if is_named else labels or header
    return Found(_entries(table, np.arange(height), np.arange(first, width), notes), names)


def _entries(table: Table, rows: Indices, columns: Indices, notes: list[str]) -> Matrix:
    diagonal = zip(rows.tolist(), columns.tolist(), strict=True)
    if bracketed := [c for c in diagonal if table.is_text[c] and IN_BRACKETS.match(table.text(*c))]:
        notes.append("The figures in brackets on the diagonal were left out, as reliabilities.")
        table.is_text[tuple(zip(*bracketed, strict=True))] = False
    return table.numbers(rows, columns)


def refuse_broken_matrix(table: Table) -> None:
    """A matrix that has lost a row, or gained a column, must not pass for samples."""
    values = table.values[:, int(table.has_labels) :]
    size = min(*values.shape, ROWS_COMPARED)
    corner = values[:size, :size]
    numbers = corner[~np.isnan(corner)]
    is_tall = len(values) > 2 * values.shape[1]
    if not is_tall and size > 2 and len(np.unique(numbers)) > 2 and is_symmetric(corner):
        raise not_square(table, "The numbers begin like a symmetric matrix")


def not_square(table: Table, reason: str) -> ReadError:
    height, width = table.values.shape
    return ReadError(
        f"{reason}, but there are {height:,} rows and {width - table.has_labels:,} columns. "
        "Set header and labels if names were taken for numbers, or set kind to samples.",
        "kind",
    )


def _refuse_shifted(labels: Sequence[str], header: Sequence[str]) -> None:
    """Such a table is square, but its diagonal holds no variances."""
    for early, late in ((list(labels), list(header)), (list(header), list(labels))):
        if len(early) > 1 and early[1:] == late[:-1] and not all(map(str.isdecimal, early)):
            raise ReadError(
                "The rows' labels are one step off the header, as in a triangle without its "
                f"diagonal. Give {name_list([early[0], late[-1]])} both a row and a column."
            )


def _matching_labels(labels: Sequence[str], header: Sequence[str]) -> tuple[Indices, Indices]:
    """The rows that have a column of the same name, and those columns."""
    if list(labels) == list(header):
        return np.arange(len(labels)), np.arange(len(labels))
    # R turns "a b" into "a.b" and "1a" into "X1a", and may put "cov." in front.
    by_name: dict[str, int] = {}
    for pattern in (r"^\w+\.", "^X", "^"):
        by_name |= {_bare(re.sub(pattern, "", name)): j for j, name in enumerate(header)}
    pairs = {by_name[_bare(label)]: i for i, label in enumerate(labels) if _bare(label) in by_name}
    return np.array(list(pairs.values()), dtype=np.intp), np.array(list(pairs), dtype=np.intp)


def _bare(name: str) -> str:
    return re.sub(r"\W", ".", name)


def _set_aside(
    table: Table, labels: Sequence[str], rows: Indices, columns: Indices, notes: list[str]
) -> int | None:
    """Report what lies beside the matrix, and return the sample size if that is among it."""
    header = table.header or []
    others = np.setdiff1d(np.arange(1, len(header)), columns)
    other_rows = np.setdiff1d(np.arange(len(labels)), rows)
    if names := [header[j] for j in others if header[j]] + [labels[i] for i in other_rows]:
        notes.append(left_out(names))
    for j in others:
        if is_size_name(header[j]) and (n := smallest_count(table.values[rows, j])):
            notes.append(f"Column {name_list([header[j]])} gives n = {n:,}.")
            return n
    return None
