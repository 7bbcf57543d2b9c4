"""Hubs: the few variables that most of the sources reach.

Nearly every entry in a hub's row of R mixes several sources. So no value can be agreed on for that
row, and its entries spoil every column's block. The search therefore sets the hubs aside, and finds
the other rows of Â, called B here. A hub's own row x of Â then follows from its correlations y with
the other variables, since Bx = y. This scheme is our own.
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

# With fewer rows than this, there is no telling what an ordinary row looks like.
FEWEST_ROWS = 30
# A hub shares HUB_FACTOR times as many sources with other rows as an ordinary row does. The
# ordinary row is the one at this quantile, so at most a fifth of the rows are hubs.
HUB_FACTOR = 2.5
ORDINARY_QUANTILE = 0.8
# A row with many zeros has enough clean entries to stay in the search. So a hub's share of
# nonzeros must exceed the first number, and an ordinary row counts as sharing at least the second.
LEAST_NONZERO_SHARE = 0.6
LEAST_ORDINARY_SHARING = 0.2

# Until this share of R is clean, B lacks too many columns to solve for a hub.
MOSTLY_SOLVED = 0.9
# Solving for one hub takes at least this many times r³ operations.
REGRESSION_COST = 20
# Each column gives an equation for this many of its largest entries. More would only take time.
EQUATIONS_PER_COLUMN = 20
# Any y can be fitted with as many nonzeros as there are equations. So an exact fit is trusted if
# it has equations to spare, and a fit within noise only if it has far fewer nonzeros.
SPARE_EQUATIONS = 3
MAX_NONZEROS_PER_EQUATION = 0.68
# Near the limit of the regression, one try may succeed where another fails. Each gives a damping,
# and the chance that an equation is an outlier: its row shares a source with the hubs alone.
TRIES = ((0.5, 1e-3), (0.75, 1e-5), (0.75, 3e-3))


class HubRow(NamedTuple):
    """A hub's row of Â, and whether it is more than a guess."""

    values: dict[int, float]  # by column id
    is_sure: bool


def find_hubs(nonzero: Mask) -> Indices:
    """The hubs, given where the correlations are nonzero.

    If a row shares λ sources with another on average, their entry is zero with the chance e^−λ, by
    Poisson's law. So the row's share of nonzeros gives its λ.
    """
    r = len(nonzero)
    if r < FEWEST_ROWS:
        return np.zeros(0, dtype=np.intp)
    # A row has r − 1 entries. Half an entry more keeps the logarithm finite for a full row.
    nonzero_share = nonzero.sum(axis=1) / (r - 0.5)
    shared = -np.log1p(-nonzero_share)
    ordinary = max(float(np.quantile(shared, ORDINARY_QUANTILE)), LEAST_ORDINARY_SHARING)
    return np.flatnonzero((shared > HUB_FACTOR * ordinary) & (nonzero_share > LEAST_NONZERO_SHARE))


def has_time_for_hubs(r: int, deadline: Deadline) -> bool:
    """Whether there is time to solve for one hub. If not, it is better to leave them all in."""
    return deadline.allows(REGRESSION_COST * r**3)


def solve_around(fit: Fit, hubs: Indices, solve: Callable[[], None]) -> None:
    """Call `solve` without the hubs, and again whenever some have been put back.

    A hub that is back gives the others one more equation, and may complete a short column.
    """
    _leave_out(fit, hubs)
    solve()
    while fit.aside and _is_ready_for_hubs(fit):
        polish(fit)
        rows = {hub: _solve_row(fit, hub) for hub in fit.aside}
        sure = {hub: row for hub, row in rows.items() if row.is_sure}
        if not sure:
            # Guessed rows leave every block unexplained, so the columns are checked first.
            confirm(fit)
            _put_back(fit, rows)
            return
        _put_back(fit, sure)
        solve()
    if fit.aside:
        # These hubs could not be solved for, so they join the ordinary search after all.
        _put_back(fit, {hub: HubRow({}, is_sure=False) for hub in fit.aside})
        solve()
    confirm(fit)


def _is_ready_for_hubs(fit: Fit) -> bool:
    return bool(fit.columns) and fit.cost.clean > MOSTLY_SOLVED and not fit.out_of_time


def _leave_out(fit: Fit, hubs: Indices) -> None:
    """Set the hubs aside, and take them out of any columns that pairs picked by hand have given."""
    for key, column in list(fit.columns.items()):
        others = ~np.isin(column.rows, hubs)
        if np.count_nonzero(others) < MIN_IDENTIFIABLE:
            fit.withdraw(key, "suspect")
        elif not others.all():
            fit.revise(key, Column(column.rows[others], column.values[others]))
    fit.set_aside(hubs)


def _solve_row(fit: Fit, hub: int) -> HubRow:
    """Solve Bx = y for the hub's row x. If no try is convincing, return the sparsest guess."""
    rows = _rows_for_equations(fit)
    B = fit.estimate().dense()[rows]
    y = fit.aside[hub][rows]
    if np.abs(y).max() < fit.scale.c:
        return HubRow({}, is_sure=True)
    # A row that is still unexplained has a source that B lacks. The hub may have that source too,
    # so such a row's equation is as likely to be wrong as right.
    unexplained = fit.nonzero[rows].any(axis=1)
    guesses = []
    for damping, outlier_chance in TRIES:
        outlying = np.where(unexplained, 0.5, outlier_chance)
        posterior = sparse_regression(B, y, fit.scale.sigma, outlying, damping, fit.deadline)
        guess = np.where(posterior.nonzero > 0.5, posterior.mean, 0)
        if fit.scale.is_exact:
            exact = _exact_solution(B, y, posterior.nonzero, fit.scale.c)
            if exact is not None:
                return HubRow(_by_id(fit, exact), is_sure=True)
        elif posterior.settled and np.count_nonzero(guess) <= MAX_NONZEROS_PER_EQUATION * y.size:
            return HubRow(_by_id(fit, guess), is_sure=True)
        guesses.append(guess)
    return HubRow(_by_id(fit, min(guesses, key=np.count_nonzero)), is_sure=False)


def _by_id(fit: Fit, x: Vector) -> dict[int, float]:
    """The significant values of x, by column id. The outliers at the end of x are left out."""
    values = zip(sorted(fit.columns), x.tolist(), strict=False)
    return {key: value for key, value in values if abs(value) > SIGNIFICANT * fit.scale.sigma}


def _rows_for_equations(fit: Fit) -> Indices:
    strongest = [
        column.rows[np.argsort(-np.abs(column.values))[:EQUATIONS_PER_COLUMN]]
        for column in fit.columns.values()
    ]
    return np.unique(np.concatenate(strongest))


def _exact_solution(B: Matrix, y: Vector, chances: Vector, c: float) -> Vector | None:
    """An x that fits every equation to within c, or None.

    It is found by least squares on the unknowns that are likely to be nonzero, outliers included.
    If those are not enough, the next likeliest join them.
    """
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


def _put_back(fit: Fit, rows: dict[int, HubRow]) -> None:
    """Bring these hubs back into R, and give each column its values in their rows."""
    fit.bring_back(list(rows))
    longer = {}
    for key, column in fit.columns.items():
        new = {hub: row.values[key] for hub, row in rows.items() if key in row.values}
        if new:
            places = np.concatenate([column.rows, list(new)])
            values = np.concatenate([column.values, list(new.values())])
            longer[key] = Column(np.sort(places), values[places.argsort()])
    fit.revise_together(longer)
    fit.update_cost()
