"""A few rows, or one cell, that carry much of the variance.

Heavy tails do so too. But their largest values thin out step by step, so a row is wild only if
the step up to it is far larger than the steps below it lead one to expect, or if the other
rows have no heavy tail at all.
"""

import numpy as np

from sgica.arrays import Indices, Mask, Matrix, Pair, Vector, row_bands

MAX_WILD = 10
TAIL = 30  # the steps that say how heavy the tail is
SURPRISE = 15  # in mean steps; with exponential steps, chance gives this once in 200,000 times
MIN_STEP = 4  # times as far out as the next row, and for a lone cell the square of this
LIGHT_TAIL = 4  # times the median row's distance: normal samples seldom reach further
MIN_SHARE = 0.2  # of the variance
MIN_ROWS = 12
SPIKE_STEP = 3  # times as far out as any other value, in each of several variables at once
MANY_ROWS = 200  # in fewer, a heavy tail often shows as a single spike
SPIKE_WIDTH = 3  # variables: fewer could not pass for a source
NORMAL_REACH = 3.5  # in units of the scale below, which is 4.5 standard deviations
ROWS_SAMPLED = 2_000


def wild_rows(X: Matrix) -> tuple[list[int], float]:
    """Rows that lie far out in most variables, as a slip does, and their share of the variance."""
    columns, centre, scale = _rulers(X)
    if not _reach_far(X, columns, centre, scale).any():
        return [], 0.0
    lengths, medians = np.zeros((2, len(X)))
    squares = np.zeros(len(columns))
    for band in row_bands(*X.shape):
        distances = _distances(X[band, columns], centre, scale)
        lengths[band] = np.linalg.norm(distances, axis=1)
        medians[band] = np.median(distances, axis=1)
        squares += np.square(distances).sum(axis=0)
    rows = _beyond_the_tail(medians, MIN_STEP, lengths)
    if not rows.size or lengths[rows].min() <= 2 * np.delete(lengths, rows).max():
        return [], 0.0
    carried = np.square(_distances(X[np.ix_(rows, columns)], centre, scale)).sum(axis=0)
    share = float((carried / squares).mean())
    return (rows.tolist(), share) if share >= MIN_SHARE else ([], 0.0)


def wild_cells(X: Matrix) -> list[Pair]:
    """Values that carry most of a variable's variance, and spikes in several variables at once."""
    columns, centre, scale = _rulers(X)
    cells: set[Pair] = set()
    spike_step = SPIKE_STEP if len(X) >= MANY_ROWS else 2 * SPIKE_STEP
    spikes: dict[int, list[Pair]] = {}
    for k in np.flatnonzero(_reach_far(X, columns, centre, scale)):
        j = int(columns[k])
        distances = _distances(X[:, j], centre[k], scale[k])
        rows = _beyond_the_tail(distances, MIN_STEP**2)
        if np.square(distances[rows]).sum() > np.square(distances).sum() / 2:
            cells.update((i, j) for i in rows.tolist())
        second, first = np.partition(distances, -2)[-2:]
        if second < NORMAL_REACH and first > spike_step * second:
            i = int(distances.argmax())
            spikes.setdefault(i, []).append((i, j))
    cells.update(*(spike for spike in spikes.values() if len(spike) >= SPIKE_WIDTH))
    return sorted(cells)


def _rulers(X: Matrix) -> tuple[Indices, Vector, Vector]:
    """The columns that can be measured, with the centre and the scale of each."""
    centre, scale = _centre_and_scale(X)
    columns = np.flatnonzero((scale > 0) & (len(X) >= MIN_ROWS))
    return columns, centre[columns], scale[columns]


def _reach_far(X: Matrix, columns: Indices, centre: Vector, scale: Vector) -> Mask:
    ends = np.array([np.nanmin(X, axis=0), np.nanmax(X, axis=0)])[:, columns]
    far: Mask = _distances(ends, centre, scale).max(axis=0) > MIN_STEP
    return far


def _distances(values: Matrix, centre: Vector, scale: Vector) -> Matrix:
    """From the centre, in units of the scale. A gap has the distance 0."""
    with np.errstate(all="ignore"):
        distances: Matrix = np.nan_to_num(np.abs(values - centre) / scale).clip(max=1e100)
    return distances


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
