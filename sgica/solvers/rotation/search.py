"""The rotation method from start to finish."""

import math
from dataclasses import replace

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

SPARE = 1.45  # times the estimate of s: spare columns give room to move, and then die out
MAX_SOURCES_A_SENSOR = 1.75  # with more, no dense problem was ever solved
SMALL_LOADING = 2.0  # times σ: where none is truly zero, these are set to zero
SALIENT = 0.3  # the customary size from which a loading counts
ROUGH = (
    "No rotation with exact zeros fits as well as a dense one, so these are the varimax loadings, "
    "without those that are within noise of zero."
)


@one_thread()
def rotate(
    covariance: Matrix,
    options: Options,
    deadline: Deadline,
    emit: Emitter,
    counted: SourceCount | None = None,
) -> Result:
    """Take any factor of Σ − D, turn it until it is sparse, and fit its nonzeros."""
    n, n_sources, rng = options.n, options.n_sources, np.random.default_rng(options.seed)
    r, units = len(covariance), standard_deviations(covariance)
    C = covariance / np.outer(units, units)
    np.fill_diagonal(C, 1)
    counted = counted or count_for_rotation(covariance, n, n_sources, deadline)
    sigma = _noise_level(covariance, n, counted)
    scale = Scale(units, sigma, guessed=n is None and sigma > EXACT_SIGMA)
    emit(RunStarted, "rotation", r, scale.c, scale.band, _nonzeros(C, scale), units)

    width = _width(C, scale.sigma, counted, n_sources)
    emit(FactorChosen, width, counted.eigenvalues, counted.bar, counted.crowded)
    A, misfit, rough = np.zeros((r, 0)), counted.misfit, False
    is_cut_short = False
    if counted.factor[:, :width].any():
        turning, snapshots = Turning(counted.factor[:, :width], width, rng), Snapshots()
        watch = snapshots.watch if emit.listener else lambda _: None
        watch(turning)
        Z = anneal(turning, scale.sigma, not counted.crowded or is_promising(C), deadline, watch)
        # A crowded factor fits any Σ, so unless it has become sparse its columns mean nothing.
        if not counted.crowded or has_spare_zeros(visible_part(Z, scale.sigma) != 0):
            A, misfit = finish(C, Z, scale.sigma, counted.crowded, deadline)
            is_cut_short = deadline.passed
        rough = _has_no_zeros(counted, misfit, scale) and not _lone_entries(C, A, scale)
        lacks_some = not (counted.crowded or scale.is_exact) and A.shape[1] < width
        if rough or lacks_some:
            varimax = simple_structure(C, Z)
            if rough := rough or _all_salient(varimax, scale.sigma):
                Z, A = varimax, _loadings(varimax, scale)
        A = _in_order(A)
        if n_sources is not None and A.shape[1] > n_sources:
            A, misfit = A[:, :n_sources], math.inf
        free = Nonzeros.of(A)
        if (held := held_to_variances(free, covariance, scale)) is not free:
            A = held.dense()
            misfit = misfit if _remainder(C, A, as_fitted(scale)).is_noise else math.inf
        if emit.listener:
            snapshots.emit(turning, Z, A, emit)

    mixing = A * units[:, None]
    if A.size:
        ids, rows = np.nonzero(A.T)
        emit(ColumnsRefitted, ids, rows, mixing[rows, ids], _nonzeros(C - A @ A.T, scale))
    lone = _lone_entries(C, A, scale)
    status, reason = _verdict(A, counted, bool(lone) or misfit <= FITS * scale.sigma, deadline)
    if rough and not deadline.passed:
        status, reason = "stalled", ROUGH
    if lone and status == "complete":
        reason = lone
    emit(RunFinished, status, reason, 0)
    noise_variance = covariance.diagonal() - (mixing**2).sum(axis=1)
    result = Result(mixing, noise_variance, 0, status, reason, method="rotation")
    return result.doubting(UNFITTED) if is_cut_short else result


def count_for_rotation(
    covariance: Matrix, n: float | None, n_sources: int | None, deadline: Deadline
) -> SourceCount:
    """A number of sources too large to count is only a bound: there may be far fewer."""
    countable = n_sources is not None and n_sources <= max_countable(len(covariance))
    return count_sources(covariance, n, n_sources if countable else None, deadline)


def _noise_level(covariance: Matrix, n: float | None, counted: SourceCount) -> float:
    """Without n, the eigenvalues that are no sources show σ. A dense Σ has no zeros to show it."""
    if n is not None:
        return choose_scale(covariance, n).sigma
    return EXACT_SIGMA if counted.crowded or counted.misfit < ROUND_OFF else counted.misfit


def estimated_sources(hollow: Matrix, sigma: float) -> float:
    """Where sources cannot be counted: s of them make correlations of mean square about 1/s."""
    r = len(hollow)
    mean_square = float(np.vdot(hollow, hollow)) / max(r * (r - 1), 1) - sigma**2
    return 1 / mean_square if mean_square > 1e-9 else math.inf


def _width(C: Matrix, sigma: float, counted: SourceCount, n_sources: int | None) -> int:
    if not counted.crowded:
        return counted.count
    r = len(C)
    sources = min(estimated_sources(C - np.eye(r), sigma), n_sources or math.inf)
    return math.ceil(SPARE * sources) if sources <= MAX_SOURCES_A_SENSOR * r else 0


def _has_no_zeros(counted: SourceCount, misfit: float, scale: Scale) -> bool:
    """No factor this wide fits exactly, and the one with zeros fits clearly worse than the best."""
    rough = (counted.rough or scale.guessed) and not counted.crowded
    return rough and misfit > FITS * max(counted.misfit, scale.sigma)


def _loadings(varimax: Matrix, scale: Scale) -> Matrix:
    """Without what is noise, and without a column on two variables, whose split is arbitrary."""
    sizes = np.abs(varimax)
    is_fixed = (sizes > min(scale.c, SALIENT)).sum(axis=0) >= MIN_IDENTIFIABLE
    loadings: Matrix = varimax * (sizes > SMALL_LOADING * scale.sigma) * is_fixed
    return loadings


def _all_salient(loadings: Matrix, sigma: float) -> bool:
    """With few samples a source may be plain as a whole, though hardly one entry of it is."""
    salient = np.abs(loadings) > max(SALIENT, SMALL_LOADING * sigma)
    return bool((salient.sum(axis=0) >= MIN_IDENTIFIABLE).all())


def _lone_entries(C: Matrix, A: Matrix, scale: Scale) -> str | None:
    return _remainder(C, A, scale).only_lone_entries()


def _remainder(C: Matrix, A: Matrix, scale: Scale) -> Remainder:
    return Remainder.of(Nonzeros.of(A), C, replace(scale, units=np.ones(len(C))))


def _nonzeros(residual: Matrix, scale: Scale) -> int:
    return int(np.count_nonzero(np.triu(np.abs(residual) >= scale.c, 1)))


def _in_order(A: Matrix) -> Matrix:
    """The longest column first, and each with its largest entry positive."""
    A = A[:, A.any(axis=0)]
    A = A[:, np.argsort(-(A**2).sum(axis=0), kind="stable")]
    signed: Matrix = A * np.sign(A[np.abs(A).argmax(axis=0), np.arange(A.shape[1])])
    return signed


def _verdict(A: Matrix, counted: SourceCount, fits: bool, deadline: Deadline) -> tuple[Status, str]:
    sparse = looks_solved(A != 0)
    if sparse and fits and not (counted.crowded and A.size == 0):
        return "complete", "The factor is sparse, and what it leaves is consistent with noise."
    if deadline.passed:
        return "out_of_time", OUT_OF_TIME
    if A.size == 0:
        return "stalled", "No rotation was found that makes the factor sparse."
    if not sparse:
        return "stalled", (
            "These columns are the sparsest rotation found, but they have too few zeros to rule "
            "out the other rotations, which fit as well."
        )
    return "stalled", "The factor is sparse, yet what it leaves is more than noise."
