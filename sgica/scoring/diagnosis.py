"""Each attempt held against the truth: did it give a right column, and if not, why not?"""

import math
from dataclasses import dataclass
from typing import Literal, TypeAlias

import numpy as np
from numpy.typing import ArrayLike

from sgica import checks
from sgica.arrays import Indices, Mask, Matrix, Vector
from sgica.events import ColumnEstimated, RunStarted, SetChosen
from sgica.scoring.score import (
    EXACT_WITHIN,
    FEWEST_IDENTIFIABLE,
    FOUND_WITHIN,
    WRONG_BEYOND,
    errors_from_products,
)
from sgica.trace.record import Attempt, Trace, changes

Cause: TypeAlias = Literal[
    "right_column",
    "shared_sources",  # the pair shares two or more sources that are still in the residual
    "no_source",  # it shares none: its entry is noise, or the leavings of an earlier column
    "unidentifiable",  # its source has fewer than three nonzeros
    "wrong_set",  # at most half of L is on the source's line
    "contaminated_median",  # half or more of some row's ratios involve another source
    "perturbed",  # none of these: sampling noise, or damage from an earlier column
]


@dataclass(frozen=True, eq=False)
class Diagnosis:
    """What the truth says about one attempt."""

    cause: Cause
    accepted: bool
    shared: tuple[int, ...]  # the sources of both i₁ and i₂ that Â does not hold yet
    source: int | None  # the true column j to compare the attempt with
    error: float  # |±â − a_j|₂ / |a_j|₂; infinite without an â or a j
    worst_row: int | None  # where â is furthest from a_j
    remaining: Mask  # (s,) the sources that Â did not hold when the attempt began

    @property
    def right(self) -> bool:
        return self.cause == "right_column"

    @property
    def wrong_accepted(self) -> bool:
        return self.accepted and not self.right


def diagnose(trace: Trace, truth: ArrayLike) -> list[Diagnosis]:
    """Diagnose each of `trace.attempts` against the true mixing matrix, (r, s).

    A column is right when its relative error is under 0.1, or under 10⁻⁶ in an exact run,
    where any visible error stays in the residual for good.
    """
    A = checks.real_matrix("truth", truth)
    if len(A) != len(trace.covariance) or A.size == 0:
        raise ValueError(f"truth must have {len(trace.covariance)} rows and a column: {A.shape}")
    exact = any(isinstance(event, RunStarted) and event.exact for event in trace.events[:1])
    tolerance = EXACT_WITHIN if exact else FOUND_WITHIN
    errors_of = _ErrorMeter(A)

    attempts = {attempt.first_step: attempt for attempt in trace.attempts}
    held: dict[int, int] = {}  # for each column of Â that is close to a source, that source
    diagnoses = []
    for step, event in enumerate(trace):
        if attempt := attempts.get(step):
            remaining = np.ones(A.shape[1], dtype=bool)
            remaining[list(held.values())] = False
            column = _column(attempt)
            diagnoses.append(
                _diagnose_attempt(attempt, column, errors_of(column), A, remaining, tolerance)
            )
        for key, column in changes(event, len(A)).items():
            held.pop(key, None)
            if (errors := errors_of(column)).min() < FOUND_WITHIN:
                held[key] = int(errors.argmin())
    return diagnoses


class _ErrorMeter:
    """A column's relative error against each column of A, read from its nonzero rows alone."""

    def __init__(self, A: Matrix) -> None:
        self.A, self.norms = A, (A**2).sum(axis=0)

    def __call__(self, column: Vector | None) -> Vector:
        if column is None:
            return np.full(self.norms.size, np.inf)
        rows = np.flatnonzero(column)
        products = column @ self.A if rows.size > column.size / 4 else column[rows] @ self.A[rows]
        return errors_from_products(products, column @ column, self.norms)


def contaminated(A: Matrix, remaining: Mask, j: int, rows: tuple[int, ...], L: Indices) -> Mask:
    """Which k in L make Σ(i, k) anything but a_j(i)·a_j(k), for some i in `rows`."""
    others = remaining & (A[list(rows)] != 0).any(axis=0)
    others[j] = False
    touches_another = (A[np.ix_(L, others)] != 0).any(axis=1)
    spoiled: Mask = touches_another | (A[L, j] == 0) | np.isin(L, rows)  # the diagonal holds D
    return spoiled


def _column(attempt: Attempt) -> Vector | None:
    estimated = attempt.find(ColumnEstimated)
    return estimated.column if estimated else None


def _diagnose_attempt(
    attempt: Attempt,
    column: Vector | None,
    errors: Vector,
    A: Matrix,
    remaining: Mask,
    tolerance: float,
) -> Diagnosis:
    i1, i2 = attempt.pair
    shared = np.flatnonzero((A[i1] != 0) & (A[i2] != 0) & remaining)
    chosen = attempt.find(SetChosen)
    L = chosen.L if chosen else np.zeros(0, dtype=np.intp)

    j = None
    if errors.min() < WRONG_BEYOND:
        j = int(errors.argmin())
    elif shared.size:
        j = int(shared[np.count_nonzero(A[np.ix_(L, shared)], axis=0).argmax()])

    error, worst_row = math.inf, None
    if j is not None and column is not None:
        error = float(errors[j])
        worst_row = int(np.abs(np.copysign(1, column @ A[:, j]) * column - A[:, j]).argmax())

    cause: Cause
    if error < tolerance:
        cause = "right_column"
    elif shared.size >= 2:
        cause = "shared_sources"
    elif j is None or j not in shared:
        cause = "no_source"
    elif np.count_nonzero(A[:, j]) < FEWEST_IDENTIFIABLE:
        cause = "unidentifiable"
    elif _mostly(contaminated(A, remaining, j, (i1, i2), L)):
        cause = "wrong_set"
    elif worst_row is not None and _mostly(contaminated(A, remaining, j, (i1, worst_row), L)):
        cause = "contaminated_median"
    else:
        cause = "perturbed"
    return Diagnosis(
        cause, attempt.accepted, tuple(shared.tolist()), j, error, worst_row, remaining
    )


def _mostly(flags: Mask) -> bool:
    return 2 * int(flags.sum()) >= flags.size
