"""Numbers that stand for "no answer", such as 99 or -9 in an item from 1 to 7.

A code lies apart from its column's other values. So does the tail of a heavy-tailed variable,
but there the values are neither round nor the same from one column to the next.
"""

import re
from collections import Counter, defaultdict
from collections.abc import Sequence
from itertools import product
from typing import NamedTuple

import numpy as np

from sgica.arrays import Indices, Matrix, Vector
from sgica.io.columns import name_list
from sgica.io.errors import ReadError
from sgica.io.options import ReadOptions
from sgica.wording import counted, listing

CUSTOMARY = re.compile(r"-[1-9]|[6-9]|-?(?:([5-9])\1+|9+[0-8]|9+\.9+|10{2,})")
NO_CODES = "none"  # as a value of `missing`, it says that every number is meant
MAX_CODES = 5  # on either side of a column's values
MAX_SCALE = 16  # the most values that an item of a questionnaire has
RECURS = 3
OFTEN = 6


class Outlier(NamedTuple):
    column: int
    cells: int
    is_far: bool  # further from the other values than they are from each other


def check(X: Matrix, labels: Sequence[str], options: ReadOptions) -> None:
    if NO_CODES in map(str.lower, options.missing):
        return
    outliers: defaultdict[float, list[Outlier]] = defaultdict(list)
    holders = Counter[float]()  # how many columns of few values hold each
    for j, column in enumerate(X.T):
        values, counts = np.unique(column[~np.isnan(column)], return_counts=True)
        far = _far(values, counts)
        for k in {*far, *_apart(values, counts)}:
            outliers[float(values[k])].append(Outlier(j, int(counts[k]), k in far))
        if len(values) <= MAX_SCALE + MAX_CODES:
            holders.update(values.tolist())

    strays = sum(
        outlier.cells for v, some in outliers.items() if not _is_customary(v) for outlier in some
    )
    codes = [v for v in sorted(outliers) if _is_code(v, outliers, holders, strays)]
    if codes:
        raise _refusal(codes, [outlier for code in codes for outlier in outliers[code]], labels)


def _far(values: Vector, counts: Indices) -> list[int]:
    """The most values at the two ends that a gap wider than all the rest sets apart."""
    best: list[int] = []
    size = len(values)
    for low, high in product(range(MAX_CODES + 1), repeat=2):
        if len(best) < low + high <= size - 2:
            first, last = values[low], values[size - high - 1]
            below = first - values[low - 1] if low else np.inf
            above = values[size - high] - last if high else np.inf
            ends = [*range(low), *range(size - high, size)]
            if min(below, above) > last - first and 4 * counts[ends].sum() < 3 * counts.sum():
                # Two values are no range to measure a gap by, unless they are a yes and a no.
                best = ends if size - len(ends) > 2 or last - first == 1 else best
    return best


def _apart(values: Vector, counts: Indices) -> list[int]:
    """Values that skip a step beyond a scale: 9 after 1 to 7, or -9 before a count from 0."""
    if not len(values):
        return []
    if len(values) > MAX_SCALE + MAX_CODES or (values != np.rint(values)).any():
        negative = np.flatnonzero(values < 0).tolist()
        are_few = len(negative) <= min(MAX_CODES, len(values) - MAX_SCALE)
        return [k for k in negative if are_few and values[negative[-1]] < -1]
    runs = np.split(np.arange(len(values)), np.flatnonzero(np.diff(values) > 1) + 1)
    scale = max(runs, key=lambda run: counts[run].sum())
    others = np.setdiff1d(np.arange(len(values)), scale).tolist()
    return others if len(scale) > 1 and all(_is_customary(values[k]) for k in others) else []


def _is_code(
    value: float, outliers: dict[float, list[Outlier]], holders: Counter[float], strays: int
) -> bool:
    found = outliers[value]
    cells = sum(outlier.cells for outlier in found)
    far = [outlier.cells for outlier in found if outlier.is_far]
    if not _is_customary(value):
        # One cell in each column may be a wild row, and 0 is often meant.
        recurs = len(far) > 1 and max(far) > 1
        return value != 0 and recurs and sum(far) >= max(OFTEN, strays / 8)
    if far and not 0 < value < 10:
        return cells >= RECURS or (cells >= strays and abs(value) >= 9)
    # A tail that reaches 9 in some columns reaches 8 in others.
    inward = value - np.sign(value)
    reached = holders[inward] - len(outliers.get(inward, ()))
    if cells >= OFTEN and cells > strays and 4 * reached < len(found):
        return True
    return max(outlier.cells for outlier in found) >= 2 * OFTEN


def _is_customary(value: float) -> bool:
    return bool(CUSTOMARY.fullmatch(f"{value:.7g}"))


def _refusal(codes: list[float], found: list[Outlier], labels: Sequence[str]) -> ReadError:
    spelled = tuple(repr(code).removesuffix(".0") for code in codes)
    columns = [labels[j] for j in sorted({outlier.column for outlier in found})]
    looks, them = ("looks like a code", "it") if len(codes) == 1 else ("look like codes", "each")
    return ReadError(
        f"{listing(spelled, 2 * MAX_CODES)} {looks} for a missing value, apart from all other "
        f"values in {counted(sum(it.cells for it in found), 'cell')} of {name_list(columns)}. "
        f"Set missing to {them}, or to {NO_CODES} if every number is meant.",
        "missing",
        spelled,
    )
