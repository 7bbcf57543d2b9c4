"""Names that come in several levels, such as a quantity above a ticker."""

from collections.abc import Sequence

MAX_LEVELS = 4


def spread_over_blanks(level: Sequence[str]) -> list[str]:
    """A spreadsheet merges equal neighbours, and only the first of them keeps the text."""
    names, last = [], ""
    for name in level:
        last = name or last
        names.append(last)
    return names


def names_from_levels(levels: Sequence[Sequence[str]]) -> list[str]:
    """
    >>> names_from_levels([["Close", "", ""], ["Oil", "", "Gas"], ["a", "b", "a"]])
    ['Oil a', 'Oil b', 'Gas a']
    """
    filled = [spread_over_blanks(level) for level in levels]
    differing = [level for level in filled if len(set(level)) > 1] or filled[-1:]
    return [" ".join(parts).strip() for parts in zip(*differing, strict=True)]
