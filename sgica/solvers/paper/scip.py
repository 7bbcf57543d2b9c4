"""SCIP, the Single Column Identification Procedure: from one entry of Σ to one column of A."""

import math

import numpy as np

from sgica.arrays import Indices, Matrix, Vector
from sgica.events import (
    ColumnEstimated,
    ConesCounted,
    Emitter,
    Event,
    Rejected,
    SetChosen,
    SupportsIntersected,
)
from sgica.solvers.options import Move
from sgica.solvers.paper.cones import count_cones, in_cone
from sgica.solvers.paper.own_steps import NO_OWN_STEPS, OwnStep, OwnSteps


def identify_column(
    sigma: Matrix, move: Move, c: float, epsilon: float, emit: Emitter, own: OwnSteps = NO_OWN_STEPS
) -> Vector | None:
    """Estimate the column of A that rows i₁ and i₂ share, or return None.

    This is the paper's Procedure 2, for a finite sample. With c at round-off level and ε = 0 it is
    Procedure 1, whose lines have the same numbers: K is then the rows' common support, and φ̂ the
    mode of the ratios. `own` holds the steps that a student has replaced, if any.
    """
    i1, i2 = move.pair
    gamma1, gamma2 = sigma[i1], sigma[i2]

    # Step 1, in lines 2–4: find a set L on which the two rows are proportional.
    if own.choose_set:
        L = _own_set(own.choose_set, gamma1, gamma2, c, epsilon, emit)
    else:
        L = choose_set(gamma1, gamma2, c, epsilon, emit, move.slope)
    if L is None:
        return None

    # Step 2, in lines 5–7: each k in L gives its own copy of the column. Take the median, entry by
    # entry. Σ is symmetric, and its rows are much quicker to read than its columns.
    median = median_of_copies(sigma[L], gamma1[L])
    a_tilde: Vector = own.combine(sigma[L].T / gamma1[L]) if own.combine else median

    # Line 8: give the column its scale.
    t: float | None = (own.scale or scale)(a_tilde, float(sigma[i1, i2]), i2)
    emit(ColumnEstimated, a_tilde, t, median if own.combine else None)
    if t is None:
        emit(Rejected, "no_scale")
        return None
    return t * a_tilde


def choose_set(
    gamma1: Vector,
    gamma2: Vector,
    c: float,
    epsilon: float,
    emit: Emitter,
    slope: float | None = None,
) -> Indices | None:
    """Lines 2–4 of Procedure 2, on the two rows alone. With a `slope`, the nearest cone wins."""
    # Line 2: K is where both rows reach c.
    (K,) = (np.minimum(np.abs(gamma1), np.abs(gamma2)) >= c).nonzero()
    emit(SupportsIntersected, K)
    if K.size == 0:
        emit(Rejected, "empty_K")
        return None

    # Line 3: φ̂ is the slope of the cone that holds most points.
    ratios = gamma2[K] / gamma1[K]
    slopes, counts = count_cones(ratios, epsilon)
    emit(ConesCounted, slopes, counts, counts.astype(float))
    winner = counts.argmax() if slope is None else np.abs(slopes - slope).argmin()
    phi = float(slopes[winner])

    # Line 4: L holds the points in a cone twice as wide.
    L = K[in_cone(ratios, phi, epsilon, width=2)]
    if emit.listener:
        emit(SetChosen, phi, K[in_cone(ratios, phi, epsilon, width=1)], L)
    return L


def median_of_copies(rows: Matrix, divisors: Vector) -> Vector:
    """Lines 5–7 of Procedure 2, for `rows` of shape (|L|, r).

    It is a quicker form of `np.median(rows.T / divisors, axis=1)`.
    """
    count, r = rows.shape
    # Where most copies are zero, so is their median. In an exact Σ that is nearly everywhere.
    (live,) = ((rows != 0).sum(axis=0, dtype=np.int32) >= count / 2).nonzero()
    ordered = np.sort(rows.T[live] / divisors)
    lower, upper = ordered[:, (count - 1) // 2], ordered[:, count // 2]
    median = np.zeros(r)
    median[live] += (lower + upper) / 2  # Adding to 0 turns −0 into 0.
    return median


def scale(a_tilde: Vector, entry: float, i2: int) -> float | None:
    """Line 8 of Procedure 2: the t at which t · ã explains the entry (i₁, i₂), as ã(i₁) = 1."""
    radicand = entry / a_tilde[i2] if a_tilde[i2] else math.nan
    return math.sqrt(radicand) if radicand > 0 else None


def _own_set(
    step: OwnStep, gamma1: Vector, gamma2: Vector, c: float, epsilon: float, emit: Emitter
) -> Indices | None:
    """A student's lines 2–4. A listener hears the paper's too, so that a picture can compare."""
    nothing = np.zeros(0, dtype=np.intp)
    papers = SetChosen(None, nothing, nothing)
    if emit.listener:
        heard: list[Event] = []
        choose_set(gamma1, gamma2, c, epsilon, Emitter(heard.append))
        *counting, outcome = heard
        papers = outcome if isinstance(outcome, SetChosen) else papers
        for event in counting:
            emit.listener(event)

    L: Indices = step(gamma1, gamma2, c, epsilon)
    emit(SetChosen, papers.slope, papers.winners, L, papers.L)
    if L.size == 0:
        emit(Rejected, "empty_L")
        return None
    return L
