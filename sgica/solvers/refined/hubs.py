"""Hubs: the few variables that hear most of the sources.

Nearly every entry of a hub's row mixes several sources, so a consensus finds nothing to agree on,
and those entries spoil every block. The search therefore sets the hubs aside. Once the other rows
B of Â are known, a hub's row x follows from its correlations with them, Bx = y.
"""

from collections.abc import Callable
from typing import NamedTuple

import numpy as np

from sgica.arrays import Indices, Mask, Matrix, Vector
from sgica.solvers.deadline import Deadline
from sgica.solvers.refined.column import SIGNIFICANT, Column
from sgica.solvers.refined.fit import Fit
from sgica.solvers.refined.refit import polish
from sgica.solvers.refined.regression import sparse_regression
from sgica.solvers.refined.review import confirm
from sgica.solvers.sparse import MIN_IDENTIFIABLE

FEWEST_ROWS = 30  # fewer show no typical row
REGRESSION_COST = 20  # times r³: the operations of the quickest regressions for a hub's row
ORDINARY = 0.8  # quantile of the rows that hubs are held against, so at most a fifth are hubs
MANY_TIMES = 2.5  # as many sources as such a row hears
LEAST_REACH = 0.6  # of its entries: with more zeros, enough of a row's entries are clean
LEAST_SOURCES = 0.2  # that an ordinary row shares with another, on average; else the same holds
MOSTLY_SOLVED = 0.9  # share of clean entries, below which B lacks too many columns
EQUATIONS_A_COLUMN = 20  # its largest entries; more would only take time
SPARE_EQUATIONS = 3  # any y fits as many nonzeros as there are equations
CONVINCING = 0.68  # nonzeros an equation: within noise, a wrong row may fit with a few more
# The damping, and the chance that a row shares a source with the hubs alone. Near the limit of the
# regression, one try may succeed where another fails.
TRIES = ((0.5, 1e-3), (0.75, 1e-5), (0.75, 3e-3))


class Row(NamedTuple):
    values: dict[int, float]  # by column id
    is_sure: bool


def find_hubs(nonzero: Mask) -> Indices:
    """If two rows share λ sources on average, their entry is zero with the chance e^−λ."""
    r = len(nonzero)
    if r < FEWEST_ROWS:
        return np.zeros(0, dtype=np.intp)
    reach = nonzero.sum(axis=1) / (r - 0.5)
    shared = -np.log1p(-reach)
    ordinary = max(float(np.quantile(shared, ORDINARY)), LEAST_SOURCES)
    return np.flatnonzero((shared > MANY_TIMES * ordinary) & (reach > LEAST_REACH))


def has_time_for_hubs(r: int, deadline: Deadline) -> bool:
    """If not even one row can be read, the search does better to keep the hubs in."""
    return deadline.allows(REGRESSION_COST * r**3)


def solve_around(fit: Fit, hubs: Indices, solve: Callable[[], None]) -> None:
    """Call `solve` without the hubs, and again whenever some have been put back.

    Each that comes back is an equation more for the rest, and may complete a short column.
    """
    _leave_out(fit, hubs)
    solve()
    while fit.aside and fit.columns and fit.cost.clean > MOSTLY_SOLVED and not fit.out_of_time:
        polish(fit)
        rows = {hub: _read_row(fit, hub) for hub in fit.aside}
        if sure := {hub: row for hub, row in rows.items() if row.is_sure}:
            _put_back(fit, sure)
            solve()
        else:
            confirm(fit)  # now, for these guesses will leave every block unexplained
            _put_back(fit, rows)
            return
    if fit.aside:
        _put_back(fit, {hub: Row({}, is_sure=False) for hub in fit.aside})
        solve()
    confirm(fit)


def _leave_out(fit: Fit, hubs: Indices) -> None:
    for key, column in list(fit.columns.items()):  # from pairs that were picked by hand
        others = ~np.isin(column.rows, hubs)
        if np.count_nonzero(others) < MIN_IDENTIFIABLE:
            fit.withdraw(key, "suspect")
        elif not others.all():
            fit.revise(key, Column(column.rows[others], column.values[others]))
    fit.set_aside(hubs)


def _read_row(fit: Fit, hub: int) -> Row:
    rows = _telling_rows(fit)
    B, y = fit.estimate().dense()[rows], fit.aside[hub][rows]
    if np.abs(y).max() < fit.scale.c:
        return Row({}, is_sure=True)
    # A row that the search left unexplained hears a source that B lacks, and the hub may as well.
    unexplained = fit.nonzero[rows].any(axis=1)
    guesses = []
    for damping, stray in TRIES:
        outlying = np.where(unexplained, 0.5, stray)
        posterior = sparse_regression(B, y, fit.scale.sigma, outlying, damping, fit.deadline)
        guesses.append(np.where(posterior.nonzero > 0.5, posterior.mean, 0))
        if fit.scale.is_exact:
            if (x := _exact_solution(B, y, posterior.nonzero, fit.scale.c)) is not None:
                return Row(_by_id(fit, x), is_sure=True)
        elif posterior.settled and np.count_nonzero(guesses[-1]) <= CONVINCING * y.size:
            return Row(_by_id(fit, guesses[-1]), is_sure=True)
    return Row(_by_id(fit, min(guesses, key=np.count_nonzero)), is_sure=False)


def _by_id(fit: Fit, x: Vector) -> dict[int, float]:
    """Without the outliers, which follow the columns in x."""
    values = zip(sorted(fit.columns), x.tolist(), strict=False)
    return {key: value for key, value in values if abs(value) > SIGNIFICANT * fit.scale.sigma}


def _telling_rows(fit: Fit) -> Indices:
    strongest = [
        column.rows[np.argsort(-np.abs(column.values))[:EQUATIONS_A_COLUMN]]
        for column in fit.columns.values()
    ]
    return np.unique(np.concatenate(strongest))


def _exact_solution(B: Matrix, y: Vector, chances: Vector, c: float) -> Vector | None:
    """Least squares on the likeliest unknowns, outliers included. None unless nothing is left."""
    from scipy.linalg import lstsq

    design = np.hstack([B, np.eye(y.size)])
    likeliest = np.argsort(-chances, kind="stable")[: max(y.size - SPARE_EQUATIONS, 1)]
    for chosen in (likeliest[chances[likeliest] > 0.5], likeliest):
        x = np.zeros(chances.size)
        if chosen.size:
            x[chosen] = lstsq(design[:, chosen], y, lapack_driver="gelsy")[0]
        if np.abs(design @ x - y).max() < c:
            return x
    return None


def _put_back(fit: Fit, rows: dict[int, Row]) -> None:
    fit.bring_back(list(rows))
    longer = {}
    for key, column in fit.columns.items():
        if new := {hub: row.values[key] for hub, row in rows.items() if key in row.values}:
            places = np.concatenate([column.rows, list(new)])
            values = np.concatenate([column.values, list(new.values())])
            longer[key] = Column(np.sort(places), values[places.argsort()])
    fit.revise_together(longer)
    fit.update_cost()
