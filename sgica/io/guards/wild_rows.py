"""A few rows, or one cell, that carry much of the variance.

Heavy tails do so too. But their largest values thin out step by step, so a row is wild only if
the step up to it is far larger than the steps below it lead one to expect, or if the other
rows have no heavy tail at all.
"""

from collections.abc import Sequence

import numpy as np

from sgica.arrays import Indices, Matrix, Vector
from sgica.io.cells.table import Table
from sgica.io.errors import quoted
from sgica.wording import listing, percent

MAX_WILD = 10
TAIL = 30  # the steps that say how heavy the tail is
SURPRISE = 15  # in mean steps; with exponential steps, chance gives this once in 200,000 times
MIN_STEP = 4  # times as far out as the next row, and for a lone cell the square of this
LIGHT_TAIL = 4  # times the median row's distance: normal samples seldom reach further
MIN_SHARE = 0.2  # of the variance
MIN_ROWS = 12
ROWS_SAMPLED = 2_000


def warn(table: Table, X: Matrix, labels: Sequence[str], notes: list[str]) -> None:
    if len(X) < MIN_ROWS:
        return
    centre, scale = _centre_and_scale(X)
    with np.errstate(all="ignore"):
        reach = np.maximum(np.nanmax(X, axis=0) - centre, centre - np.nanmin(X, axis=0)) / scale
    columns = np.flatnonzero(scale > 0)
    if not (reach[columns] > MIN_STEP).any():
        return
    with np.errstate(all="ignore"):
        distances = np.abs(X[:, columns] - centre[columns]) / scale[columns]
    distances = np.nan_to_num(distances, copy=False).clip(max=1e100, out=distances)

    def shares(rows: Indices, of: Matrix) -> Vector:
        return np.asarray(np.square(of[rows]).sum(axis=0) / np.einsum("ij,ij->j", of, of))

    # A slip moves most variables, and a burst of one source only a few.
    lengths = np.linalg.norm(distances, axis=1)
    rows = _beyond_the_tail(np.median(distances, axis=1), MIN_STEP, lengths)
    stand_out = rows.size and lengths[rows].min() > 2 * np.delete(lengths, rows).max()
    if stand_out and (share := float(shares(rows, distances).mean())) >= MIN_SHARE:
        lie, carry = ("lies", "carries") if len(rows) == 1 else ("lie", "carry")
        notes.append(
            f"Warning: {listing([table.line(i) for i in rows.tolist()], MAX_WILD)} {lie} far from "
            f"all other rows, and {carry} {percent(share)} of the variance. Look for a slip or a "
            "row that is no observation, and correct or delete it."
        )
        return
    cells = [
        f"{X[i, j]:g} in {quoted(labels[j])} at {table.line(i)}"
        for j, column in zip(columns.tolist(), distances.T, strict=True)
        if (rows := _beyond_the_tail(column, MIN_STEP**2)).size
        and shares(rows, column[:, None])[0] > 0.5
        for i in rows.tolist()
    ]
    if cells:
        notes.append(
            f"Warning: far from all other values, and carrying most of a variable's variance: "
            f"{listing(cells, 4)}. Correct a slip, or set missing to a code for a gap."
        )


def _centre_and_scale(X: Matrix) -> tuple[Vector, Vector]:
    """Measures that a few rows cannot move. The scale is 0 where a column hardly ever varies."""
    centre, scale = np.zeros((2, X.shape[1]))
    for j, column in enumerate(X[:: 1 + len(X) // ROWS_SAMPLED].T):
        if (given := column[~np.isnan(column)]).size:
            centre[j] = np.median(given)
            scale[j] = np.quantile(np.abs(given - centre[j]), 0.8, method="lower")
    return centre, scale


def _beyond_the_tail(distances: Vector, min_step: float, lengths: Vector | None = None) -> Indices:
    """The rows above a surprising step. Any large one is, if the other `lengths` have no tail."""
    count = min(MAX_WILD + TAIL, len(distances) // 2)
    order = np.argpartition(-distances, count)[: count + 1]
    order = order[np.argsort(-distances[order])]
    logs = np.log(np.maximum(distances[order], 0.1))
    steps = logs[:-1] - logs[1:]
    # Under a power law, the k-th step times k is exponential, with the same mean for every k.
    scaled = steps * np.arange(1, count + 1)
    for k in range(min(MAX_WILD, count // 3), 0, -1):
        if steps[k - 1] < np.log(min_step):
            continue
        is_light = lengths is not None and _has_no_tail(np.delete(lengths, order[:k]))
        if is_light or scaled[k - 1] > SURPRISE * scaled[k:].mean():
            return np.sort(order[:k])
    return order[:0]


def _has_no_tail(lengths: Vector) -> bool:
    return bool(lengths.max() < LIGHT_TAIL * np.median(lengths))
