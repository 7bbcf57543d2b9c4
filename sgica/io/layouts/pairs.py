"""The long form of a matrix: one pair of variables a row, in any order.

first  second    r     p    n
a      b       .82  .001  200
"""

import re
from itertools import combinations

import numpy as np
import pyarrow as pa

from sgica.arrays import Indices
from sgica.io import limits
from sgica.io.cells.index import is_id, is_symmetric
from sgica.io.cells.table import Table
from sgica.io.columns import name_list
from sgica.io.errors import ReadError, quoted
from sgica.io.layouts.found import Found, is_size_name, smallest_count
from sgica.io.options import ReadOptions

STATISTIC = re.compile(
    r"r|rho|tau|r[ _.].*|(.*[ _.])?(cor|corr|correlations?|cov|covariances?)([ _.].*)?"
    r"|(pearson|spearman|kendall).*"
)
OTHER_STATISTIC = re.compile(r"(.*[ _.])?(p|pval|pvalue|sig|se|t|z|df|ci\w*|low\w*|up\w*)\b.*")
MAX_COLUMNS = 20
LABEL_COLUMNS = 5  # the two names stand among the first columns
ROWS_COMPARED = 200


def find(table: Table, options: ReadOptions, notes: list[str]) -> Found | None:
    height, width = table.values.shape
    if not 3 <= width <= MAX_COLUMNS or height < 3:
        return None
    header = [name.lower() for name in table.header or [""] * width]
    is_text = table.text_columns()
    head = table.values[:ROWS_COMPARED]
    is_whole = (head == np.rint(head)).all(axis=0)
    labels = [j for j in range(width) if is_text[j] or (is_whole[j] and j < LABEL_COLUMNS)]
    for a, b in combinations(labels[:LABEL_COLUMNS], 2):
        if is_text[a] != is_text[b] or not (is_text[a] or _are_distinct(head[:, [a, b]])):
            continue
        others = [j for j in range(width) if j not in (a, b) and not is_text[j]]
        column = _value_column(table, header, others)
        if column is not None and (found := _matrix(table, a, b, column, header[column])):
            name = quoted(table.header[column]) if table.header else f"column {column}"
            notes.append(f"Each row is a pair of variables. The entries are those of {name}.")
            sizes = [j for j in others if is_size_name(header[j])]
            return found._replace(n=smallest_count(table.values[:, sizes]))
    return None


def _are_distinct(pairs: np.ndarray[tuple[int, ...], np.dtype[np.float64]]) -> bool:
    return len(np.unique(pairs, axis=0)) == len(pairs)


def _value_column(table: Table, header: list[str], columns: list[int]) -> int | None:
    """The one that is named as a correlation, or else the first that is nothing else."""
    columns = [
        j
        for j in columns
        if not (is_size_name(header[j]) or OTHER_STATISTIC.fullmatch(header[j]))
        and not (is_id(table.values[:, j], header[j]) or (j == 0 and table.has_labels))
    ]
    return min(columns, key=lambda j: not STATISTIC.fullmatch(header[j]), default=None)


def _variables(table: Table, rows: Indices, a: int, b: int) -> tuple[list[str], Indices, Indices]:
    """The names, in the order of a matrix that was written out row by row or column by column."""
    first, second = table.texts(rows, a), table.texts(rows, b)
    if first[0] != first[1] or (second[0] == second[2] != first[0] and first[1] != first[2]):
        slow, fast = second, first
    else:
        slow, fast = first, second
    encoded = pa.concat_arrays([slow[:1], fast, slow]).dictionary_encode()
    places = np.asarray(encoded.indices, dtype=np.intp)[1:]
    return encoded.dictionary.to_pylist(), places[len(rows) :], places[: len(rows)]


def _matrix(table: Table, a: int, b: int, column: int, title: str) -> Found | None:
    # A row without names holds units, or is the header ",,0" that pandas gives a stacked matrix.
    has_name = table.is_text[:, [a, b]] | ~np.isnan(table.values[:, [a, b]])
    rows = np.flatnonzero(has_name.any(axis=1))
    if len(rows) < max(3, len(has_name) - 1):
        return None
    names, i, j = _variables(table, rows, a, b)
    r, given = len(names), table.values[rows, column]
    is_named = bool(STATISTIC.fullmatch(title)) and table.is_text[rows[0], a]
    in_both = len(np.intersect1d(i, j))
    if r < 3 or r > limits.MAX_VARIABLES or in_both < (1 if is_named else r - 2):
        return None
    cells, counts = np.unique(i * r + j, return_counts=True)
    if counts.max() > 1:
        if not is_named or (np.abs(given) > 1).any():
            return None
        pair = name_list([names[k] for k in divmod(int(cells[counts.argmax()]), r)])
        raise ReadError(
            f"Each row is a pair of variables, but {pair} have {counts.max()} rows. Keep the rows "
            "of one matrix, or set kind to samples.",
            "kind",
        )

    values = np.full((r, r), np.nan)
    values[i, j] = given
    is_listed = np.zeros((r, r), dtype=bool)
    is_listed[i, j] = is_listed[j, i] = True
    is_whole = is_listed[~np.eye(r, dtype=bool)].all() and is_symmetric(values)
    is_plausible = (np.abs(given) <= 1).all() or (values.diagonal() > 0).all()
    if not (is_named or (is_whole and is_plausible and len(np.unique(given)) > 2)):
        return None
    table.numbers(rows, np.array([column]))  # refuses a cell that is no number
    return Found(np.where(np.isnan(values), values.T, values), names)
