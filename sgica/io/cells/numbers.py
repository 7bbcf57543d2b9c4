"""How numbers and missing values are spelled. Cells come in Arrow arrays, many at a time."""

import re
from collections.abc import Iterable

import numpy as np
import pyarrow as pa
import pyarrow.compute as pc

from sgica.arrays import Mask, Vector
from sgica.io.options import ReadOptions

MISSING = (
    *("NA", "na", "N/A", "n/a", "N.A.", "n.a.", "<NA>", "NaN", "nan", "NAN", "-nan"),
    *("NULL", "null", "Null", "None", "\\N", "?", ".", "-", "--", "–", "—"),
)
# A spreadsheet's errors, in any language, and Stata's missing values .a to .z.
ERROR_CELL = r"^(?:#[^ ]+[!?]|#N[/.]?[A-Z]|#GETTING_DATA|#{3,}|Err:[0-9]{3}|[.][a-z])$"
SPACES = " \u00a0\u202f\u2009"
GROUP_MARKS = {".": f",'’{SPACES}", ",": f".'’{SPACES}"}  # by decimal mark
MINUS = "−–‐‑"
STARS, CURRENCIES = "*∗†‡", "$€£"
PREFIX = f"(?:[-+{MINUS}]?(?:[{CURRENCIES}][{SPACES}]?)?|[{CURRENCIES}][{SPACES}]?-)"
SUFFIX = f"(?:[{SPACES}]?(?:[{STARS}]{{1,4}}|[%{CURRENCIES}]))?"
EITHER_WAY = f"^{PREFIX}[1-9][0-9]{{0,2}}[.,][0-9]{{3}}{SUFFIX}$"  # 1,234: fraction or thousands
PLAIN_CHARACTERS = "0123456789+-eE"


def number_pattern(decimal: str) -> str:
    """Every spelling of a number that has this decimal mark, for `re` and for Arrow alike."""
    whole = f"(?:[0-9]+|[1-9][0-9]{{0,2}}(?:[{GROUP_MARKS[decimal]}][0-9]{{3}})+)"
    digits = f"(?:{whole}(?:[{decimal}][0-9]*)?|[{decimal}][0-9]+)"
    finite = f"{digits}(?:[eEdD][-+−]?[0-9]+)?{SUFFIX}"
    return f"^{PREFIX}(?:{finite}|[iI][nN][fF](?:inity|INITY)?|∞)$"


ANY_NUMBER = re.compile(f"{number_pattern('.')}|{number_pattern(',')}")


def evident_decimal(batches: Iterable[pa.Array]) -> tuple[str | None, str]:
    """The decimal mark, from the first cells that are numbers with one mark and not the other.

    Where there are none, the first cell that reads either way, if any.
    """
    doubtful = ""
    for cells in batches:
        point, comma = (pc.match_substring_regex(cells, number_pattern(mark)) for mark in ".,")
        points, commas = pc.and_not(point, comma).true_count, pc.and_not(comma, point).true_count
        if points or commas:
            return "." if points >= commas else ",", ""
        if not doubtful and len(found := cells.filter(pc.match_substring_regex(cells, EITHER_WAY))):
            doubtful = found[0].as_py()
    return None, doubtful


def parse(cells: pa.Array, decimal: str, options: ReadOptions) -> tuple[Vector, Mask]:
    """Each cell's number, or NaN, and whether it is text: neither a number nor missing."""
    levels = {level.lower() for scale in options.scales for level in scale}  # "None" may be one
    spellings = [text for text in MISSING if text.lower() not in levels]
    is_missing = pc.is_in(cells, pa.array(["", *spellings, *options.missing]))
    cells = pc.if_else(is_missing, None, cells)
    # A regular expression for every cell would double the time, so plain numbers go first.
    try:
        values = _plain_numbers(cells, decimal)
    except pa.ArrowInvalid:  # a date, say, which is written with the same characters
        values = np.full(len(cells), np.nan)
    others = np.isnan(values) & ~np.asarray(is_missing)
    rest = cells.filter(others)
    values[others] = _any_numbers(rest, decimal)
    given = pa.array([text.lower() for text in options.missing], pa.string())
    is_gap = pc.or_(
        pc.match_substring_regex(rest, ERROR_CELL), pc.is_in(pc.utf8_lower(rest), given)
    )
    is_text = others & np.isnan(values)
    is_text[others] &= ~np.asarray(is_gap)
    return values, is_text


def _plain_numbers(cells: pa.Array, decimal: str) -> Vector:
    is_plain = pc.equal(pc.ascii_ltrim(cells, PLAIN_CHARACTERS + decimal), "")
    return _floats(pc.if_else(is_plain, cells, None), decimal)


def _any_numbers(cells: pa.Array, decimal: str) -> Vector:
    cells = pc.if_else(pc.match_substring_regex(cells, number_pattern(decimal)), cells, None)
    marks = f"[{GROUP_MARKS[decimal]}{STARS}%{CURRENCIES}]"
    changes = {marks: "", f"[{MINUS}]": "-", "[dD]": "e", "∞": "inf"}
    for pattern, replacement in changes.items():
        cells = pc.replace_substring_regex(cells, pattern, replacement)
    return _floats(cells, decimal)


def _floats(cells: pa.Array, decimal: str) -> Vector:
    if decimal != ".":
        cells = pc.replace_substring(cells, decimal, ".")
    return np.array(pc.cast(cells, pa.float64()))
