"""The estimate that replaces the paper's median: each row takes the value that costs least.

For a row i, each k in the column's support proposes a(i) = R(k, i) / a(k). The paper's median is
right if half of the proposals are. Here two that agree can be enough. The rule is our own.
"""

import math

import numpy as np

from sgica.arrays import Indices, Mask, Matrix, Vector
from sgica.solvers.refined.column import SIGNIFICANT, Column
from sgica.solvers.refined.cost import Cost
from sgica.solvers.sparse import MIN_IDENTIFIABLE

# Only this many of a column's largest entries propose values, since their ratios are least noisy.
PROPOSERS = 12
# The proposals are judged on this many of its largest entries, however long the column is.
JUDGES = 32
# An error's cost is never capped below this many nats, so that an error of 2σ counts as noise.
LEAST_ERROR_CAP = 2.0
# Totals are rounded, so that a tie goes to the strongest proposer and not to round-off.
TIE_DECIMALS = 6
# From this length on, `_candidates` skips rows. In a shorter column, one spoilt entry could make
# it skip a row that belongs.
LONG_COLUMN = 8
# It keeps a row whose nonzeros carry this share of |a|², or whose small entries have a projection
# onto a of this many σ. A value that is worth its price should pass one of the two tests.
LEAST_NONZERO_WEIGHT = 0.5
LEAST_PROJECTION = 2.0
# A support that still changes after this many passes is left to `review.revisit`.
MAX_PASSES = 4


def settle(
    residual: Matrix, column: Column, cost: Cost, nonzero: Mask | None = None
) -> Column | None:
    """Repeat the consensus until the support stops changing. None means that no column is left."""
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

    # No row can save more than its entries cost now, so skip those that cost less than the price.
    cost_at_zero = cost(entries).sum(axis=0)
    worth_trying = cost_at_zero > price
    rows = rows[worth_trying]
    cost_at_zero = cost_at_zero[worth_trying]
    entries = entries[:, worth_trying]
    # The entry (k, i) should be a(k) · a(i). On the diagonal it says nothing, and gets slope 0.
    slopes = a[:, None] * (L[:, None] != rows)

    # Take each row's best proposal, and improve it by one step of weighted least squares.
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
    """The rows i that may belong to the column, found quickly from their entries R(L, i).

    A large a(i) makes most of those entries nonzero. A small one leaves them near zero, but gives
    them a component along a.
    """
    if L.size < LONG_COLUMN:
        return np.arange(entries.shape[1])
    nonzero = np.abs(entries) > SIGNIFICANT * sigma
    direction = a / math.sqrt(a @ a)
    large = direction**2 @ nonzero > LEAST_NONZERO_WEIGHT
    small = np.abs(direction @ np.where(nonzero, 0, entries)) > LEAST_PROJECTION * sigma
    # The column's own rows always stay, since the blank diagonal counts against them.
    large[L] = True
    return np.flatnonzero(large | small)


def mostly_nonzero(nonzero: Mask, L: Indices) -> Mask:
    """The rows that are nonzero in at least half of L. In an exact matrix, no others matter."""
    counts = nonzero[L].view(np.uint8).sum(axis=0, dtype=np.min_scalar_type(L.size))
    enough: Mask = counts >= max(L.size // 2, 1)
    return enough


def _best_proposals(entries: Matrix, slopes: Matrix, a: Vector, cost: Cost) -> Vector:
    """For each row i, the ratio R(k, i) / a(k) that best predicts its entries.

    Each squared error is capped, so that an entry which another column has spoilt does little harm.
    """
    proposals = entries[:PROPOSERS] / a[:PROPOSERS, None]
    misfit = proposals[:, None, :] * slopes
    misfit -= entries
    misfit *= misfit
    np.minimum(misfit, 2 * max(cost.surprise, LEAST_ERROR_CAP) * cost.sigma**2, out=misfit)
    totals = (misfit.sum(axis=1) / cost.sigma**2).round(TIE_DECIMALS)
    best: Vector = proposals[totals.argmin(axis=0), np.arange(entries.shape[1])]
    return best


def _rescaled(rows: Indices, values: Vector, old: Vector) -> Column | None:
    """The new column at the right scale, or None if it disagrees in sign with the old one.

    If the old column was t times too large, the new one is t times too small. So the geometric mean
    of their scales is right.
    """
    shared = old[rows] != 0
    ratios = np.sort(old[rows[shared]] / values[shared])
    if ratios.size == 0:
        return None
    median = ratios[ratios.size // 2]
    return None if median <= 0 else Column(rows, values * math.sqrt(median))
