"""Columns of a table that were computed from its other columns: totals, and rescaled copies.

The model gives each variable noise of its own. A total shares the noise of its items, so a fit
that keeps it explains more than all of its variance. A copy would pass for a source.
"""

from collections.abc import Sequence
from typing import NamedTuple

import numpy as np

from sgica.arrays import Indices, Matrix, Vector, complete_rows
from sgica.model.artefacts.constant_sums import constant_sums
from sgica.wording import listing

FEWEST_ROWS = 20  # in fewer, two items of a questionnaire may agree by chance
FEWEST_IF_COARSE = 60  # and in fewer than this, one may pass for the rounded mean of others
SPARE_ROWS = 10  # beyond the number of columns: with none, any column is a sum of the others
MOST_COLUMNS = 2000  # the search for totals takes their cube
MOST_CELLS = 2 * MOST_COLUMNS**2  # of a larger table, evenly spaced rows are enough
ROWS_READ = 2000  # enough to see how finely a column was written down
RIDGE = 1e-9
# Shares of a column's variance that other columns leave unexplained:
EXACT = 1e-7
NEARLY_EXACT = 2e-3  # by rounding to a few digits
COARSE, COARSEST = 0.03, 0.4  # by rounding a mean to whole numbers
SIGNIFICANT = 4.0  # standard errors, for a column to be a part of another
DOMINANT = 0.8  # of its parts' variances together: only the total of an equation has as much
MOST_DERIVED = 0.6  # of the columns: with more, the data simply have no noise
MOST_WEIGHTED = 0.15  # and the same for those with unequal weights
MOST_SUSPECTS = 200


class Derived(NamedTuple):
    column: int
    parts: tuple[int, ...]
    kind: str  # "copy", "sum", "mean" or "weighted sum"


class _Table(NamedTuple):
    """The columns that vary, centred."""

    X: Matrix
    spread: Vector
    correlations: Matrix
    steps: Vector  # the least difference between two values of a column

    @property
    def rounding(self) -> Vector:
        """The share of each column's variance that rounding to its step would add."""
        shares: Vector = (self.steps / self.spread) ** 2 / 12
        return shares


def find_derived(samples: Matrix) -> list[Derived]:
    """Among the columns of `samples`, (n, r). Rows with a gap are passed over.

    >>> X = np.random.default_rng(0).integers(1, 6, size=(100, 5))
    >>> find_derived(np.column_stack([X[:, :3].sum(axis=1), X, 6 - X[:, 0]]))
    [Derived(column=0, parts=(1, 2, 3), kind='sum'), Derived(column=6, parts=(1,), kind='copy')]
    """
    samples = complete_rows(samples, max(MOST_CELLS // samples.shape[1], FEWEST_IF_COARSE))
    if len(samples) < FEWEST_ROWS:
        return []
    varying = np.flatnonzero(samples.std(axis=0) * np.ptp(samples, axis=0) > 0)
    table, r = _table(samples[:, varying]), varying.size
    copies = _copies(table)
    originals = np.setdiff1d(np.arange(r), [copy.column for copy in copies])
    can_tell = 2 <= originals.size <= min(len(samples) - SPARE_ROWS, MOST_COLUMNS)
    totals, other_equations = _totals(table, originals) if can_tell else ([], 0)

    weighted = other_equations + sum(total.kind == "weighted sum" for total in totals)
    dependent = len(copies) + len(totals) + other_equations
    if dependent > MOST_DERIVED * r or weighted > max(3, MOST_WEIGHTED * r):
        return []
    by_column = {each.column: each for each in copies + totals}
    derived = sorted(
        Derived(int(varying[column]), tuple(varying[list(parts)].tolist()), kind)
        for column, parts, kind in by_column.values()
    )
    # The largest of some shares follows from the others, but it is no total of them.
    shares = {j for parts in constant_sums(samples) for j in parts} if totals else set()
    return [each for each in derived if each.kind == "copy" or each.column not in shares]


def describe(derived: Sequence[Derived], names: Sequence[str]) -> list[str]:
    """A sentence for the totals, and one for the copies."""
    totals, copies = [], []
    for column, parts, kind in derived:
        of = listing([names[part] for part in parts])
        if kind == "copy":
            copies.append(f"{names[column]} (of {of})")
        else:
            totals.append(f"{names[column]} ({'a' if ' ' in kind else 'the'} {kind} of {of})")
    why = {
        "a total of other columns, which has no noise of its own": totals,
        "a copy of another column, perhaps reversed or rescaled": copies,
    }
    return [f"Left out as {reason}: {listing(which)}." for reason, which in why.items() if which]


def _table(X: Matrix) -> _Table:
    X = X - X.mean(axis=0)
    products = X.T @ X / len(X)
    spread = np.sqrt(products.diagonal())
    gaps = np.diff(np.sort(X[:: -(-len(X) // ROWS_READ)], axis=0), axis=0)
    steps = gaps.min(axis=0, where=gaps > EXACT * spread, initial=np.inf)
    return _Table(X, spread, products / spread / spread[:, None], np.nan_to_num(steps, posinf=0))


def _copies(table: _Table) -> list[Derived]:
    """The first of its kind is the original."""
    allowed = (2 * (table.rounding + table.rounding[:, None]) + EXACT).clip(max=NEARLY_EXACT / 2)
    same = np.tril(1 - table.correlations**2 <= allowed, -1)
    copies = np.flatnonzero(same.any(axis=1)).tolist()
    return [Derived(j, (int(same[j].argmax()),), "copy") for j in copies]


def _totals(table: _Table, columns: Indices) -> tuple[list[Derived], int]:
    """The totals, and how many more columns follow exactly from the others."""
    C = table.correlations[np.ix_(columns, columns)] + RIDGE * np.eye(columns.size)
    suspects = _suspects(C, table.rounding[columns], len(table.X))
    if not suspects:
        return [], 0
    if len(suspects) == MOST_SUSPECTS:
        return [], len(suspects)
    kept = np.ix_(*2 * [np.setdiff1d(np.arange(columns.size), suspects)])
    precision = np.zeros_like(C)
    precision[kept] = np.linalg.inv(C[kept])

    totals, others = [], 0
    for j in reversed(suspects):  # the least suspect first: it may be a part of another
        weights = precision @ C[j]
        left = max(C[j, j] - C[j] @ weights, RIDGE)
        errors = np.sqrt(left * precision.diagonal() / (len(table.X) - columns.size))
        sizes = np.abs(weights) / table.spread[columns]
        parts = np.abs(weights) > np.maximum(SIGNIFICANT * errors, NEARLY_EXACT)
        if parts.any() and left > NEARLY_EXACT:  # rounding hides some of many equal weights
            parts = sizes > np.median(sizes[parts]) / 2
        dominant = parts.any() and DOMINANT * weights[parts] @ weights[parts] <= 1
        kind = _kind(table, columns[j], columns[parts], weights[parts], left) if dominant else None
        if kind == "copy":
            original, copy = sorted((columns[j], columns[parts][0]))
            totals.append(Derived(copy, (original,), kind))
        elif kind:
            totals.append(Derived(columns[j], tuple(columns[parts]), kind))
        elif left <= EXACT:
            others += 1
        else:  # it joins the columns that others are made of
            weights[j] = -1
            precision += np.outer(weights, weights / left)
    return totals, others


def _suspects(C: Matrix, rounding: Vector, n: int) -> list[int]:
    """One by one, the column that the rest predict best, while that is to within its rounding."""
    precision, fine = np.linalg.inv(C), np.where(rounding < NEARLY_EXACT, rounding, 0)
    rest, suspects = np.arange(len(C)), list[int]()
    while rest.size > 1 and len(suspects) < MOST_SUSPECTS:
        left = 1 / precision.diagonal()[rest]
        from_parts = (precision**2 @ fine)[rest] * left**2
        allowed = np.minimum(2 * (rounding[rest] + from_parts) + EXACT, COARSEST)
        within = left * n / (n - rest.size) <= allowed
        if not within.any():
            break
        suspects.append(j := int(rest[within][left[within].argmin()]))
        precision -= np.outer(precision[j], precision[j] / precision[j, j])
        rest = rest[rest != j]
    return suspects


def _kind(table: _Table, column: int, parts: Indices, weights: Vector, left: float) -> str | None:
    """What the column is of its parts, if in every row it differs from that by rounding alone."""
    total, X = table.X[:, column], table.X[:, parts]
    if left > COARSE and (len(X) < FEWEST_IF_COARSE or np.unique(total).size <= 2):
        return None
    # Whole answers are exact. Fine decimals may have been rounded after the total was taken.
    steps = np.where(table.rounding[parts] < NEARLY_EXACT, table.steps[parts], 0)

    def fits(coefficients: Vector, slack: float) -> bool:
        allowed = slack * (table.steps[column] + np.abs(coefficients) @ steps)
        return bool(np.ptp(total - X @ coefficients) <= allowed + 1e-5 * table.spread[column])

    signs = np.sign(weights)
    summed = X @ signs
    common = (summed @ total) / (summed @ summed)
    for kind, weight, slack in (
        ("sum", 1, 1.0),
        ("mean", 1 / parts.size, 1.0),
        ("sum", common, 1.2),
    ):
        if abs(weight / common - 1) < 0.2 and fits(weight * signs, slack):
            return kind if parts.size > 1 else "copy"
    fitted = weights * table.spread[column] / table.spread[parts]
    return "weighted sum" if left <= NEARLY_EXACT and fits(fitted, 2.0) else None
