"""One module a file format. To add one, write its two functions and list it in `FORMATS`."""

from pathlib import PurePath
from typing import Protocol

from sgica.io.cells.grid import Grid
from sgica.io.cells.table import Table
from sgica.io.formats import foreign, matlab, npy, packed, parquet, spss, stata, text, workbook
from sgica.io.options import ReadOptions


class Format(Protocol):
    def recognises(self, content: bytes) -> bool: ...

    def read(self, content: bytes, options: ReadOptions, notes: list[str]) -> Grid | Table:
        """A table where the format knows its columns, and otherwise a grid to find one in."""


FORMATS: tuple[Format, ...] = (npy, workbook, parquet, stata, spss, matlab, foreign, text)
FILE_TYPES = "CSV or other text, .xlsx, Parquet, .sav, .dta, .mat or .npy, also as .gz or .zip"
BINARY_SUFFIXES = (".npy", ".xlsx", ".parquet", ".dta", ".sav", ".mat")


def load(content: bytes, name: str, options: ReadOptions, notes: list[str]) -> Grid | Table:
    content = packed.unpack(content)
    chosen = next(module for module in FORMATS if module.recognises(content))
    if chosen is text and content and (suffix := PurePath(name).suffix.lower()) in BINARY_SUFFIXES:
        notes.append(f"Despite the name {suffix}, the file is text, and was read as such.")
    return chosen.read(content, options, notes)
