"""What a layout returns, and how it reads an entry that was printed for people."""

import re
from collections.abc import Sequence
from typing import NamedTuple

import pyarrow as pa

from sgica.arrays import Matrix
from sgica.io.cells import numbers
from sgica.io.cells.grid import Grid
from sgica.io.errors import ReadError, quoted
from sgica.io.options import ReadOptions

IN_BRACKETS = re.compile(r"[(\[].*[)\]]")
# A footnote's letter, or a p-value or an interval in brackets.
AFTERTHOUGHT = re.compile(r"(?<=[\d*])\s*(?:[*†,^]*(?:[a-c]|n\.?s\.?)|[(\[].*[)\]]\**)$", re.DOTALL)
NUMBERING = re.compile(r"[(\[]?(\d{1,4})(?:[.)\]:]+\s*|\s+|$)")  # "3. ", "(3) " or "3"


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


def unnumbered(label: str) -> str:
    """
    >>> unnumbered("3. Joy"), unnumbered("3")
    ('Joy', '3')
    """
    match = NUMBERING.match(label)
    return label[match.end() :] or label if match else label
