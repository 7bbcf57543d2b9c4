"""Naming columns, and choosing among them with text such as "A1:O5,age"."""

from collections import Counter
from collections.abc import Sequence

import numpy as np

from sgica.arrays import Indices
from sgica.io.errors import ReadError, quoted
from sgica.io.options import split_list
from sgica.wording import listing


def distinct_names(header: Sequence[str] | None, count: int, notes: list[str]) -> list[str]:
    """A column without a name goes by its position, and a repeated name gets a number."""
    given = [name or f"column {j}" for j, name in enumerate(header or map(str, range(count)))]
    taken, seen = set(given), Counter[str]()
    names, renamed = [], []
    for name in given:
        seen[name] += 1
        if seen[name] > 1:
            while f"{name} ({seen[name]})" in taken:
                seen[name] += 1
            name = f"{name} ({seen[name]})"
            renamed.append(name)
        names.append(name)
    if renamed:
        notes.append(f"Repeated names were numbered: {name_list(renamed)}.")
    return names


def choose_columns(choice: str | None, names: Sequence[str]) -> Indices:
    """The positions of the chosen columns, in the order asked for.

    >>> choose_columns("c:d, a", ["a", "b", "c", "d"]).tolist()
    [2, 3, 0]
    """
    if choice is None:
        return np.arange(len(names))
    positions = {str(j): j for j in range(len(names))} | {name: j for j, name in enumerate(names)}
    chosen: dict[int, None] = {}
    for part in split_list(choice, "columns", "a,c:f"):
        span = _span(part, positions)
        if span is None:
            raise ReadError(
                f"{quoted(part)} is not a column or a range of columns. "
                f"Set columns from {name_list(names, most=12)}.",
                "columns",
            )
        if not span:
            raise ReadError(f"The range {quoted(part)} runs backwards. Swap its ends.", "columns")
        chosen |= dict.fromkeys(span)
    return np.array(list(chosen), dtype=np.intp)


def name_list(names: Sequence[str], most: int = 6) -> str:
    return listing([quoted(name) for name in names], most)


def _span(part: str, positions: dict[str, int]) -> range | None:
    # A name may itself hold a colon, so the whole is tried first, and then every cut.
    cuts = [(part[:k].strip(), part[k + 1 :].strip()) for k, c in enumerate(part) if c == ":"]
    for first, last in [(part, part), *cuts]:
        if first in positions and last in positions:
            return range(positions[first], positions[last] + 1)
    return None
