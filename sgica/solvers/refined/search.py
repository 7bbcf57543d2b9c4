"""The refined method from start to finish."""

from collections.abc import Iterator
from dataclasses import replace
from functools import partial

import numpy as np

from sgica.arrays import Mask, Matrix, Pair, row_bands
from sgica.events import Emitter, RunFinished, RunStarted, Status
from sgica.solvers.deadline import OUT_OF_TIME, Deadline
from sgica.solvers.heywood import held_to_variances
from sgica.solvers.options import Options
from sgica.solvers.refined.attempt import attempt
from sgica.solvers.refined.column import Column
from sgica.solvers.refined.fit import Fit
from sgica.solvers.refined.hubs import find_hubs, has_time_for_hubs, solve_around
from sgica.solvers.refined.prune import keep_longest, prune
from sgica.solvers.refined.refit import polish, polish_operations, refit
from sgica.solvers.refined.review import confirm, revisit, unstick
from sgica.solvers.remainder import Band, Remainder
from sgica.solvers.result import HUBS_UNREAD, UNFITTED, Result
from sgica.solvers.scale import Scale, choose_scale
from sgica.solvers.threads import one_thread

PATIENCE = 200  # rejections in a row that end a round
EXACT_PATIENCE = 3000  # an exact matrix rejects quickly, and a few first columns can unlock it
LEAST_GAIN = 10.0  # nats: a round that gains less has not found even a weak column
GAIN_PER_NONZERO = 0.1  # nats: at a slower pace, a crowded residual would never be cleared
RESTARTS = 3  # one that fails may succeed by another path; more than three gained little
FEW_COLUMNS = 10  # with no more, a restart is quick and one bad column is much of the answer
RESTARTS_IF_FEW = 8  # real data have several local minima, and three tries may miss the best
JITTER = 0.5  # spread of the random factor on an entry's size, in logs: seeds take different paths
RETRY_HANDICAP = 1.0  # each earlier try makes an entry count e times smaller
MAX_PAIRS = 20_000  # a round ends long before it has tried so many, and sorting more is slow
DENSE_LOOKALIKE = 10  # s dense sources look like noise from n = s samples; allow s up to 10·r


@one_thread()
def search(
    covariance: Matrix,
    options: Options,
    deadline: Deadline,
    emit: Emitter,
    scale: Scale | None = None,
) -> Result:
    """Find columns until no more pay their price, doubt the worst of them, and polish the rest."""
    scale = scale or choose_scale(covariance, options.n)
    # With samples, the last fit gains far more than the search's last rounds, so it keeps its time.
    reserved = polish_operations(len(covariance)) if scale.sampled else 0
    fit = Fit(covariance, scale, emit, deadline.sooner(0, reserved))
    picker = PairPicker(fit.residual, fit.nonzero, np.random.default_rng(options.seed))
    emit(RunStarted, "refined", len(covariance), scale.c, scale.band, fit.nonzeros, scale.units)

    for move in options.first_pairs:
        if not fit.out_of_time:
            attempt(fit, move.pair, by_hand=True)
    hubs, doubts = find_hubs(fit.nonzero), []
    if hubs.size and has_time_for_hubs(len(covariance), deadline):
        solve_around(fit, hubs, partial(_solve, fit, picker))
    else:
        if hubs.size:
            doubts.append(HUBS_UNREAD)
        _solve(fit, picker)
        confirm(fit)
    prune(fit)
    if options.n_sources is not None:
        keep_longest(fit, options.n_sources)
    is_unfinished, fit.deadline = fit.out_of_time, deadline
    refit(fit)
    is_refit_late = fit.out_of_time and bool(fit.columns) and not scale.is_exact
    if is_refit_late or not polish(fit):
        doubts.append(UNFITTED)
    _hold_to_variances(fit, covariance)

    status, reason = verdict(fit, covariance, is_unfinished or fit.out_of_time)
    emit(RunFinished, status, reason, fit.attempts)
    A, attempts = fit.estimate(), fit.attempts
    del fit, picker  # their matrices would stand beside the dense Â
    A = replace(A, values=A.values * scale.units[A.rows])
    noise_variance = covariance.diagonal() - A.row_sums(A.values**2)
    return Result(A.dense(), noise_variance, attempts, status, reason).doubting(*doubts)


class PairPicker:
    """Offers the nonzeros of a changing residual: strong ones first, and rarely one twice."""

    def __init__(self, residual: Matrix, nonzero: Mask, rng: np.random.Generator) -> None:
        self._residual, self._nonzero, self._rng = residual, nonzero, rng
        self._tries = np.zeros(residual.shape, dtype=np.uint16)

    def one_round(self) -> Iterator[Pair]:
        """Each entry that is nonzero now, at most once, unless it has gone by its turn."""
        rows, columns = np.divmod(np.flatnonzero(self._nonzero), len(self._nonzero))
        rows, columns = rows[rows < columns], columns[rows < columns]
        promise = np.log(np.abs(self._residual[rows, columns]))
        promise += JITTER * self._rng.standard_normal(rows.size)
        promise -= RETRY_HANDICAP * self._tries[rows, columns]
        best = np.argpartition(-promise, min(MAX_PAIRS, rows.size - 1))[:MAX_PAIRS]
        for t in best[np.argsort(-promise[best])]:
            i1, i2 = int(rows[t]), int(columns[t])
            if self._nonzero[i1, i2]:
                self._tries[i1, i2] += 1
                yield i1, i2


def _solve(fit: Fit, picker: PairPicker) -> None:
    _descend(fit, picker)
    for _ in range(RESTARTS_IF_FEW if len(fit.columns) <= FEW_COLUMNS else RESTARTS):
        unstick(fit, lambda: _descend(fit, picker))


def _descend(fit: Fit, picker: PairPicker) -> None:
    """Work in rounds for as long as they lower the cost."""
    while not fit.out_of_time:
        cost, before = fit.cost, fit.total(fit.cost)
        _add_columns(fit, picker)
        refit(fit)
        revisit(fit)
        fit.update_cost()
        enough = max(LEAST_GAIN, GAIN_PER_NONZERO * fit.nonzeros)
        if fit.out_of_time or before - fit.total(cost) < enough:
            return


def _add_columns(fit: Fit, picker: PairPicker) -> None:
    patience = EXACT_PATIENCE if fit.scale.is_exact else PATIENCE
    rejections_in_a_row = 0
    for pair in picker.one_round():
        if rejections_in_a_row == patience or fit.out_of_time:
            break
        rejections_in_a_row = 0 if attempt(fit, pair) else rejections_in_a_row + 1
    fit.update_cost()


def _hold_to_variances(fit: Fit, covariance: Matrix) -> None:
    A = fit.estimate()
    if (held := held_to_variances(A, covariance, fit.scale)) is not A:
        spans = zip(sorted(fit.columns), A.spans(), strict=True)
        moved = {key: span for key, span in spans if (held.values[span] != A.values[span]).any()}
        fit.revise_together(
            {key: Column(A.rows[span], held.values[span]) for key, span in moved.items()}
        )


def verdict(fit: Fit, covariance: Matrix, is_late: bool) -> tuple[Status, str]:
    """The status, and the same as a sentence."""
    left = Remainder(covariance, fit.scale)
    for rows in row_bands(len(covariance)):
        left.add(Band(rows, fit.residual[rows], fit.scale.standardise_rows(covariance, rows)))
    lone = left.only_lone_entries()
    if not left.is_noise and is_late:
        return "out_of_time", OUT_OF_TIME
    if not left.is_noise and not lone:
        return "stalled", "The search found no further column to keep, yet more than noise remains."
    if _may_be_dense(left):
        return "stalled", (
            "Little stands out from the other entries. Without n there is no telling whether "
            "they are noise, or sources too dense to separate."
        )
    if lone:
        return "complete", lone
    return "complete", "What remains off the diagonal is consistent with noise."


def _may_be_dense(left: Remainder) -> bool:
    """Whether a guessed σ is so large, and Â explains so little, that the "noise" may be signal."""
    few_samples = left.scale.sigma**-2 < DENSE_LOOKALIKE * len(left.covariance)
    return left.scale.guessed and few_samples and 2 * left.energy > left.whole_energy
