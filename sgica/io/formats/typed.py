"""What the formats share that store numbers as numbers: an array, or named columns."""

from collections.abc import Mapping, Sequence
from typing import Any

import numpy as np
import pyarrow as pa
import pyarrow.compute as pc
from numpy.typing import NDArray

from sgica.arrays import Indices, Mask, Vector
from sgica.io import limits
from sgica.io.cells import numbers
from sgica.io.cells.grid import SPARE_COLUMNS
from sgica.io.cells.table import Table
from sgica.io.cells.words import AGREEMENT, FREQUENCY
from sgica.io.columns import name_list
from sgica.io.errors import ReadError, quoted
from sgica.io.options import ReadOptions


def check_width(rows: int, columns: int, options: ReadOptions) -> None:
    if not options.columns:
        limits.check_variables(rows if options.transpose else columns, SPARE_COLUMNS)


def note_unread(names: Sequence[str], notes: list[str]) -> None:
    if names:
        notes.append(f"Left out, as they hold neither numbers nor short text: {name_list(names)}.")


def array_table(
    stored: NDArray[Any],
    options: ReadOptions,
    header: Sequence[str] | None = None,
    n: int | None = None,
) -> Table:
    with np.errstate(all="ignore"):  # a long double may turn infinite, and is refused as such
        values = stored.astype(float, order="C")
    values[np.isnan(values)] = np.nan  # a signalling NaN would warn at every later step
    return Table(
        values,
        np.zeros(values.shape, dtype=bool),
        header,
        has_labels=bool(options.labels),
        text=lambda i, j: f"{values[i, j]:.15g}",
        texts=lambda rows, j: _spelled(pa.array(values[rows, j])),
        line=lambda i: f"row {i} (counting from 0)",
        place=lambda i, j: f"entry ({i}, {j})",
        n=n,
    )


def column_table(names: Sequence[str], columns: Sequence[pa.Array], options: ReadOptions) -> Table:
    if not columns or not len(columns[0]):
        raise ReadError("The file holds no rows of data.")
    shape = len(columns[0]), len(columns)
    check_width(*shape, options)
    values, is_text = np.empty(shape), np.zeros(shape, dtype=bool)
    for j, column in enumerate(columns):
        values[:, j], is_text[:, j] = _parse(column, options)

    def texts(rows: Indices, j: int) -> pa.Array:
        return _spelled(columns[j].take(rows))

    return Table(
        values,
        is_text,
        names,
        has_labels=bool(options.labels),
        text=lambda i, j: str(texts(np.array([i]), j)[0].as_py()),
        texts=texts,
        line=lambda i: f"row {i + 1}",
        place=lambda i, j: f"row {i + 1}, column {quoted(names[j])}",
    )


def labelled_column(codes: Any, labels: Mapping[Any, str]) -> pa.Array:
    """The codes, unless their labels are answers in another order, such as the alphabet's."""
    column = pa.array(codes, from_pandas=True)
    for scale in (AGREEMENT, FREQUENCY):
        ranks = [rank for code in sorted(labels) if (rank := scale.rank(str(labels[code])))]
        if 2 * len(ranks) > len(labels) and ranks not in (sorted(ranks), sorted(ranks)[::-1]):
            words = [None if code is None else labels.get(code, code) for code in column.tolist()]
            return pa.array([word and str(word) for word in words], pa.string())
    return column


def is_number(kind: pa.DataType) -> bool:
    tests = pa.types.is_integer, pa.types.is_floating, pa.types.is_boolean, pa.types.is_decimal
    return any(test(kind) for test in tests)


def _parse(column: pa.Array, options: ReadOptions) -> tuple[Vector, Mask]:
    if is_number(column.type):
        values = np.array(pc.cast(column, pa.float64(), safe=False))
        return np.where(np.isnan(values), np.nan, values), np.zeros(len(column), dtype=bool)
    return numbers.parse(_spelled(column), options.decimal or ".", options)


def _spelled(column: pa.Array) -> pa.Array:
    return pc.utf8_trim_whitespace(pc.cast(column, pa.string()).fill_null(""))
