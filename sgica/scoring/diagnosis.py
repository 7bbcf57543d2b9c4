"""Each attempt held against the truth: did it give a right column, and if not, what was amiss?"""

import math
from collections.abc import Iterator
from dataclasses import dataclass, replace
from typing import Literal, TypeAlias

import numpy as np
from numpy.typing import ArrayLike

from sgica import checks
from sgica.arrays import Indices, Mask, Matrix, Pair, Vector
from sgica.events import (
    ColumnEstimated,
    ColumnRevised,
    ColumnsRefitted,
    ColumnWithdrawn,
    RunStarted,
    SetChosen,
)
from sgica.scoring.ledger import Ledger
from sgica.scoring.score import EXACT_WITHIN, FOUND_WITHIN, WRONG_BEYOND
from sgica.solvers.sparse import MIN_IDENTIFIABLE
from sgica.trace.record import Attempt, Trace, changes

# The first of these that is true of an attempt. It is a count, and no proof of a cause.
Cause: TypeAlias = Literal[
    "right_column",
    "shared_sources",  # the pair shares two or more sources that Â does not hold yet
    "no_source",  # it shares none of those
    "unidentifiable",  # it shares one, which reaches no other row
    "wrong_set",  # half or more of L is off that source's line
    "contaminated_median",  # half or more of the worst row's copies are spoilt
    "perturbed",  # none of these
]
_CANCELLED = 1e-9  # a difference that is this share of its terms is only round-off
_REVISIONS = (ColumnRevised, ColumnsRefitted, ColumnWithdrawn)


@dataclass(frozen=True, eq=False)
class Diagnosis:
    """What the truth says about one attempt. Counts that its `cause` did not need stay 0."""

    cause: Cause
    accepted: bool
    shared: tuple[int, ...]  # the sources of both i₁ and i₂ that Â does not hold yet
    source: int | None  # the true column j to compare the attempt with
    error: float  # |±â − a_j|₂ / |a_j|₂; infinite without an â or a j
    worst_row: int | None  # where â is furthest from a_j
    remaining: Mask  # (s,) the sources that Â did not hold when the attempt began
    noisy: Mask  # (r,) the rows in which D is not zero
    held: tuple[int, ...]  # the sources of both i₁ and i₂ that Â holds already
    in_L: int
    off_line: int = 0  # points of L that miss j's line by more than the solver itself allows
    spoiled: int = 0  # spoilt copies in the worst row
    sampling: float = 0.0  # the largest Σ̄ − AAᵀ in the entries that were looked at
    leftover: float = 0.0  # the largest error that earlier columns left in them

    @property
    def right(self) -> bool:
        return self.cause == "right_column"

    @property
    def wrong_accepted(self) -> bool:
        return self.accepted and not self.right

    @property
    def second_copy(self) -> bool:
        near = self.error < FOUND_WITHIN
        return near and self.source is not None and not self.remaining[self.source]


def diagnose(
    trace: Trace, truth: ArrayLike, *, noise_variance: ArrayLike | None = None
) -> list[Diagnosis]:
    """Diagnose each of `trace.attempts` against the true mixing matrix, (r, s).

    A column is right when its relative error is under 0.1, or under 10⁻⁶ in an exact run,
    where any visible error stays in the residual for good. A second copy is never right.
    Without `noise_variance`, the diagonal of D, all that A leaves on the diagonal is taken for D.
    """
    return list(Diagnoses(trace, checks.real_matrix("truth", truth), noise_variance))


def check_truth(A: Matrix, r: int) -> None:
    if len(A) != r or A.size == 0:
        raise ValueError(f"truth must have {r} rows and a column: {A.shape}")


class Diagnoses:
    """One for each attempt. Most of the rejected ones are made only when asked for.

    A run that fails has hundreds of them, and most pages show one or none.
    """

    def __init__(self, trace: Trace, A: Matrix, noise_variance: ArrayLike | None) -> None:
        r = len(trace.covariance)
        check_truth(A, r)
        if noise_variance is not None and (shape := np.shape(noise_variance)) not in ((), (r,)):
            raise ValueError(f"noise_variance must be one number or {r}: {shape}")
        self._attempts = trace.attempts
        self._started = trace[0] if len(trace) and isinstance(trace[0], RunStarted) else None
        self._ledger = Ledger(trace.covariance, A, noise_variance)
        self._made: dict[int, Diagnosis] = {}
        self._columns_before: list[int] = []  # how many Â had when each attempt began
        # After its last revision Â only grows, so the ledger can go back to any attempt since.
        revised = max((k for k, event in enumerate(trace) if type(event) in _REVISIONS), default=0)
        beginning = {attempt.first_step: index for index, attempt in enumerate(self._attempts)}
        for step, event in enumerate(trace):
            if (index := beginning.get(step)) is not None:
                self._columns_before.append(len(self._ledger.columns))
                if step < revised or self._attempts[index].accepted:
                    self._make(index)
            elif changed := changes(event, len(A)):
                self._ledger.follow(changed)
        if len(self._made) == len(self):  # then its copy of Â is of no more use
            self._ledger = self._ledger.with_first(0)

    def __len__(self) -> int:
        return len(self._attempts)

    def __getitem__(self, index: int) -> Diagnosis:
        index = range(len(self))[index]
        return self._made.get(index) or self._make(index)

    def __iter__(self) -> Iterator[Diagnosis]:
        return map(self.__getitem__, range(len(self)))

    def first_wrong_accepted(self) -> int | None:
        accepted = (index for index, attempt in enumerate(self._attempts) if attempt.accepted)
        return next((index for index in accepted if not self[index].right), None)

    def _make(self, index: int) -> Diagnosis:
        ledger = self._ledger.with_first(self._columns_before[index])
        self._made[index] = _diagnose_attempt(self._attempts[index], ledger, self._started)
        return self._made[index]


def spoilt_copies(A: Matrix, diagnosis: Diagnosis, i1: int, L: Indices) -> Mask:
    """Which copies are spoilt, (r, |L|). This is the one definition of the word.

    Copy k is spoilt in row i if, without sampling or the errors of earlier columns, its ratio would
    still not be a_j(i) / a_j(i₁). Another source or the diagonal D enters it, or it is 0 / 0.
    """
    j = diagnosis.source
    assert j is not None
    a = A[:, j]
    others = diagnosis.remaining.copy()
    others[j] = False
    foreign = A @ (A[L] * others).T
    # Source j's own part of each entry cancels from this difference.
    push = foreign - np.outer(a / a[i1], foreign[i1])
    spoilt: Mask = np.abs(push) > _CANCELLED * np.abs(foreign)

    noisy = diagnosis.noisy[L]
    spoilt[L, np.arange(L.size)] |= noisy
    noisy_divisor = noisy & np.equal(L, i1)
    spoilt[:, noisy_divisor] |= (a != 0)[:, None]
    no_divisor = (a[L] == 0) & (foreign[i1] == 0) & ~noisy_divisor
    spoilt[:, no_divisor] = True
    spoilt[i1] = False  # this row is divided by itself
    return spoilt


def _diagnose_attempt(attempt: Attempt, ledger: Ledger, started: RunStarted | None) -> Diagnosis:
    chosen = attempt.find(SetChosen)
    L = chosen.L if chosen else np.zeros(0, dtype=np.intp)
    found = _compare(attempt, L, ledger)
    i1, i2 = attempt.pair

    tolerance = EXACT_WITHIN if started and started.exact else FOUND_WITHIN
    if found.error < tolerance and not found.second_copy:
        return replace(found, cause="right_column")
    if len(found.shared) >= 2:
        return replace(found, cause="shared_sources")
    if not found.shared:
        sampling, leftover = ledger.largest_errors(np.array([i1]), np.array([i2]))
        return replace(found, cause="no_source", sampling=sampling, leftover=leftover)
    if np.count_nonzero(ledger.A[:, found.shared[0]]) < MIN_IDENTIFIABLE:
        return replace(found, cause="unidentifiable")
    if L.size == 0 or found.source != found.shared[0]:
        return found

    rows = np.array([i1, i2] if found.worst_row is None else [i1, i2, found.worst_row])
    entries = ledger.residual(rows[:2], L)
    a = ledger.A[:, found.shared[0]]
    on_line = _on_line(entries[0], entries[1], float(a[i2] / a[i1]), attempt.pair, L, started)
    found = replace(found, off_line=int(np.count_nonzero(~on_line)))
    if 2 * found.off_line >= L.size:
        return replace(found, cause="wrong_set")
    if found.worst_row is not None:
        spoilt = spoilt_copies(ledger.A, found, i1, L)[found.worst_row]
        found = replace(found, spoiled=int(spoilt.sum()))
        if 2 * found.spoiled >= L.size:
            return replace(found, cause="contaminated_median")
    sampling, leftover = ledger.largest_errors(rows, np.union1d(L, attempt.pair))
    return replace(found, sampling=sampling, leftover=leftover)


def _compare(attempt: Attempt, L: Indices, ledger: Ledger) -> Diagnosis:
    """Choose the source to hold the attempt against, and measure â's distance from it."""
    A, remaining = ledger.A, ledger.remaining()
    both = (A[attempt.chosen.i1] != 0) & (A[attempt.chosen.i2] != 0)
    shared, held = np.flatnonzero(both & remaining), np.flatnonzero(both & ~remaining)
    estimated = attempt.find(ColumnEstimated)
    column = estimated.column if estimated else None
    errors = ledger.errors_of(column)

    j = None
    if errors.min() < (FOUND_WITHIN if shared.size else WRONG_BEYOND):
        j = int(errors.argmin())
    elif shared.size and errors[shared].min() < WRONG_BEYOND:
        j = int(shared[errors[shared].argmin()])
    elif shared.size:
        j = int(shared[np.count_nonzero(A[np.ix_(L, shared)], axis=0).argmax()])

    error, worst_row = math.inf, None
    if j is not None and column is not None:
        error = float(errors[j])
        worst_row = int(np.abs(np.copysign(1, column @ A[:, j]) * column - A[:, j]).argmax())
    return Diagnosis(
        cause="perturbed",
        accepted=attempt.accepted,
        shared=tuple(shared.tolist()),
        source=j,
        error=error,
        worst_row=worst_row,
        remaining=remaining,
        noisy=ledger.noisy,
        held=tuple(held.tolist()),
        in_L=L.size,
    )


def _on_line(
    x: Vector, y: Vector, slope: float, pair: Pair, L: Indices, started: RunStarted | None
) -> Mask:
    """Which points of L lie in the cone, or the band, that L would have around this slope."""
    epsilon = started.epsilon if started else 0.0
    if started and started.method == "refined":
        u1, u2 = started.units[list(pair)]
        band = max(epsilon, EXACT_WITHIN) * math.hypot(u2, slope * u1) * started.units[L]
        return np.less_equal(np.abs(y - slope * x), band)
    factor, expected = math.exp(max(2 * epsilon, EXACT_WITHIN)), np.abs(slope * x)
    y = y * np.sign(slope * x)
    return np.logical_and(expected / factor <= y, y <= expected * factor)
