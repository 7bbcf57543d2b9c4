"""One sheet of an .xlsx workbook, split into cells."""

import io
import re
import warnings
import zipfile
from collections.abc import Iterator
from contextlib import closing
from typing import Any

import numpy as np

from sgica.io import limits
from sgica.io.cells.grid import Grid, Row, make_grid
from sgica.io.cells.numbers import EITHER_WAY
from sgica.io.cells.words import MAX_LEVELS, shared_words
from sgica.io.errors import ReadError, quoted, reading
from sgica.io.options import ReadOptions
from sgica.wording import listing

FORMULA = re.compile(rb"<(?:\w+:)?f[ >]")


def recognises(content: bytes) -> bool:
    return content.startswith((b"PK\x03\x04", b"PK\x05\x06"))


def read(content: bytes, options: ReadOptions, notes: list[str]) -> Grid:
    warnings.filterwarnings("ignore", module="openpyxl")  # about styles, which go unread
    with reading(".xlsx workbook"):
        return _read(content, options, notes)


def _read(content: bytes, options: ReadOptions, notes: list[str]) -> Grid:
    with zipfile.ZipFile(io.BytesIO(content)) as archive:
        # zipfile unpacks no more than the size that an entry declares.
        limits.check_unpacked(sum(part.file_size for part in archive.infolist()))
        if "[Content_Types].xml" not in archive.namelist():
            raise ReadError("This archive is neither an .xlsx workbook nor one file. Unpack it.")
        sheets = [name for name in archive.namelist() if "worksheets/" in name]
        has_formulas = any(FORMULA.search(archive.read(name)) for name in sheets)

    with closing(_open(content, computed=True)) as book:
        titles = [sheet.title for sheet in book.worksheets]
        visible = [sheet.title for sheet in book.worksheets if sheet.sheet_state == "visible"]
    choices = listing([quoted(title) for title in titles])
    if options.sheet not in (None, *titles):
        raise ReadError(f"There is no such sheet. Set sheet to one of {choices}.", "sheet")

    for title in [options.sheet] if options.sheet else visible:
        grid = make_grid(_rows(content, title, has_formulas, options), None, options, notes)
        if _holds_data(grid):
            if len(titles) > 1 and not options.sheet:
                notes.append(f"Read sheet {quoted(title)} of {choices}. Set sheet for another.")
            return grid
    where = quoted(options.sheet) if options.sheet else "any visible sheet"
    raise ReadError(f"There is no table of numbers in {where}.")


def _holds_data(grid: Grid) -> bool:
    """Numbers, or answers in words. A cover sheet has a number or two, and no word that recurs."""
    if np.count_nonzero(~np.isnan(grid.values)) > 2:
        return True
    columns, _ = shared_words(grid, range(grid.values.shape[1]))
    return bool(columns) and len(grid.lines) > MAX_LEVELS


def _open(content: bytes, *, computed: bool) -> Any:
    import openpyxl  # slow to import, and most files are text

    return openpyxl.load_workbook(io.BytesIO(content), read_only=True, data_only=computed)


def _values(content: bytes, title: str, *, computed: bool) -> Iterator[tuple[object, ...]]:
    with closing(_open(content, computed=computed)) as book:
        book[title].reset_dimensions()  # some programs declare too few rows
        yield from book[title].values


def _rows(content: bytes, title: str, has_formulas: bool, options: ReadOptions) -> Iterator[Row]:
    # A formula that was never computed has no value. Its text is better than a silent gap.
    formulas = _values(content, title, computed=False) if has_formulas else None
    width = 0
    for number, row in enumerate(_values(content, title, computed=True), start=1):
        width = max(width, len(row))
        limits.check_cells(number, width)
        if formulas:
            row = tuple(b if a is None else a for a, b in zip(row, next(formulas), strict=True))
        yield number, [_spell(value, options.decimal or ".") for value in row]


def _spell(value: object, decimal: str) -> str:
    if isinstance(value, float):
        text = repr(value)
        # A stored 1.234 is certainly a fraction, and one more zero says so.
        return (text + "0" if re.match(EITHER_WAY, text) else text).replace(".", decimal)
    return "" if value is None else str(value)
