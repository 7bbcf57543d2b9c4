"""Numbers that only name something: an index, an id, or a header such as 0, 1, 2."""

import re
from collections.abc import Sequence

import numpy as np

from sgica.arrays import Indices, Mask, Matrix, Vector
from sgica.io.cells.grid import Grid

ID_NAME = re.compile(
    r"(?i:|id|.*[ _.]id|id[ _.].*|index|row[ ._]?names?|unnamed: \d+|subject|participant|case)"
    r"|.*[a-z]I[dD]"
)
BEYOND_CHANCE = 8  # measurements fall in order once in 8! = 40,320 times
ROWS_COMPARED = 2_000


def is_id(values: Vector, name: str | None) -> bool:
    """Whole numbers under a name such as "id", or a count or clock that only moves forward."""
    values = values[~np.isnan(values)]  # one blank id must not make the others a variable
    if name is not None and ID_NAME.fullmatch(name) and len(values) > 1 and _are_whole(values):
        return bool(name) or len(np.unique(values)) == len(values)
    if len(values) < BEYOND_CHANCE or not np.isfinite(values).all():
        return False
    steps = np.diff(values)
    is_even = np.allclose(steps, steps[0], rtol=1e-3, atol=0)
    return bool((steps > 0).all() and (is_even or _are_whole(values)))


def has_row_labels(values: Matrix, is_text: Mask, header: Sequence[str] | None) -> bool:
    first = values[:, 0]
    if 2 * is_text[:, 0].sum() >= len(first):
        return True
    if len(values) + 1 == values.shape[1]:  # without this column the table is square
        if header and not header[0] and _are_whole(first):
            return True
        if _counts(first) and is_symmetric(values[:, 1:]):
            return True
    return not is_symmetric(values) and is_id(first, header[0] if header else None)


def labels_first(
    grid: Grid, body: slice, columns: Indices, header: Sequence[str] | None
) -> Indices:
    """An order of the columns that begins with a matrix's labels, wherever the file has them."""
    order = np.arange(len(columns))
    height = body.stop - body.start
    if not 1 < height < len(columns):
        return order
    worded = np.flatnonzero(grid.is_text[body, columns].all(axis=0))
    for j in worded.tolist():
        others = np.delete(order, j)
        labels = {grid.text(i, columns[j]) for i in range(body.start, body.stop)}
        are_names = header is not None and len(labels & {*header[:j], *header[j + 1 :]}) == height
        if are_names or (len(worded) == 1 and is_symmetric(grid.values[body, columns[others]])):
            return np.concatenate([[j], others])
    return order


def could_be_names(row: Vector) -> bool:
    """Whole numbers that rise, as years and item numbers do."""
    names = row[~np.isnan(row)]
    return len(names) > 1 and _are_whole(names) and bool((names[1:] > names[:-1]).all())


def is_numbered_header(grid: Grid, start: int, stop: int, columns: Indices) -> bool:
    """Whether a first row of numbers names the columns, as pandas' default names and years do."""
    if stop - start < 3:
        return False
    values = grid.values[start:stop][: max(ROWS_COMPARED, 2 * len(columns))]
    first = values[0, columns]
    names = first[~np.isnan(first)]
    if not could_be_names(first):
        return False
    if np.isnan(first[1:]).any() and not (_counts(names) and np.isnan(first[-1])):
        return False
    below = values[1:, columns]
    if len(below) + 1 == len(columns) and is_symmetric(values[:, columns]):
        return bool(np.isnan(first[0]))  # labels on both sides, or else the matrix itself
    if len(below) == len(columns) - 1 and is_symmetric(below[:, 1:]):
        return True
    if is_symmetric(below) or (_counts(names) and len(names) >= BEYOND_CHANCE):
        return True
    has_fractions = not _are_whole(below[~np.isnan(below)])
    return has_fractions and (_counts(names) or len(names) > 2)


def is_symmetric(values: Matrix) -> bool:
    """Roughly, and apart from gaps: enough to tell a matrix from samples."""
    if values.shape[0] != values.shape[1]:
        return False
    with np.errstate(all="ignore"):
        return not (np.abs(values - values.T) > 0.01 * np.abs(values) + 1e-6 * _size(values)).any()


def _size(values: Matrix) -> float:
    return float(np.abs(values[np.isfinite(values)]).max(initial=0))


def _are_whole(values: Vector) -> bool:
    return bool((np.abs(values) < 2**63).all() and (values == np.rint(values)).all())


def _counts(values: Vector) -> bool:
    """0, 1, 2, … or 1, 2, 3, …"""
    return values[0] in (0, 1) and np.array_equal(values, values[0] + np.arange(len(values)))
