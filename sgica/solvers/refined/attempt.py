"""One attempt, the refined SCIP: pair → line → scale → consensus → verify → deflate."""

import math
from typing import NamedTuple

import numpy as np

from sgica.arrays import Indices, Mask, Matrix, Pair, Vector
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
from sgica.solvers.refined.consensus import PROPOSERS, settle
from sgica.solvers.refined.fit import Fit

NEARLY_EMPTY = 0.9  # with a smaller share of clean entries, no triangle can pay its price
VOTE_DECIMALS = 6  # lines with the same voters must tie, whatever the round-off
SCALE_SLACK = 1.5  # a prediction made from three noisy entries needs a wider band
_TWO_OF_L = np.array(np.tril_indices(PROPOSERS, -1))  # those among the first m come first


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


class Ballot(NamedTuple):
    """The vote that replaces the paper's cones.

    Each point proposes the line through itself, and agrees with the lines within its band.
    """

    angles: Vector  # of each point's line
    lowest: Vector  # the range of angles with which each point agrees
    highest: Vector
    weights: Vector

    @classmethod
    def of(cls, x: Vector, y: Vector, band: float) -> "Ballot":
        """Every |x| must exceed the band, so that no range of angles passes the vertical."""
        angles = np.arctan(y / x)
        sine = band / np.hypot(x, y)
        reach = np.arcsin(sine)
        # A far point agrees with few lines, so its agreement is less likely to be chance.
        return cls(angles, angles - reach, angles + reach, -np.log(sine))

    def votes(self) -> Vector:
        """For each proposed line, the weight of the points that agree with it."""
        return self._total(self.weights).round(VOTE_DECIMALS)

    def counts(self) -> Indices:
        """For each proposed line, the number of points that agree with it."""
        return self._total(np.ones(self.angles.size)).astype(np.intp)

    def agreeing(self, line: int) -> Mask:
        agree: Mask = (self.lowest <= self.angles[line]) & (self.angles[line] <= self.highest)
        return agree

    def _total(self, weights: Vector) -> Vector:
        """Sweep the angles: a weight enters at its range's start, and leaves at its end."""
        size = weights.size
        order = np.concatenate([self.lowest, self.angles, self.highest]).argsort(kind="stable")
        running = np.empty(3 * size)
        running[order] = np.concatenate([weights, np.zeros(size), -weights])[order].cumsum()
        return running[size : 2 * size]


def sketch(
    R: Matrix, pair: Pair, slope: float, L: Indices, band: float, *, unanimous: bool
) -> Column | None:
    """The column on L and the pair, or None if the entries do not agree on its scale.

    The line gives all but one number, t = a(i₁)². The paper takes t from R(i₁, i₂), which a second
    shared source spoils. Here that entry is trusted alone only if the vote was `unanimous`: then K
    shows no sign of a second source.
    """
    i1, i2 = pair
    along = (R[i1][L] + slope * R[i2][L]) / (1 + slope**2)  # a(i₁) · a(k)
    strongest = np.argsort(-np.abs(along))[:PROPOSERS]
    k, l = strongest[_TWO_OF_L[:, : math.comb(strongest.size, 2)]]
    from_pair = float(R[i1, i2] / slope) if R[i1, i2] * np.sign(slope) > band else None

    t = _agreed_scale(R[L[k], L[l]], along[k] * along[l], from_pair, SCALE_SLACK * band)
    if t is None and unanimous:
        t = from_pair
    if t is None:
        return None
    rows = np.concatenate([pair, L])
    values = np.concatenate([(t, t * slope), along]) / math.sqrt(t)
    order = rows.argsort()
    return Column(rows[order], values[order])


def _agreed_scale(
    entries: Vector, products: Vector, from_pair: float | None, band: float
) -> float | None:
    """Each entry R(k, l) = products / t proposes a t, as the pair does. One needs a seconder."""
    usable = entries * np.sign(products) > band
    entries, products = entries[usable], products[usable]
    proposals = products / entries
    if from_pair is not None:
        proposals = np.append(proposals, from_pair)
    if proposals.size < 2:
        return None
    seconds = np.abs(products / proposals[:, None] - entries) <= band
    np.fill_diagonal(seconds, False)
    votes = seconds @ np.log(np.abs(entries) / band)
    return float(proposals[votes.argmax()]) if votes.any() else None
