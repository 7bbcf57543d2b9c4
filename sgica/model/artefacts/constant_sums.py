"""Neighbouring columns that add to the same total in every row, as shares and percentages do."""

import numpy as np

from sgica.arrays import Matrix, complete_rows

FEWEST_ROWS = 12
ROWS_READ = 300
FEWEST_PARTS = 3  # two would be a column and its reversed copy
STILL = 0.02  # of its parts' variances: rounding to whole percentages leaves a sum this much
MOST_TRIED = 200


def constant_sums(X: Matrix) -> list[range]:
    """The columns of each such sum. X, (n, r), may have gaps.

    >>> amounts = np.random.default_rng(0).lognormal(size=(50, 6))
    >>> amounts[:, 1:5] /= amounts[:, 1:5].sum(axis=1, keepdims=True)
    >>> constant_sums(amounts)
    [range(1, 5)]
    """
    rows = complete_rows(X, ROWS_READ)
    if len(rows) < FEWEST_ROWS:
        return []
    found: list[range] = []
    for parts in _steadiest_runs(rows):
        is_new = all(parts.stop <= other.start or other.stop <= parts.start for other in found)
        # A few signed channels may cancel by chance, if they have no noise.
        could_be_shares = len(parts) == rows.shape[1] or rows[:, parts].min() >= 0
        if is_new and could_be_shares and _is_constant_but_for_rounding(rows[:, parts]):
            found.append(parts)
    return sorted(found, key=lambda parts: parts.start)


def _steadiest_runs(rows: Matrix) -> list[range]:
    """Runs of columns whose sum hardly varies. Each sum is a difference of two running totals."""
    centred = np.pad(rows - rows.mean(axis=0), ((0, 0), (1, 0)))
    running = centred.cumsum(axis=1)
    products = running.T @ running
    of_sum = products.diagonal() + products.diagonal()[:, None] - 2 * products
    squares = np.square(centred).sum(axis=0).cumsum()
    of_parts = squares - squares[:, None]
    starts, stops = np.nonzero(np.triu(of_sum < STILL * of_parts, FEWEST_PARTS))
    steadiness = (of_sum[starts, stops] / of_parts[starts, stops].clip(min=1e-300)).round(9)
    order = np.lexsort((stops - starts, steadiness))[:MOST_TRIED]
    return [range(starts[k], stops[k]) for k in order]


def _is_constant_but_for_rounding(parts: Matrix) -> bool:
    total = parts.sum(axis=1)
    # Without the two largest, a column and its reversed copy cannot hide the others.
    smaller = np.sort(parts.var(axis=0))[:-2].sum()
    gaps = np.diff(np.sort(parts, axis=0), axis=0)
    steps = gaps.min(axis=0, where=gaps > 0, initial=np.inf)
    rounding = steps[np.isfinite(steps)].sum() + 1e-6 * np.abs(parts).max()
    return bool(total.var() < STILL * smaller and np.ptp(total) <= rounding)
