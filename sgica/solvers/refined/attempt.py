"""One attempt at a column, in the place of the paper's SCIP (`solvers/paper/scip.py`).

If rows i₁ and i₂ share one column a, the points (R(i₁, k), R(i₂, k)) = a(k) · (a(i₁), a(i₂)) lie on
a line through the origin, except where other columns add to them. The points vote for that line,
which gives a first estimate of a. The voting rules are our own.
"""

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

# A column on three rows is tried only if this share of R is clean. With less, it would cost more
# than it saves.
NEARLY_EMPTY = 0.9
# Votes are rounded, so that lines with the same voters tie in spite of round-off.
VOTE_DECIMALS = 6
# A prediction that is made from three noisy entries gets a band this much wider.
SCALE_SLACK = 1.5
# The pairs (1, 0), (2, 0), (2, 1), (3, 0)…, so that those among the first m indices come first.
_INDEX_PAIRS = np.array(np.tril_indices(PROPOSERS, -1))


def attempt(fit: Fit, pair: Pair, *, by_hand: bool = False) -> bool:
    """Look for a column that rows i₁ and i₂ share. If it lowers the cost, add it and say True."""
    R, emit, units = fit.residual, fit.emit, fit.scale.units
    i1, i2 = pair
    emit(PairChosen, fit.attempts, i1, i2, float(R[i1, i2] * units[i1] * units[i2]), by_hand)
    fit.attempts += 1

    # Step 1: each k in K, where both rows are nonzero, gives a point (x, y).
    K, x, y = fit.points(i1, i2)
    emit(SupportsIntersected, K)
    if K.size == 0:
        return _reject(fit, "empty_K")

    # Step 2: L holds the points on the best line. A hub mixes many sources, so it has no vote.
    may_vote = ~np.isin(K, list(fit.aside)) if fit.aside else np.ones(K.size, dtype=bool)
    slope, on_line = _elect_line(fit, pair, K, x, y, may_vote)
    L = K[on_line & may_vote]
    voters = int(np.count_nonzero(may_vote))
    if not _is_a_line(L.size, voters, fit.cost.clean):
        return _reject(fit, "no_line")

    # Step 3: the line gives the column on L and on the pair.
    estimate = first_estimate(R, pair, slope, L, fit.scale.band, unanimous=L.size == voters)
    if estimate is None:
        return _reject(fit, "no_scale")

    # Step 4: those rows give the column's value in every row.
    column = settle(R, estimate, fit.cost, fit.exact_nonzero)
    if column is None:
        return _reject(fit, "no_consensus")
    column = _announce(fit, column, i1)

    # Step 5: keep the column if it lowers the cost.
    before, after = fit.cost.before_and_after(R, column)
    emit(ColumnVerified, column.rows, before, after)
    if after >= before:
        return _reject(fit, "not_cheaper")
    fit.add(column)
    return True


def _is_a_line(on_line: int, voters: int, clean_share: float) -> bool:
    """Whether this many points on one line, out of all the voters, are evidence of a column."""
    if on_line == 1:
        # Any one point lies on a line. That counts only if little else could have put it there.
        return voters == 1 or clean_share >= NEARLY_EMPTY
    return on_line > 1


def _elect_line(
    fit: Fit, pair: Pair, K: Indices, x: Vector, y: Vector, may_vote: Mask
) -> tuple[float, Mask]:
    """Find the line with most votes. Return its least-squares slope, and the points on it."""
    i1, i2 = pair
    ballot = Ballot.of(x, y, fit.scale.band)
    ballot = ballot._replace(weights=ballot.weights * may_vote)
    votes = ballot.votes()
    winner = int(votes.argmax())
    on_line = ballot.agreeing(winner)
    if fit.emit.listener is not None:
        slopes = y / x * (fit.scale.units[i2] / fit.scale.units[i1])
        order = slopes.argsort()
        fit.emit(ConesCounted, slopes[order], ballot.counts()[order], votes[order])
        fit.emit(SetChosen, float(slopes[winner]), K[on_line], K[on_line])
    slope = x[on_line] @ y[on_line] / (x[on_line] @ x[on_line])
    return float(slope), on_line


def _announce(fit: Fit, column: Column, i1: int) -> Column:
    """Return the column with a(i₁) > 0, and emit it as the paper writes it: t · ã, with ã(i₁) = 1.

    If the column has lost row i₁, its largest entry takes that part.
    """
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

    Each point proposes the line through itself and the origin. It agrees with every line that
    passes within the distance `band` of it.
    """

    angles: Vector  # of each point's line
    lowest: Vector  # the range of angles with which each point agrees
    highest: Vector
    weights: Vector

    @classmethod
    def of(cls, x: Vector, y: Vector, band: float) -> "Ballot":
        """The ballot of the points (x, y).

        Every |x| must exceed the band, so that no point agrees with the vertical, where angles
        wrap.
        """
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
        """For each proposed line, the sum of `weights` over the points that agree with it.

        One pass through the sorted angles finds all sums. A running total gains a point's weight at
        its lowest angle, loses it at its highest, and is read at each line's own angle.
        """
        size = weights.size
        angles = np.concatenate([self.lowest, self.angles, self.highest])
        changes = np.concatenate([weights, np.zeros(size), -weights])
        order = angles.argsort(kind="stable")
        running = np.empty(3 * size)
        running[order] = changes[order].cumsum()
        return running[size : 2 * size]


def first_estimate(
    R: Matrix, pair: Pair, slope: float, L: Indices, band: float, *, unanimous: bool
) -> Column | None:
    """The column on L and the pair, or None if the entries do not agree on its scale.

    The line gives all but one number, t = a(i₁)². The paper takes the scale from R(i₁, i₂), which a
    second shared source spoils. Here that entry is trusted alone only if the vote was `unanimous`,
    since K then shows no sign of a second source.
    """
    i1, i2 = pair
    # For each k in L, the point's projection onto the line has x = a(i₁) · a(k).
    along = (R[i1][L] + slope * R[i2][L]) / (1 + slope**2)
    strongest = np.argsort(-np.abs(along))[:PROPOSERS]
    k, l = strongest[_INDEX_PAIRS[:, : math.comb(strongest.size, 2)]]
    # R(i₁, i₂) = t · slope, so the entry proposes a t if it has the right sign and is not noise.
    is_usable = R[i1, i2] * np.sign(slope) > band
    from_pair = float(R[i1, i2] / slope) if is_usable else None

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
    """The t that predicts most of the other entries, or None if no t predicts any.

    For k and l in L, the entry R(k, l) = a(k) · a(l) equals `products` / t. So each of `entries`
    proposes a t, and `from_pair` is one more proposal.
    """
    usable = entries * np.sign(products) > band
    entries, products = entries[usable], products[usable]
    proposals = products / entries
    if from_pair is not None:
        proposals = np.append(proposals, from_pair)
    if proposals.size < 2:
        return None
    agrees = np.abs(products / proposals[:, None] - entries) <= band
    # No entry may vote for its own proposal. As on the ballot, large entries weigh more.
    np.fill_diagonal(agrees, False)
    votes = agrees @ np.log(np.abs(entries) / band)
    return float(proposals[votes.argmax()]) if votes.any() else None
