"""How numbers and missing values are spelled. Cells come in Arrow arrays, many at a time."""

import re
from collections.abc import Iterable

import numpy as np
import pyarrow as pa
import pyarrow.compute as pc

from sgica.arrays import Mask, Vector
from sgica.io.errors import ReadError, quoted

MISSING = (
    *("NA", "na", "N/A", "n/a", "N.A.", "n.a.", "#N/A", "#NV", "<NA>", "NaN", "nan", "NAN", "-nan"),
    *("NULL", "null", "Null", "None", "\\N", "?", ".", "-", "--", "–", "—"),
)
GROUP_MARKS = {".": ",'’ \u00a0\u202f\u2009", ",": ".'’ \u00a0\u202f\u2009"}  # by decimal mark
STARS = r"\*{0,3}"  # of significance, as journals print them
EITHER_WAY = f"^[-+−]?[1-9][0-9]{{0,2}}[.,][0-9]{{3}}{STARS}$"  # 1,234: a fraction, or thousands
PLAIN_CHARACTERS = "0123456789+-eE"


def number_pattern(decimal: str) -> str:
    """Every spelling of a number that has this decimal mark, for `re` and for Arrow alike."""
    whole = f"(?:[0-9]+|[1-9][0-9]{{0,2}}(?:[{GROUP_MARKS[decimal]}][0-9]{{3}})+)"
    digits = f"(?:{whole}(?:[{decimal}][0-9]*)?|[{decimal}][0-9]+)"
    return f"^[-+−–]?(?:{digits}(?:[eEdD][-+−]?[0-9]+)?{STARS}|[iI][nN][fF](?:inity|INITY)?|∞)$"


ANY_NUMBER = re.compile(f"{number_pattern('.')}|{number_pattern(',')}")


def choose_decimal(batches: Iterable[pa.Array], delimiter: str | None, notes: list[str]) -> str:
    """The decimal mark, from the first cells that are numbers with one mark and not the other."""
    doubtful = ""
    for cells in batches:
        point, comma = (pc.match_substring_regex(cells, number_pattern(mark)) for mark in ".,")
        points, commas = pc.and_not(point, comma).true_count, pc.and_not(comma, point).true_count
        if points or commas:
            return "." if points >= commas else ","
        if not doubtful and len(found := cells.filter(pc.match_substring_regex(cells, EITHER_WAY))):
            doubtful = found[0].as_py()

    usual = "," if delimiter == ";" else "."
    if doubtful and usual not in doubtful:
        raise ReadError(
            f"{quoted(doubtful)} may be a fraction or a number of thousands, and no other cell "
            "tells which. Set decimal to point or comma.",
            "decimal",
        )
    if doubtful and usual == ",":
        notes.append(f"{quoted(doubtful)} was read as a fraction. If it is thousands, set decimal.")
    return usual


def parse(cells: pa.Array, decimal: str, missing: str | None) -> tuple[Vector, Mask]:
    """Each cell's number, or NaN, and whether it is text: neither a number nor missing."""
    is_missing = pc.is_in(cells, pa.array(["", *MISSING, (missing or "").strip()]))
    cells = pc.if_else(is_missing, None, cells)
    # A regular expression for every cell would double the time, so plain numbers go first.
    try:
        values = _plain_numbers(cells, decimal)
    except pa.ArrowInvalid:  # a date, say, which is written with the same characters
        values = np.full(len(cells), np.nan)
    others = np.isnan(values) & ~np.asarray(is_missing)
    values[others] = _any_numbers(cells.filter(others), decimal)
    return values, others & np.isnan(values)


def _plain_numbers(cells: pa.Array, decimal: str) -> Vector:
    is_plain = pc.equal(pc.ascii_ltrim(cells, PLAIN_CHARACTERS + decimal), "")
    return _floats(pc.if_else(is_plain, cells, None), decimal)


def _any_numbers(cells: pa.Array, decimal: str) -> Vector:
    cells = pc.if_else(pc.match_substring_regex(cells, number_pattern(decimal)), cells, None)
    changes = {f"[{GROUP_MARKS[decimal]}*]": "", "[−–]": "-", "[dD]": "e", "∞": "inf"}
    for pattern, replacement in changes.items():
        cells = pc.replace_substring_regex(cells, pattern, replacement)
    return _floats(cells, decimal)


def _floats(cells: pa.Array, decimal: str) -> Vector:
    if decimal != ".":
        cells = pc.replace_substring(cells, decimal, ".")
    return np.array(pc.cast(cells, pa.float64()))
