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
from sgica.solvers.refined.review import confirm, retry_suspects, revisit
from sgica.solvers.remainder import Band, Remainder
from sgica.solvers.result import HUBS_UNSOLVED, UNFITTED, Doubt, Result
from sgica.solvers.scale import Scale, choose_scale
from sgica.solvers.threads import one_thread

# A round ends after this many rejections in a row. An exact matrix gets more, since its attempts
# are quick, and a few first columns can make all the others easy.
PATIENCE = 200
EXACT_PATIENCE = 3000
# The rounds end when one gains fewer nats than either of these. The first is less than a weak
# column gains. At a slower pace than the second, a crowded residual would never be cleared.
LEAST_GAIN = 10.0
GAIN_PER_NONZERO = 0.1
# A retry that fails may succeed by another path, but more than three gained little in trials.
RETRIES = 3
# With few columns a retry is quick, and one bad column is much of the answer, so there are more.
FEW_COLUMNS = 10
RETRIES_IF_FEW = 8
# Pairs are tried in order of log |R(i₁, i₂)|. Normal noise of this spread is added, so that seeds
# take different paths, and each earlier try of the pair takes the handicap off.
JITTER = 0.5
RETRY_HANDICAP = 1.0
# Only this many pairs are sorted, since a round ends long before it has tried them all.
MAX_PAIRS = 20_000
# The correlations of s dense sources look like noise from n = s samples. So a guessed n under this
# many times r may really be a number of sources.
DENSE_LOOKALIKE = 10


@one_thread()
def search(
    covariance: Matrix,
    options: Options,
    deadline: Deadline,
    emit: Emitter,
    scale: Scale | None = None,
) -> Result:
    """Add columns while they lower the cost, withdraw the doubtful ones, and refit the rest."""
    scale = scale or choose_scale(covariance, options.n)
    # With samples, the last fit gains far more than the search's last rounds do. So the search must
    # stop in time for it.
    reserved = polish_operations(len(covariance)) if scale.sampled else 0
    fit = Fit(covariance, scale, emit, deadline.sooner(0, reserved))
    picker = PairPicker(fit.residual, fit.nonzero, np.random.default_rng(options.seed))
    emit(RunStarted, "refined", len(covariance), scale.c, scale.band, fit.nonzeros, scale.units)

    for move in options.first_pairs:
        if not fit.out_of_time:
            attempt(fit, move.pair, by_hand=True)
    doubts = _find_columns(fit, picker, deadline)
    prune(fit)
    if options.n_sources is not None:
        keep_longest(fit, options.n_sources)
    is_unfinished = fit.out_of_time

    fit.deadline = deadline
    doubts += _last_fit(fit)
    _hold_to_variances(fit, covariance)

    status, reason = verdict(fit, covariance, is_unfinished or fit.out_of_time)
    emit(RunFinished, status, reason, fit.attempts)
    A, attempts = fit.estimate(), fit.attempts
    # Free their r × r matrices before Â is made dense.
    del fit, picker
    A = replace(A, values=A.values * scale.units[A.rows])
    noise_variance = covariance.diagonal() - A.row_sums(A.values**2)
    return Result(A.dense(), noise_variance, attempts, status, reason).doubting(*doubts)


class PairPicker:
    """Offers the nonzeros of a changing residual: strong ones first, and rarely one twice."""

    def __init__(self, residual: Matrix, nonzero: Mask, rng: np.random.Generator) -> None:
        self._residual, self._nonzero, self._rng = residual, nonzero, rng
        self._tries = np.zeros(residual.shape, dtype=np.uint16)

    def one_round(self) -> Iterator[Pair]:
        """Yield the entries that are nonzero now, but not those explained before their turn."""
        rows, columns = np.divmod(np.flatnonzero(self._nonzero), len(self._nonzero))
        rows, columns = rows[rows < columns], columns[rows < columns]
        priority = np.log(np.abs(self._residual[rows, columns]))
        priority += JITTER * self._rng.standard_normal(rows.size)
        priority -= RETRY_HANDICAP * self._tries[rows, columns]
        best = np.argpartition(-priority, min(MAX_PAIRS, rows.size - 1))[:MAX_PAIRS]
        for t in best[np.argsort(-priority[best])]:
            i1, i2 = int(rows[t]), int(columns[t])
            if self._nonzero[i1, i2]:
                self._tries[i1, i2] += 1
                yield i1, i2


def _find_columns(fit: Fit, picker: PairPicker, deadline: Deadline) -> list[Doubt]:
    """Search, with any hubs set aside. Return a doubt if there was no time to solve for them."""
    hubs = find_hubs(fit.nonzero)
    if hubs.size and has_time_for_hubs(len(fit.residual), deadline):
        solve_around(fit, hubs, partial(_solve, fit, picker))
        return []
    _solve(fit, picker)
    confirm(fit)
    return [HUBS_UNSOLVED] if hubs.size else []


def _last_fit(fit: Fit) -> list[Doubt]:
    """Fit the columns together. Return a doubt if the time limit cut that short."""
    refit(fit)
    needs_fitting = bool(fit.columns) and not fit.scale.is_exact
    if fit.out_of_time and needs_fitting:
        return [UNFITTED]
    has_finished = polish(fit)
    return [] if has_finished else [UNFITTED]


def _solve(fit: Fit, picker: PairPicker) -> None:
    descend = partial(_descend, fit, picker)
    descend()
    retries = RETRIES_IF_FEW if len(fit.columns) <= FEW_COLUMNS else RETRIES
    for _ in range(retries):
        retry_suspects(fit, descend)


def _descend(fit: Fit, picker: PairPicker) -> None:
    """Work in rounds for as long as they lower the cost."""
    while not fit.out_of_time:
        # The round changes `fit.cost`, so its gain is measured with the cost as it is now.
        cost = fit.cost
        before = fit.total(cost)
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
    """Revise any columns that explain more than a variable's whole variance."""
    A = fit.estimate()
    held = held_to_variances(A, covariance, fit.scale)
    if held is A:
        return
    revised = {}
    for key, span in zip(sorted(fit.columns), A.spans(), strict=True):
        if (held.values[span] != A.values[span]).any():
            revised[key] = Column(A.rows[span], held.values[span])
    fit.revise_together(revised)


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
