"""A column of a run that never cleared its residual is a guess. Return none of those."""

import math

import numpy as np

from sgica.solvers.refined.column import Column
from sgica.solvers.refined.fit import Fit

MAX_UNEXPLAINED = 0.25  # of a column's block: on planted problems, few beyond this were right
STRAYS = 1  # a source that reaches two variables leaves an entry that no column can explain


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
