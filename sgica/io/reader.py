"""From a file's bytes to a covariance matrix."""

from pathlib import PurePath

import numpy as np

from sgica.io import limits
from sgica.io.cells.bounds import find_table
from sgica.io.cells.table import Table
from sgica.io.dataset import Dataset
from sgica.io.errors import ReadError
from sgica.io.formats.npy import read_npy
from sgica.io.formats.text import read_text
from sgica.io.formats.workbook import read_workbook
from sgica.io.layouts.samples import read_samples
from sgica.io.layouts.square import find_square, not_square, refuse_broken_matrix
from sgica.io.matrix import read_matrix
from sgica.io.options import ReadOptions

DETECT_ALL = ReadOptions()
OTHER_FORMATS = {
    b"\xd0\xcf\x11\xe0": "an old .xls workbook, or one with a password",
    b"\x1f\x8b": "compressed with gzip",
    b"\x80\x04": "a pickle, which is never opened",
    b"\x80\x05": "a pickle, which is never opened",
    b"PAR1\x15": "a Parquet file",
    b"MATLAB 5": "a MATLAB file",
    b"%PDF-": "a PDF document",
}


def read_data(content: bytes, name: str, options: ReadOptions = DETECT_ALL) -> Dataset:
    """Read a covariance matrix, a correlation matrix or a table of samples.

    The content decides the format, not the file's `name`. A file that cannot be read with
    confidence raises `ReadError`.

    >>> data = read_data(b"x;y\\n2,5\\n0,5;1\\n", "journal.csv")
    >>> data.labels, data.covariance.tolist()
    (('x', 'y'), [[2.5, 0.5], [0.5, 1.0]])
    """
    limits.check_bytes(len(content))
    notes: list[str] = []
    table = _load(content, name, options, notes)
    if options.missing:
        _blank_code(table, options.missing)

    if options.kind != "samples":
        if square := find_square(table, notes):  # a matrix is its own transpose
            return read_matrix(table, square, options, notes)
        if options.kind:
            raise not_square(table, f"A {options.kind} matrix must be square")
        refuse_broken_matrix(table)
    return read_samples(table.transposed() if options.transpose else table, options, notes)


def _load(content: bytes, name: str, options: ReadOptions, notes: list[str]) -> Table:
    if content.startswith(b"\x93NUMPY"):
        return read_npy(content, options)
    if content.startswith((b"PK\x03\x04", b"PK\x05\x06")):
        return find_table(read_workbook(content, options, notes), options, notes)
    for signature, what in OTHER_FORMATS.items():
        if content.startswith(signature):
            raise ReadError(f"The file is {what}. Save it as CSV, .xlsx or .npy.")
    if content and (suffix := PurePath(name).suffix.lower()) in (".npy", ".xlsx"):
        notes.append(f"Despite its name this is not an {suffix} file. It was read as text.")
    return find_table(read_text(content, options, notes), options, notes)


def _blank_code(table: Table, missing: str) -> None:
    """A code such as -999 may also be stored as -999.0."""
    try:
        code = float(missing)
    except ValueError:
        return
    table.values[table.values == code] = np.nan
