"""Second thoughts on the columns of Â.

A column found in a crowded residual is estimated again in a cleaner one. At a dead end, the
columns around what is unexplained are given up and sought anew. Those that stay guesses go.
"""

import math
from collections.abc import Callable

import numpy as np

from sgica.solvers.refined.column import Column
from sgica.solvers.refined.consensus import mostly_nonzero, settle
from sgica.solvers.refined.fit import Fit
from sgica.solvers.sparse import MIN_IDENTIFIABLE

WORTH_A_REVISION = 1.0  # nats: a smaller gain is noise, and would only lengthen the trace
SMALL_REMAINDER = 0.75  # share of clean entries: with fewer, no handful of columns is to blame
MAX_SUSPECTS = 40  # what they leave must be far sparser than the problem that went wrong
MAX_UNEXPLAINED = 0.25  # of a column's block: on planted problems, few beyond this were right
STRAYS = 1  # a source that reaches two variables leaves an entry that no column can explain
TANGLED = 0.6  # share of the shorter support that lies in the longer; by chance it is about θ


def revisit(fit: Fit) -> None:
    """Put each column back in turn, then keep, revise or withdraw it: whichever is cheapest."""
    due = [key for key, column in fit.columns.items() if _has_changed(fit, column)]
    fit.revisited[:] = fit.residual
    for key in due:
        if fit.out_of_time:
            return
        old = fit.columns[key]
        if fit.scale.is_exact and not _may_be_wrong(fit, old):
            continue
        with fit.without(old) as residual:
            new = settle(residual, old, fit.cost, fit.exact_nonzero)
            old_saving = fit.cost.saving(residual, old)
            new_saving = 0.0 if new is None else fit.cost.saving(residual, new)
        if new is not None and new_saving > max(old_saving + WORTH_A_REVISION, 0):
            fit.revise(key, new)
        elif old_saving <= 0 or new is None:
            fit.withdraw(key, "not_cheaper")


def _has_changed(fit: Fit, column: Column) -> bool:
    """If not, it would be judged on the same entries as last time."""
    change = fit.residual[column.block].astype(np.float32) - fit.revisited[column.block]
    return bool((np.abs(change) > fit.scale.sigma).any())


def _may_be_wrong(fit: Fit, column: Column) -> bool:
    """In an exact matrix, a missing or wrong row leaves entries in most of the column's rows."""
    return bool(mostly_nonzero(fit.nonzero, column.rows).any())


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


def confirm(fit: Fit) -> None:
    """Withdraw each column whose block the finished search has left largely unexplained."""
    if fit.out_of_time:
        return  # the rest of the block may belong to columns that there was no time to find
    guesses = [
        key
        for key, column in fit.columns.items()
        if unexplained(fit, column, forgiven=STRAYS) > MAX_UNEXPLAINED
    ]
    for key in guesses:
        fit.withdraw(key, "suspect")
    fit.update_cost()


def unexplained(fit: Fit, column: Column, forgiven: int = 0) -> float:
    """The share of the column's block, off the diagonal, that is still nonzero."""
    left = np.count_nonzero(fit.nonzero[column.block]) // 2
    return int(left - forgiven) / math.comb(column.rows.size, 2)


def tangles(columns: dict[int, Column]) -> list[list[int]]:
    """The ids of columns that lie largely within one another, as sparse sources rarely do."""
    from scipy.sparse import csr_array
    from scipy.sparse.csgraph import connected_components

    if len(columns) < 2:
        return []
    sizes = np.array([column.rows.size for column in columns.values()])
    rows = np.concatenate([column.rows for column in columns.values()])
    supports = csr_array((np.ones(rows.size), rows, np.append(0, sizes.cumsum())))
    links = (supports @ supports.T).tocoo()
    shorter = np.minimum(sizes[links.row], sizes[links.col])
    links.data = links.data >= np.maximum(TANGLED * shorter, MIN_IDENTIFIABLE)
    links.eliminate_zeros()
    group = connected_components(links, directed=False)[1]
    ids = np.array(list(columns))
    return [sorted(ids[group == g].tolist()) for g in np.flatnonzero(np.bincount(group) > 1)]
