"""A column that says how often each row occurs: reading it, and noticing it if nobody has."""

import hashlib
import math
import re
from collections.abc import Sequence
from contextlib import suppress

import numpy as np

from sgica.arrays import Indices, Matrix, Vector
from sgica.io.cells.table import Table
from sgica.io.columns import name_list
from sgica.io.errors import ReadError, quoted
from sgica.io.guards.codes import MAX_SCALE
from sgica.io.options import ReadOptions
from sgica.model.weights import are_counts, as_counts

NO_WEIGHTS = "none"  # as a value of `weights`, it says that each row is one sample
COUNT_NAME = re.compile(r"(?i)(?:.*[ _.])?(?:n|counts?|freq(?:uency|s)?|weights?|wg?t)(?:[ _.].*)?")
BEYOND_CHANCE = 8.0  # equal rows to be expected: there are none once in e⁸ ≈ 3,000 tables
MOST_ROWS = 100_000
FEWEST_ITEMS = 3


def weights_column(names: Sequence[str], options: ReadOptions) -> int | None:
    choice = options.weights
    if choice is None or (choice.lower() == NO_WEIGHTS and choice not in names):
        return None
    if choice in names:
        return names.index(choice)
    if choice.isdecimal() and len(choice) < 10 and int(choice) < len(names):
        return int(choice)
    raise ReadError(
        f"{quoted(choice)} is not a column. Set weights to one of {name_list(names, most=12)}.",
        "weights",
    )


def read_weights(table: Table, column: int, name: str, notes: list[str]) -> Vector:
    """As counts, whose sum is n."""
    weights = table.numbers(np.arange(len(table.values)), np.array([column]))[:, 0]
    weights[np.isnan(table.values).all(axis=1)] = 0  # such as a row of units
    for row in np.flatnonzero(np.isnan(weights)).tolist():
        with suppress(ValueError):  # 9 may mean "no answer" among the items, and still be a count
            weights[row] = float(table.text(row, column))
    if (wrong := np.flatnonzero(~(weights >= 0))).size:
        row = int(wrong[0])
        fault = "missing" if math.isnan(weights[row]) else f"negative, {weights[row]:g}"
        raise ReadError(
            f"At {table.place(row, column)}, the weight is {fault}. Correct it, or write 0 to "
            "leave the row out."
        )
    if np.count_nonzero(weights) < 2:
        raise ReadError(f"{quoted(name)} gives weight to fewer than 2 rows.", "weights")
    counts = as_counts(weights)
    if are_counts(weights):
        how = (
            f"as counts, which add up to {counts.sum():,.0f}. If they only compare the rows, set n"
        )
    else:
        how = f"and are worth {counts.sum():,.0f} samples of equal weight"
    notes.append(f"The rows were weighted by {quoted(name)}, {how}.")
    return counts


def check_for_counts(X: Matrix, labels: Sequence[str], notes: list[str]) -> None:
    """A table of counts lists each pattern of answers once, where samples would repeat some."""
    if X.shape[1] <= FEWEST_ITEMS or len(X) > MOST_ROWS or np.isnan(X).any():
        return
    tallies: list[Indices] = []
    for column in X.T:
        tallies.append(np.unique(column, return_counts=True)[1])
        if sum(tally.size > MAX_SCALE for tally in tallies) > 1:
            return
    levels = np.array([tally.size for tally in tallies])
    named = [j for j, label in enumerate(labels) if COUNT_NAME.fullmatch(label)]
    for j in dict.fromkeys([*named, int(levels.argmax()), int(X.max(axis=0).argmax())]):
        counts, others = X[:, j], np.delete(np.arange(len(labels)), j)
        if levels[j] < 2 or counts.min() < 0 or not are_counts(counts):
            continue
        if levels[others].max() > MAX_SCALE or _has_equal_rows(X, others):
            continue
        alike = math.prod(float(tallies[k] @ tallies[k]) / len(X) ** 2 for k in others)
        looks = (
            f"{quoted(labels[j])} looks like a column of counts: no two rows agree in all the "
            f"other columns. Set weights to it, or to {NO_WEIGHTS} if each row is one sample."
        )
        if math.comb(len(X), 2) * alike >= BEYOND_CHANCE:
            raise ReadError(looks, "weights", (labels[j],))
        # Among many items most patterns occur once, and samples would not repeat either.
        mostly_once = counts.min() == 1 and 2 * tallies[j][0] > len(X)
        tops = X.max(axis=0)[others]
        if mostly_once and (j in named or tops.min() == tops.max() < counts.max()):
            notes.append(f"Warning: {looks}")
            return


def _has_equal_rows(X: Matrix, columns: Indices) -> bool:
    seen = set()
    for row in X:
        digest = hashlib.sha256(row[columns] + 0.0).digest()  # adding 0 turns −0 into 0
        if digest in seen:
            return True
        seen.add(digest)
    return False
