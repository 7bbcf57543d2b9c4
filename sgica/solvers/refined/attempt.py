"""One attempt, the refined SCIP: pair → line → scale → consensus → verify → deflate."""

import numpy as np

from sgica.arrays import Indices, Mask, Pair, Vector
from sgica.events import (
    ColumnEstimated,
    ColumnVerified,
    ConesCounted,
    PairChosen,
    Rejected,
    RejectionReason,
    SetChosen,
    SupportsIntersected,
)
from sgica.solvers.refined.column import Column
from sgica.solvers.refined.consensus import settle
from sgica.solvers.refined.fit import Fit
from sgica.solvers.refined.line import Ballot
from sgica.solvers.refined.sketch import sketch

NEARLY_EMPTY = 0.9  # with a smaller share of clean entries, no triangle can pay its price


def attempt(fit: Fit, pair: Pair, *, by_hand: bool = False) -> bool:
    """Look for a column that rows i₁ and i₂ share, and add it to Â if it pays its price."""
    R, emit, units = fit.residual, fit.emit, fit.scale.units
    i1, i2 = pair
    emit(PairChosen, fit.attempts, i1, i2, float(R[i1, i2] * units[i1] * units[i2]), by_hand)
    fit.attempts += 1

    K, x, y = fit.points(i1, i2)
    emit(SupportsIntersected, K)
    if K.size == 0:
        return _reject(fit, "empty_K")

    # A hub's point mixes several sources, and has no vote.
    voting = ~np.isin(K, list(fit.aside)) if fit.aside else np.ones(K.size, dtype=bool)
    slope, agree = _elect_line(fit, pair, K, x, y, voting)
    L, voters = K[agree & voting], np.count_nonzero(voting)
    # Any one point lies on a line. That passes for evidence only when little else is left.
    if L.size == 0 or (L.size == 1 and voters > 1 and fit.cost.clean < NEARLY_EMPTY):
        return _reject(fit, "no_line")

    outline = sketch(R, pair, slope, L, fit.scale.band, unanimous=L.size == voters)
    if outline is None:
        return _reject(fit, "no_scale")

    column = settle(R, outline, fit.cost, fit.exact_nonzero)
    if column is None:
        return _reject(fit, "no_consensus")
    column = _announce(fit, column, i1)

    before, after = fit.cost.before_and_after(R, column)
    emit(ColumnVerified, column.rows, before, after)
    if after >= before:
        return _reject(fit, "not_cheaper")
    fit.add(column)
    return True


def _elect_line(
    fit: Fit, pair: Pair, K: Indices, x: Vector, y: Vector, voting: Mask
) -> tuple[float, Mask]:
    """Let the points (R(i₁, k), R(i₂, k)) vote. Return the slope, and who is on its line."""
    i1, i2 = pair
    ballot = Ballot.of(x, y, fit.scale.band)
    ballot = ballot._replace(weights=ballot.weights * voting)
    votes = ballot.votes()
    winner = int(votes.argmax())
    agree = ballot.agreeing(winner)
    if fit.emit.listener is not None:
        slopes = y / x * (fit.scale.units[i2] / fit.scale.units[i1])
        order = slopes.argsort()
        fit.emit(ConesCounted, slopes[order], ballot.counts()[order], votes[order])
        fit.emit(SetChosen, float(slopes[winner]), K[agree], K[agree])
    return float(x[agree] @ y[agree] / (x[agree] @ x[agree])), agree


def _announce(fit: Fit, column: Column, i1: int) -> Column:
    """Emit the column as the paper writes it: a scale times ã, with ã(i₁) = 1."""
    anchor = i1 if i1 in column.rows else column.rows[np.abs(column.values).argmax()]
    column = Column(column.rows, column.values * np.sign(column.values[column.rows == anchor]))
    if fit.emit.listener is not None:
        dense = fit.in_data_units(column)
        fit.emit(ColumnEstimated, dense / dense[anchor], float(dense[anchor]))
    return column


def _reject(fit: Fit, reason: RejectionReason) -> bool:
    fit.emit(Rejected, reason)
    return False
