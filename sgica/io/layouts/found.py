"""What a layout returns, and how it reads a printed entry and the number of samples."""

import re
from collections.abc import Sequence
from typing import NamedTuple

import numpy as np
import pyarrow as pa

from sgica.arrays import Matrix
from sgica.io.cells import numbers
from sgica.io.cells.grid import ROWS_SEARCHED, Grid
from sgica.io.columns import name_list
from sgica.io.errors import ReadError, quoted
from sgica.io.options import ReadOptions

IN_BRACKETS = re.compile(r"[(\[].*[)\]]")
# A footnote's letter, or a p-value or an interval in brackets.
AFTERTHOUGHT = re.compile(r"(?<=[\d*])\s*(?:[*†,^]*(?:[a-c]|n\.?s\.?)|[(\[].*[)\]]\**)$", re.DOTALL)
NUMBERING = re.compile(r"[(\[]?(\d{1,4})(?:[.)\]:]+\s*|\s+|$)")  # "3. ", "(3) " or "3"
NAME = r"n|n[._ ]?obs|obs|(?:number of )?(?:observations|obs)|sample[ _]size|n_?samples|valid n"
COUNT = r"(\d{1,3}(?:[,.'’ \u00a0\u202f\u2009]\d{3})+|\d{1,12})(?![.,]?\d)"
STATEMENTS = (
    re.compile(rf"\b(?:{NAME})\s*(?:[=:]|\[1\])\s*{COUNT}", re.IGNORECASE),
    re.compile(rf"(?<![\d.,]){COUNT} (?:observations|participants|respondents|cases)\b"),
)


class Found(NamedTuple):
    values: Matrix  # (r, r), NaN where the file gives no entry
    names: Sequence[str] | None
    n: int | None = None


def entry(grid: Grid, row: int, column: int) -> float:
    if not grid.is_text[row, column]:
        return float(grid.values[row, column])
    text = grid.text(row, column)
    bare = pa.array([AFTERTHOUGHT.sub("", text)])
    [value], [is_text] = numbers.parse(bare, grid.decimal, ReadOptions())
    if is_text:
        raise ReadError(f"At {grid.line(row)}, {quoted(text)} is not a number. Correct it.")
    return float(value)


def left_out(names: Sequence[str]) -> str:
    """The note on rows and columns that stand beside a matrix."""
    return f"Left out, for lack of a row and a column of that name: {name_list(names)}."


def unnumbered(label: str) -> str:
    """
    >>> unnumbered("3. Joy"), unnumbered("3")
    ('Joy', '3')
    """
    match = NUMBERING.match(label)
    return label[match.end() :] or label if match else label


def is_size_name(name: str) -> bool:
    return bool(re.fullmatch(NAME, name.strip(" :"), re.IGNORECASE))


def smallest_count(values: Matrix) -> int | None:
    """Where each pair has its own n, the smallest is the safe one. None if these are no counts."""
    counts = values[~np.isnan(values)]
    if counts.size and ((counts >= 2) & (counts < 2**53) & (counts == np.rint(counts))).all():
        return int(counts.min())
    return None


def stated_size(grid: Grid, names: Sequence[str], notes: list[str]) -> int | None:
    """From a title, a footnote or a row: "(obs=2,000)", "Note. N = 213", "N 150 148 150"."""
    height = len(grid.lines)
    ends = {*range(min(height, ROWS_SEARCHED)), *range(max(0, height - ROWS_SEARCHED), height)}
    lines, stated = list(grid.comments), {}
    for row in sorted(ends):
        if grid.is_text[row].any():
            label = grid.text(row, int(grid.is_filled[row].argmax()))
            is_row_of_sizes = is_size_name(label) and label not in names
            if is_row_of_sizes and (n := smallest_count(grid.values[row])):
                stated[n] = f"{label} {n}"
            lines.append((grid.delimiter or " ").join(grid.row(row)).strip(",;|\t "))
    for statement in STATEMENTS:
        for match in statement.finditer("\n".join(lines)):
            stated[int(re.sub(r"\D", "", match[1]))] = match[0]

    sizes = [n for n in stated if n >= 2]
    # By custom N is the whole sample, and n a part of it.
    n = min([n for n in sizes if stated[n].startswith("N")] or sizes, default=None)
    if n:
        notes.append(f"The file says {quoted(stated[n])}, which gives n.")
    return n
