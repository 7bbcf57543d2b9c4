"""The refined method from start to finish."""

from collections.abc import Sequence
from dataclasses import replace
from functools import partial

import numpy as np

from sgica.arrays import Matrix, Pair
from sgica.events import Emitter, RunFinished, RunStarted
from sgica.solvers.deadline import Deadline
from sgica.solvers.heywood import held_to_variances
from sgica.solvers.refined.attempt import attempt
from sgica.solvers.refined.column import Column
from sgica.solvers.refined.confirm import confirm
from sgica.solvers.refined.fit import Fit
from sgica.solvers.refined.hubs import find_hubs, solve_around
from sgica.solvers.refined.pairs import PairPicker
from sgica.solvers.refined.polish import polish
from sgica.solvers.refined.prune import keep_longest, prune
from sgica.solvers.refined.refit import refit
from sgica.solvers.refined.revisit import revisit
from sgica.solvers.refined.unstick import unstick
from sgica.solvers.refined.verdict import verdict
from sgica.solvers.result import Result
from sgica.solvers.scale import Scale, choose_scale
from sgica.solvers.threads import one_thread

PATIENCE = 200  # rejections in a row that end a round
EXACT_PATIENCE = 3000  # an exact matrix rejects quickly, and a few first columns can unlock it
LEAST_GAIN = 10.0  # nats: a round that gains less has not found even a weak column
GAIN_PER_NONZERO = 0.1  # nats: at a slower pace, a crowded residual would never be cleared
RESTARTS = 3  # one that fails may succeed by another path; more than three gained little
FEW_COLUMNS = 10  # with no more, a restart is quick and one bad column is much of the answer
RESTARTS_IF_FEW = 8  # real data have several local minima, and three tries may miss the best


@one_thread()
def search(
    covariance: Matrix,
    n: float | None,
    n_sources: int | None,
    first_pairs: Sequence[Pair],
    rng: np.random.Generator,
    deadline: Deadline,
    emit: Emitter,
    scale: Scale | None = None,
) -> Result:
    """Find columns until no more pay their price, doubt the worst of them, and polish the rest."""
    scale = scale or choose_scale(covariance, n)
    fit = Fit(covariance, scale, emit, deadline)
    picker = PairPicker(fit.residual, fit.nonzero, rng)
    emit(RunStarted, "refined", len(covariance), scale.c, scale.band, fit.nonzeros, scale.units)

    for pair in first_pairs:
        if not fit.out_of_time:
            attempt(fit, pair, by_hand=True)
    if (hubs := find_hubs(fit.nonzero)).size:
        solve_around(fit, hubs, partial(_solve, fit, picker))
    else:
        _solve(fit, picker)
        confirm(fit)
    prune(fit)
    if n_sources is not None:
        keep_longest(fit, n_sources)
    refit(fit)
    polish(fit)
    _hold_to_variances(fit, covariance)

    status, reason = verdict(fit, covariance)
    emit(RunFinished, status, reason, fit.attempts)
    A, attempts = fit.estimate(), fit.attempts
    del fit, picker  # their matrices would stand beside the dense Â
    A = replace(A, values=A.values * scale.units[A.rows])
    noise_variance = covariance.diagonal() - A.row_sums(A.values**2)
    return Result(A.dense(), noise_variance, attempts, status, reason)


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
