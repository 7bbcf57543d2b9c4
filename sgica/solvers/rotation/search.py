"""The rotation method from start to finish.

Here C holds the correlations, Z is a rotation of their factor, and A is Z with its small entries
set to zero and the others refitted. All three are in standard units, where each variance is 1.
`rank.SourceCount` says what a crowded or a rough count of the sources is.
"""

import math
from dataclasses import replace
from typing import NamedTuple

import numpy as np

from sgica.arrays import Matrix
from sgica.events import ColumnsRefitted, Emitter, FactorChosen, RunFinished, RunStarted, Status
from sgica.solvers.deadline import OUT_OF_TIME, Deadline
from sgica.solvers.heywood import held_to_variances
from sgica.solvers.options import Options
from sgica.solvers.rank import (
    ROUND_OFF,
    SourceCount,
    count_sources,
    max_countable,
    standard_deviations,
)
from sgica.solvers.remainder import Remainder, as_fitted
from sgica.solvers.result import UNFITTED, Result
from sgica.solvers.rotation.anneal import anneal
from sgica.solvers.rotation.finish import FITS, finish
from sgica.solvers.rotation.snapshots import Snapshots
from sgica.solvers.rotation.support import has_spare_zeros, is_promising, looks_solved, visible_part
from sgica.solvers.rotation.turning import Turning
from sgica.solvers.scale import EXACT_SIGMA, Scale, choose_scale
from sgica.solvers.sparse import MIN_IDENTIFIABLE, Nonzeros
from sgica.solvers.threads import one_thread
from sgica.solvers.varimax import simple_structure

# If the sources cannot be counted, Z gets this many columns for each that is estimated. The spare
# ones give the others room to move, and then die out.
COLUMNS_PER_SOURCE = 1.45
# With more sources than this for each sensor, no dense problem was solved in our trials.
MAX_SOURCES_A_SENSOR = 1.75
# A loading is an entry of the factor. A varimax loading under this many σ is set to zero.
SMALL_LOADING = 2.0
# Factor analysts customarily call a loading salient, or worth reading, from this size.
SALIENT = 0.3
ROUGH = (
    "No rotation with exact zeros fits as well as a dense one, so these are the varimax loadings, "
    "without those that are within noise of zero."
)


class _Estimate(NamedTuple):
    A: Matrix
    misfit: float  # the noise level that would explain what A leaves of C
    is_rough: bool = False  # A holds varimax loadings, because exact zeros did not fit
    is_cut_short: bool = False  # the time ran out before A was fitted to the end


@one_thread()
def rotate(
    covariance: Matrix,
    options: Options,
    deadline: Deadline,
    emit: Emitter,
    counted: SourceCount | None = None,
) -> Result:
    """Take any factor of Σ − D, turn it until it is sparse, and fit its nonzeros."""
    n, n_sources = options.n, options.n_sources
    r, units = len(covariance), standard_deviations(covariance)
    C = covariance / np.outer(units, units)
    np.fill_diagonal(C, 1)
    counted = counted or count_for_rotation(covariance, n, n_sources, deadline)
    sigma = _noise_level(covariance, n, counted)
    scale = Scale(units, sigma, guessed=n is None and sigma > EXACT_SIGMA)
    emit(RunStarted, "rotation", r, scale.c, scale.band, _nonzeros(C, scale), units)

    # Step 1: choose how many columns the factor has.
    width = _width(C, sigma, counted, n_sources)
    emit(FactorChosen, width, counted.eigenvalues, counted.bar, counted.crowded)
    factor = counted.factor[:, :width]
    estimate = _Estimate(np.zeros((r, 0)), counted.misfit)

    if factor.any():
        # Step 2: turn it until it is nearly sparse.
        turning = Turning(factor, width, np.random.default_rng(options.seed))
        snapshots = Snapshots()
        watch = snapshots.watch if emit.listener else lambda _: None
        watch(turning)
        hopeful = not counted.crowded or is_promising(C)
        Z = anneal(turning, sigma, hopeful, deadline, watch)

        # Step 3: make its zeros exact. If the data have none, end as factor analysis does.
        estimate = _with_exact_zeros(C, Z, sigma, counted, deadline)
        varimax = _varimax_if_better(C, Z, estimate, counted, scale)
        if varimax is not None:
            Z = varimax
            estimate = estimate._replace(A=_clear_loadings(varimax, scale), is_rough=True)
        estimate = _within_limits(estimate, covariance, C, scale, n_sources)
        if emit.listener:
            snapshots.emit(turning, Z, estimate.A, emit)

    # Step 4: return to the data's units, and judge the result.
    A = estimate.A
    mixing = A * units[:, None]
    if A.size:
        ids, rows = np.nonzero(A.T)
        emit(ColumnsRefitted, ids, rows, mixing[rows, ids], _nonzeros(C - A @ A.T, scale))
    status, reason = _verdict(estimate, C, scale, counted, deadline)
    emit(RunFinished, status, reason, 0)
    noise_variance = covariance.diagonal() - (mixing**2).sum(axis=1)
    result = Result(mixing, noise_variance, 0, status, reason, method="rotation")
    return result.doubting(UNFITTED) if estimate.is_cut_short else result


def count_for_rotation(
    covariance: Matrix, n: float | None, n_sources: int | None, deadline: Deadline
) -> SourceCount:
    """Count the sources, or take the caller's `n_sources` if that many could be counted.

    A larger `n_sources` is only an upper bound, since there may be far fewer.
    """
    countable = n_sources is not None and n_sources <= max_countable(len(covariance))
    return count_sources(covariance, n, n_sources if countable else None, deadline)


def _noise_level(covariance: Matrix, n: float | None, counted: SourceCount) -> float:
    """The error σ of one correlation.

    Without n, the refined method reads it off the zeros of Σ. A dense Σ has none, so here it comes
    from the spread of the eigenvalues that belong to no source.
    """
    if n is not None:
        return choose_scale(covariance, n).sigma
    return EXACT_SIGMA if counted.crowded or counted.misfit < ROUND_OFF else counted.misfit


def estimated_sources(hollow: Matrix, sigma: float) -> float:
    """A rough number of sources, for when the eigenvalues cannot count them.

    `hollow` holds the correlations, with a zero diagonal. Each is about the cosine of two random
    vectors in s dimensions, whose mean square is 1/s.
    """
    r = len(hollow)
    mean_square = float(np.vdot(hollow, hollow)) / max(r * (r - 1), 1) - sigma**2
    return 1 / mean_square if mean_square > 1e-9 else math.inf


def _width(C: Matrix, sigma: float, counted: SourceCount, n_sources: int | None) -> int:
    """The number of columns to turn. It is 0 if there are too many sources to try."""
    if not counted.crowded:
        return counted.count
    r = len(C)
    sources = min(estimated_sources(C - np.eye(r), sigma), n_sources or math.inf)
    return math.ceil(COLUMNS_PER_SOURCE * sources) if sources <= MAX_SOURCES_A_SENSOR * r else 0


def _with_exact_zeros(
    C: Matrix, Z: Matrix, sigma: float, counted: SourceCount, deadline: Deadline
) -> _Estimate:
    # A crowded factor fits any Σ, so unless it has become sparse its columns mean nothing.
    if counted.crowded and not has_spare_zeros(visible_part(Z, sigma) != 0):
        return _Estimate(np.zeros((len(C), 0)), counted.misfit)
    A, misfit = finish(C, Z, sigma, counted.crowded, deadline)
    return _Estimate(A, misfit, is_cut_short=deadline.passed)


def _varimax_if_better(
    C: Matrix, Z: Matrix, estimate: _Estimate, counted: SourceCount, scale: Scale
) -> Matrix | None:
    """The varimax loadings, if insisting on zeros has spoilt the fit or lost a clear source."""
    if counted.crowded:
        return None
    if _zeros_spoil_the_fit(C, estimate, counted, scale):
        return simple_structure(C, Z)
    has_lost_a_column = estimate.A.shape[1] < Z.shape[1]
    if has_lost_a_column and not scale.is_exact:
        # With few samples a source may be clear as a whole, though hardly one entry of it is.
        varimax = simple_structure(C, Z)
        if _all_salient(varimax, scale.sigma):
            return varimax
    return None


def _zeros_spoil_the_fit(
    C: Matrix, estimate: _Estimate, counted: SourceCount, scale: Scale
) -> bool:
    """Whether the model may be only roughly true, and A fits clearly worse than a dense factor."""
    may_be_rough = counted.rough or scale.guessed
    fits_worse = estimate.misfit > FITS * max(counted.misfit, scale.sigma)
    return may_be_rough and fits_worse and not _remainder(C, estimate.A, scale).lone_entries()


def _clear_loadings(varimax: Matrix, scale: Scale) -> Matrix:
    """Set to zero each loading that may be noise, and each column on fewer than three variables."""
    sizes = np.abs(varimax)
    is_identifiable = (sizes > min(scale.c, SALIENT)).sum(axis=0) >= MIN_IDENTIFIABLE
    loadings: Matrix = varimax * (sizes > SMALL_LOADING * scale.sigma) * is_identifiable
    return loadings


def _all_salient(loadings: Matrix, sigma: float) -> bool:
    """Whether every column has at least three salient loadings."""
    salient = np.abs(loadings) > max(SALIENT, SMALL_LOADING * sigma)
    return bool((salient.sum(axis=0) >= MIN_IDENTIFIABLE).all())


def _within_limits(
    estimate: _Estimate, covariance: Matrix, C: Matrix, scale: Scale, n_sources: int | None
) -> _Estimate:
    """Keep at most `n_sources` columns, and explain no variable beyond its variance.

    If that spoils the fit, the misfit becomes infinite, so that the run is not called complete.
    """
    A, misfit = _in_order(estimate.A), estimate.misfit
    if n_sources is not None and A.shape[1] > n_sources:
        A = A[:, :n_sources]
        misfit = math.inf
    unbounded = Nonzeros.of(A)
    bounded = held_to_variances(unbounded, covariance, scale)
    if bounded is not unbounded:
        A = bounded.dense()
        if not _remainder(C, A, as_fitted(scale)).is_noise:
            misfit = math.inf
    return estimate._replace(A=A, misfit=misfit)


def _remainder(C: Matrix, A: Matrix, scale: Scale) -> Remainder:
    return Remainder.of(Nonzeros.of(A), C, replace(scale, units=np.ones(len(C))))


def _nonzeros(residual: Matrix, scale: Scale) -> int:
    return int(np.count_nonzero(np.triu(np.abs(residual) >= scale.c, 1)))


def _in_order(A: Matrix) -> Matrix:
    """Drop empty columns, put the longest first, and make each one's largest entry positive."""
    A = A[:, A.any(axis=0)]
    A = A[:, np.argsort(-(A**2).sum(axis=0), kind="stable")]
    signed: Matrix = A * np.sign(A[np.abs(A).argmax(axis=0), np.arange(A.shape[1])])
    return signed


def _verdict(
    estimate: _Estimate, C: Matrix, scale: Scale, counted: SourceCount, deadline: Deadline
) -> tuple[Status, str]:
    """The status of the run, and the same as a sentence."""
    A = estimate.A
    if estimate.is_rough and not deadline.passed:
        return "stalled", ROUGH

    lone_entries = _remainder(C, A, scale).only_lone_entries()
    fits = bool(lone_entries) or estimate.misfit <= FITS * scale.sigma
    is_sparse = looks_solved(A != 0)
    gave_up = counted.crowded and A.size == 0
    if is_sparse and fits and not gave_up:
        return "complete", (
            lone_entries or "The factor is sparse, and what it leaves is consistent with noise."
        )
    if deadline.passed:
        return "out_of_time", OUT_OF_TIME
    if A.size == 0:
        return "stalled", "No rotation was found that makes the factor sparse."
    if not is_sparse:
        return "stalled", (
            "These columns are the sparsest rotation found, but they have too few zeros to rule "
            "out the other rotations, which fit as well."
        )
    return "stalled", "The factor is sparse, yet what it leaves is more than noise."
