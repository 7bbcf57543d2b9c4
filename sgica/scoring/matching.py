"""The paper's distance d(Â, A), and the matching of columns that attains it."""

from bisect import bisect_left, bisect_right
from dataclasses import dataclass

import numpy as np
from numpy.typing import ArrayLike

from sgica import checks
from sgica.arrays import Indices, Mask, Matrix, Vector

UNMATCHED = -1


@dataclass(frozen=True, eq=False)
class Matching:
    """For each true column j, the estimated column that stands for it."""

    partner: Indices  # (s,) a column of the estimate, or −1 for a zero column of padding
    sign: Vector  # (s,) the partner times this is compared with a_j
    error: Vector  # (s,) the largest entry of that difference
    distance: float  # d: the largest error, or the largest entry of a column left over


def distance(estimate: ArrayLike, truth: ArrayLike) -> float:
    """d(Â, A): the largest entrywise error, under the best order and signs of Â's columns.

    The narrower matrix is padded with zero columns.

    >>> distance([[0, -1], [2.5, 0]], [[1, 0], [0, 2]])
    0.5
    """
    costs, _, estimate_peaks, truth_peaks = _compare(estimate, truth)
    return _bottleneck(*_narrow_side_first(costs, estimate_peaks, truth_peaks))


def match_columns(estimate: ArrayLike, truth: ArrayLike) -> Matching:
    """The matching behind `distance`: of all that attain d, the one with the least total error."""
    # Imported here because it would double the time that `import sgica` takes.
    from scipy.optimize import linear_sum_assignment

    costs, flipped, estimate_peaks, truth_peaks = _compare(estimate, truth)
    oriented, peaks = _narrow_side_first(costs, estimate_peaks, truth_peaks)
    d = _bottleneck(oriented, peaks)
    # A match saves the wide side's column its cost against zero. Those above d must be matched,
    # so their saving is made larger than any sum of the others.
    saving = np.where(peaks > d, 2 * (peaks.size + 1) * d + peaks, peaks)
    narrow, wide = linear_sum_assignment(np.where(oriented <= d, oriented - saving, np.inf))
    j, k = (narrow, wide) if oriented is costs else (wide, narrow)

    partner = np.full(truth_peaks.size, UNMATCHED, dtype=np.intp)
    sign, error = np.ones(truth_peaks.size), truth_peaks.copy()
    partner[j], sign[j], error[j] = k, np.where(flipped[j, k], -1.0, 1.0), costs[j, k]
    return Matching(partner, sign, error, d)


def _compare(estimate: ArrayLike, truth: ArrayLike) -> tuple[Matrix, Mask, Vector, Vector]:
    """Return |±â_k − a_j|∞ for all (j, k), where − was better, and each column's own peak."""
    columns = np.ascontiguousarray(checks.real_matrix("estimate", estimate).T)
    A_hat = np.ascontiguousarray(columns.T)
    A = checks.real_matrix("truth", truth)
    if len(A_hat) != len(A) or len(A) == 0:
        raise ValueError(
            f"estimate and truth need the same rows, at least one: they have {len(A_hat)} "
            f"and {len(A)}"
        )
    peak_rows = np.abs(columns).argmax(axis=1)
    peaks = np.abs(columns[np.arange(len(columns)), peak_rows])
    truth_peaks = np.abs(A).max(axis=0)
    costs = np.empty((A.shape[1], A_hat.shape[1]))
    flipped = np.empty(costs.shape, dtype=bool)
    for j, a in enumerate(A.T):
        # Off a_j's support the error is â's own peak, unless that peak lies on the support.
        on = a != 0
        outside = peaks.copy()
        outside[on[peak_rows]] = np.abs(columns[on[peak_rows]] * ~on).max(axis=1)
        inside = A_hat[on]
        plus = np.abs(inside - a[on, None]).max(axis=0, initial=0)
        minus = np.abs(inside + a[on, None]).max(axis=0, initial=0)
        costs[j], flipped[j] = np.maximum(np.minimum(plus, minus), outside), minus < plus
    return costs, flipped, peaks, truth_peaks


def _narrow_side_first(
    costs: Matrix, estimate_peaks: Vector, truth_peaks: Vector
) -> tuple[Matrix, Vector]:
    """Costs with a row for each column of the narrower matrix, and the wider one's peaks."""
    if truth_peaks.size <= estimate_peaks.size:
        return costs, estimate_peaks
    return costs.T, truth_peaks


def _bottleneck(costs: Matrix, peaks: Vector) -> float:
    """The least bound under which every row has its own column, and the rest pass for zero."""
    if peaks.size == 0:
        return 0.0

    def attainable(bound: float) -> bool:
        # If one matching covers the rows and another the columns too large to pass for zero,
        # a single one covers both (the Mendelsohn–Dulmage theorem).
        allowed = costs <= bound
        return _covers_rows(allowed) and _covers_rows(allowed.T[peaks > bound])

    # No column does better than its own best option, and often that floor is the answer.
    best_options = np.minimum(costs.min(axis=0, initial=np.inf), peaks)
    floor = max(best_options.max(), costs.min(axis=1).max(initial=0))
    if attainable(floor):
        return float(floor)
    bounds = np.concatenate([costs.ravel("K"), peaks])
    bounds.sort()  # in place, where `np.unique` would make two more copies
    above_floor = bisect_right(bounds, floor)
    return float(bounds[bisect_left(bounds, True, above_floor, key=attainable)])


def _covers_rows(allowed: Mask) -> bool:
    from scipy.sparse import csr_array
    from scipy.sparse.csgraph import maximum_bipartite_matching

    if len(allowed) > allowed.shape[1]:
        return False
    return bool((maximum_bipartite_matching(csr_array(allowed), perm_type="column") >= 0).all())
