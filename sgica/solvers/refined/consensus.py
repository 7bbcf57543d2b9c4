"""The estimate that replaces the paper's median: each row takes the value that costs least.

A median needs half of a row's entries to be clean. Two that agree are enough for a consensus.
"""

import math

import numpy as np

from sgica.arrays import Indices, Mask, Matrix, Vector
from sgica.solvers.refined.column import SIGNIFICANT, Column
from sgica.solvers.refined.cost import Cost
from sgica.solvers.sparse import MIN_IDENTIFIABLE

PROPOSERS = 12  # the largest entries of a column give the sharpest ratios
JUDGES = 32  # entries enough to tell the best proposal, however long the column
LEAST_CAP = 2.0  # nats: even in a crowded residual, an error of 2σ is still ordinary noise
TIE_DECIMALS = 6  # a tie goes to the strongest proposer, not to round-off
LONG_COLUMN = 8  # in a shorter one, a single spoilt entry could hide a row from a quick look
LEAST_LIVE = 0.5  # of |a|²: with less on a row's nonzeros, its zeros hold most of the evidence
LEAST_TILT = 2.0  # in σ: half of the evidence for a value that pays its price comes to more
MAX_PASSES = 4  # a support that is still moving by then is left to the next revisit


def settle(
    residual: Matrix, column: Column, cost: Cost, nonzero: Mask | None = None
) -> Column | None:
    """Repeat the consensus on its own support until that holds still. None if it dissolves."""
    for _ in range(MAX_PASSES):
        new = consensus(residual, column, cost, nonzero)
        if new is None or (new.rows.size == column.rows.size and (new.rows == column.rows).all()):
            return new
        column = new
    return column


def consensus(
    residual: Matrix, column: Column, cost: Cost, nonzero: Mask | None = None
) -> Column | None:
    """Estimate every row i from R(k, i) ≈ a(k) · a(i), with k in the column's support.

    If the residual is exact, `nonzero` may say where it is not zero, which saves reading it.
    """
    strongest = np.argsort(-np.abs(column.values))
    L, a = column.rows[strongest], column.values[strongest]
    price = cost.price(a)
    if nonzero is None:
        rows = _candidates(residual[L], L, a, cost.sigma)
    else:
        rows = np.flatnonzero(mostly_nonzero(nonzero, L))
    entries = residual[L[:, None], rows]

    # No row can save more than it costs now.
    cost_at_zero = cost(entries).sum(axis=0)
    dear = cost_at_zero > price
    rows, cost_at_zero, entries = rows[dear], cost_at_zero[dear], entries[:, dear]
    slopes = a[:, None] * (L[:, None] != rows)  # zero on the diagonal, which is never read

    values = _best_proposals(entries[:JUDGES], slopes[:JUDGES], a, cost)
    weighted = cost.weights(entries - slopes * values) * slopes
    information = (weighted * slopes).sum(axis=0)
    values = (weighted * entries).sum(axis=0) / information

    saving = cost_at_zero - cost(entries - slopes * values).sum(axis=0)
    # Sampling noise is shared along a column, so one σ of it never averages away.
    variance = cost.sigma**2 * (1 + 1 / information)
    keep = (saving > price) & (values**2 > SIGNIFICANT**2 * variance)
    if np.count_nonzero(keep) < MIN_IDENTIFIABLE:
        return None
    return _rescaled(rows[keep], values[keep], column.dense(len(residual)))


def _candidates(entries: Matrix, L: Indices, a: Vector, sigma: float) -> Indices:
    """The rows worth a look: a large a(i) leaves few zeros in its row, a small one tilts them."""
    if L.size < LONG_COLUMN:
        return np.arange(entries.shape[1])
    live = np.abs(entries) > SIGNIFICANT * sigma
    direction = a / math.sqrt(a @ a)
    large = direction**2 @ live > LEAST_LIVE
    small = np.abs(direction @ np.where(live, 0, entries)) > LEAST_TILT * sigma
    large[L] = True  # the diagonal is blank, so these rows lack an entry
    return np.flatnonzero(large | small)


def mostly_nonzero(nonzero: Mask, L: Indices) -> Mask:
    """The rows that may join a column on L: in an exact matrix, each zero is a vote against."""
    counts = nonzero[L].view(np.uint8).sum(axis=0, dtype=np.min_scalar_type(L.size))
    enough: Mask = counts >= max(L.size // 2, 1)
    return enough


def _best_proposals(entries: Matrix, slopes: Matrix, a: Vector, cost: Cost) -> Vector:
    """For each row, the ratio R(k, i) / a(k) that leaves the least capped squared error."""
    proposals = entries[:PROPOSERS] / a[:PROPOSERS, None]
    misfit = proposals[:, None, :] * slopes
    misfit -= entries
    misfit *= misfit
    np.minimum(misfit, 2 * max(cost.surprise, LEAST_CAP) * cost.sigma**2, out=misfit)
    totals = (misfit.sum(axis=1) / cost.sigma**2).round(TIE_DECIMALS)
    best: Vector = proposals[totals.argmin(axis=0), np.arange(entries.shape[1])]
    return best


def _rescaled(rows: Indices, values: Vector, old: Vector) -> Column | None:
    """If the old column was t times too large, the new one is t times too small: meet halfway."""
    shared = old[rows] != 0
    ratios = np.sort(old[rows[shared]] / values[shared])
    if ratios.size == 0 or (middle := ratios[ratios.size // 2]) <= 0:
        return None
    return Column(rows, values * math.sqrt(middle))
