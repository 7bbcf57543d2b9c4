"""The rotation method from start to finish."""

import math

import numpy as np

from sgica.arrays import Matrix
from sgica.events import ColumnsRefitted, Emitter, FactorChosen, RunFinished, RunStarted, Status
from sgica.solvers.deadline import OUT_OF_TIME, Deadline
from sgica.solvers.rank import ROUND_OFF, SourceCount, count_sources, standard_deviations
from sgica.solvers.refined.verdict import only_lone_entries
from sgica.solvers.result import Result
from sgica.solvers.rotation.anneal import anneal
from sgica.solvers.rotation.evidence import has_spare_zeros, twins
from sgica.solvers.rotation.film import Film
from sgica.solvers.rotation.finish import finish
from sgica.solvers.rotation.turning import Turning
from sgica.solvers.scale import EXACT_SIGMA, Scale, choose_scale
from sgica.solvers.threads import one_thread

SPARE = 1.45  # times the estimate of s: spare columns give room to move, and then die out
MAX_SOURCES_A_SENSOR = 2.5  # with more, no dense problem was ever solved
FITS = 1.2  # times σ: a misfit up to this is noise


@one_thread()
def rotate(
    covariance: Matrix,
    n: float | None,
    n_sources: int | None,
    rng: np.random.Generator,
    deadline: Deadline,
    emit: Emitter,
    counted: SourceCount | None = None,
) -> Result:
    """Take any factor of Σ − D, turn it until it is sparse, and fit its nonzeros."""
    r, units = len(covariance), standard_deviations(covariance)
    C = covariance / np.outer(units, units)
    np.fill_diagonal(C, 1)
    counted = counted or count_sources(covariance, n, n_sources, deadline)
    scale = Scale(units, _noise_level(covariance, n, counted))
    emit(RunStarted, "rotation", r, scale.c, scale.band, _nonzeros(C, scale), units)

    width = _width(C, scale.sigma, counted) if n_sources is None else n_sources
    if width > MAX_SOURCES_A_SENSOR * r:
        width = 0
    emit(FactorChosen, width, counted.eigenvalues, counted.bar, counted.crowded)
    factor = counted.factor[:, :width]
    A, misfit = np.zeros((r, 0)), counted.misfit
    if factor.any():
        turning, film = Turning(factor, width, rng), Film()
        watch = film.watch if emit.listener else lambda _: None
        watch(turning)
        Z = anneal(turning, scale.sigma, deadline, watch)
        # A crowded factor fits any Σ, so unless it has become sparse its columns mean nothing.
        visible = np.abs(Z) > max(0.03 * turning.unit, 2 * scale.sigma)
        if not counted.crowded or has_spare_zeros(visible):
            A, misfit = finish(C, Z, scale.sigma, counted.crowded, deadline)
            A = _in_order(A)
        if emit.listener:
            film.show(turning, Z, A, emit)

    mixing = A * units[:, None]
    if A.size:
        ids, rows = np.nonzero(A.T)
        emit(ColumnsRefitted, ids, rows, mixing[rows, ids], _nonzeros(C - A @ A.T, scale))
    hollow = 1 - np.eye(r)
    lone = only_lone_entries((C - A @ A.T) * hollow, C * hollow, scale)
    status, reason = _verdict(A, counted, bool(lone) or misfit <= FITS * scale.sigma, deadline)
    if lone and status == "complete":
        reason = lone
    emit(RunFinished, status, reason, 0)
    noise_variance = covariance.diagonal() - (mixing**2).sum(axis=1)
    return Result(mixing, noise_variance, 0, status, reason, method="rotation")


def _noise_level(covariance: Matrix, n: float | None, counted: SourceCount) -> float:
    """Without n, the eigenvalues that are no sources show σ. A dense Σ has no zeros to show it."""
    if n is not None:
        return choose_scale(covariance, n).sigma
    return EXACT_SIGMA if counted.crowded or counted.misfit < ROUND_OFF else counted.misfit


def _width(C: Matrix, sigma: float, counted: SourceCount) -> int:
    """Where sources cannot be counted: s of them make correlations of mean square about 1/s."""
    if not counted.crowded:
        return counted.count
    r = len(C)
    mean_square = (np.vdot(C, C) - r) / max(r * (r - 1), 1) - sigma**2
    return math.ceil(SPARE / mean_square) if mean_square > 1e-9 else 0


def _nonzeros(residual: Matrix, scale: Scale) -> int:
    return int(np.count_nonzero(np.triu(np.abs(residual) >= scale.c, 1)))


def _in_order(A: Matrix) -> Matrix:
    """The longest column first, and each with its largest entry positive."""
    A = A[:, np.argsort(-(A**2).sum(axis=0), kind="stable")]
    signed: Matrix = A * np.sign(A[np.abs(A).argmax(axis=0), np.arange(A.shape[1])])
    return signed


def _verdict(A: Matrix, counted: SourceCount, fits: bool, deadline: Deadline) -> tuple[Status, str]:
    sparse = has_spare_zeros(A != 0) and not twins(A != 0)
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
