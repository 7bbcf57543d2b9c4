"""Second thoughts: a column found in a crowded residual is estimated again in a cleaner one."""

import numpy as np

from sgica.solvers.refined.consensus import settle
from sgica.solvers.refined.fit import Fit

WORTH_A_REVISION = 1.0  # nats: a smaller gain is noise, and would only lengthen the trace


def revisit(fit: Fit) -> None:
    """Put each column back in turn, then keep, revise or withdraw it: whichever is cheapest."""
    changed = np.abs(fit.residual - fit.revisited) > fit.scale.sigma
    fit.revisited[:] = fit.residual
    amiss = np.abs(fit.residual).max(axis=1) >= fit.scale.c
    for key, old in list(fit.columns.items()):
        if fit.out_of_time:
            return
        if not changed[old.block].any():
            continue  # it would be judged on the same entries as last time
        if fit.scale.is_exact and np.count_nonzero(amiss[old.rows]) < 2:
            continue  # a missing or wrong row would leave an entry in two of its rows or more
        with fit.without(old) as residual:
            new = settle(residual, old, fit.cost)
            old_saving = fit.cost.saving(residual, old)
            new_saving = 0.0 if new is None else fit.cost.saving(residual, new)
        if new is not None and new_saving > max(old_saving + WORTH_A_REVISION, 0):
            fit.revise(key, new)
        elif old_saving <= 0 or new is None:
            fit.withdraw(key, "not_cheaper")
