"""Checking the columns of Â again, once others have been found. The rules are our own.

`revisit` estimates a column again, in a residual that has become cleaner. At a dead end,
`retry_suspects` gives up the columns around what is unexplained, and searches anew. At the end,
`confirm` withdraws those that still explain too little.
"""

import math
from collections.abc import Callable

import numpy as np

from sgica.solvers.refined.column import Column
from sgica.solvers.refined.consensus import mostly_nonzero, settle
from sgica.solvers.refined.fit import Fit
from sgica.solvers.sparse import MIN_IDENTIFIABLE

# A gain of fewer nats than this is noise, and taking it would only lengthen the trace.
WORTH_A_REVISION = 1.0
# A retry needs this share of clean entries. With fewer, no handful of columns is to blame.
SMALL_REMAINDER = 0.75
# It withdraws at most this many columns, so that it faces a far sparser problem than the first.
MAX_SUSPECTS = 40
# On planted problems, few columns were right that left more than this share of their block.
MAX_UNEXPLAINED = 0.25
# This many entries of a block are forgiven, since a source on two variables leaves one for good.
STRAYS = 1
# Two columns are nested if this share of the shorter one's support lies in the longer one's. By
# chance that share is about θ.
NESTED = 0.6


def revisit(fit: Fit) -> None:
    """Estimate each column again, then keep, revise or withdraw it: whichever costs least."""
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
    """Whether the column's block has changed since the last revisit, so that its fate may too."""
    change = fit.residual[column.block].astype(np.float32) - fit.revisited[column.block]
    return bool((np.abs(change) > fit.scale.sigma).any())


def _may_be_wrong(fit: Fit, column: Column) -> bool:
    """In an exact matrix, a missing or wrong row leaves entries in most of the column's rows."""
    return bool(mostly_nonzero(fit.nonzero, column.rows).any())


def retry_suspects(fit: Fit, solve: Callable[[], None]) -> None:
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
    """The ids of the columns most likely to be wrong: nested ones, then those that leave most."""
    shares = {key: unexplained(fit, column) for key, column in fit.columns.items()}
    for group in nested_groups(fit.columns):
        for key in group:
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
        # The rest of a block may belong to columns that there was no time to find.
        return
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


def nested_groups(columns: dict[int, Column]) -> list[list[int]]:
    """The ids of columns that lie largely within one another, as sparse sources rarely do."""
    from scipy.sparse import csr_array
    from scipy.sparse.csgraph import connected_components

    if len(columns) < 2:
        return []
    sizes = np.array([column.rows.size for column in columns.values()])
    rows = np.concatenate([column.rows for column in columns.values()])
    supports = csr_array((np.ones(rows.size), rows, np.append(0, sizes.cumsum())))
    # Link each two columns that share enough rows. The groups are the connected components.
    links = (supports @ supports.T).tocoo()
    shorter = np.minimum(sizes[links.row], sizes[links.col])
    links.data = links.data >= np.maximum(NESTED * shorter, MIN_IDENTIFIABLE)
    links.eliminate_zeros()
    labels = connected_components(links, directed=False)[1]
    ids = np.array(list(columns))
    shared_labels = np.flatnonzero(np.bincount(labels) > 1)
    return [sorted(ids[labels == label].tolist()) for label in shared_labels]
