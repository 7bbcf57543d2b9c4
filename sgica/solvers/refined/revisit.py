"""Second thoughts: a column found in a crowded residual is estimated again in a cleaner one."""

import numpy as np

from sgica.solvers.refined.column import Column
from sgica.solvers.refined.consensus import mostly_nonzero, settle
from sgica.solvers.refined.fit import Fit

WORTH_A_REVISION = 1.0  # nats: a smaller gain is noise, and would only lengthen the trace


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
