"""Leaving a dead end: give up the columns around what is unexplained, and solve that part anew."""

from collections.abc import Callable

from sgica.solvers.refined.column import Column
from sgica.solvers.refined.confirm import unexplained
from sgica.solvers.refined.fit import Fit
from sgica.solvers.refined.revisit import WORTH_A_REVISION
from sgica.solvers.refined.tangles import tangles

SMALL_REMAINDER = 0.75  # share of clean entries: with fewer, no handful of columns is to blame
MAX_SUSPECTS = 40  # what they leave must be far sparser than the problem that went wrong


def unstick(fit: Fit, solve: Callable[[], None]) -> None:
    """Withdraw the suspects and call `solve`. Keep the outcome if it is cheaper, else undo it."""
    if fit.nonzeros == 0 or fit.cost.clean < SMALL_REMAINDER or fit.out_of_time:
        return
    doubtful = suspects(fit)
    if not doubtful:
        return
    saved, cost = dict(fit.columns), fit.cost
    before = fit.total(cost)
    for key in doubtful:
        fit.withdraw(key, "suspect")
    fit.update_cost()
    solve()
    if fit.total(cost) > before - WORTH_A_REVISION:
        _restore(fit, saved)


def suspects(fit: Fit) -> list[int]:
    """The columns that are tangled with another, then those whose blocks are least explained."""
    shares = {key: unexplained(fit, column) for key, column in fit.columns.items()}
    for tangle in tangles(fit.columns):
        for key in tangle:
            shares[key] += 1
    ranked = sorted(shares, key=shares.__getitem__, reverse=True)
    return [key for key in ranked[:MAX_SUSPECTS] if shares[key] > 0]


def _restore(fit: Fit, saved: dict[int, Column]) -> None:
    for key in [key for key in fit.columns if key not in saved]:
        fit.withdraw(key, "undone")
    fit.revise_together({key: saved[key] for key in fit.columns})
    for key in [key for key in saved if key not in fit.columns]:
        fit.revise(key, saved[key])
    fit.update_cost()
