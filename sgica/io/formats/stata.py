"""Stata's .dta, of any release that pandas reads."""

import io
import re

import numpy as np

from sgica.io import limits
from sgica.io.cells.table import Table
from sgica.io.errors import reading
from sgica.io.formats.typed import column_table, labelled_column, note_unread
from sgica.io.options import ReadOptions

# Up to Stata 12 a file begins with its release, its byte order and a 1.
SIGNATURE = re.compile(rb"<stata_dta>|[\x66-\x73][\x00-\x02]\x01\x00")
LONG_TEXT = 32768  # the type strL, which stores a text once however many cells hold it


def recognises(content: bytes) -> bool:
    return bool(SIGNATURE.match(content))


def read(content: bytes, options: ReadOptions, notes: list[str]) -> Table:
    from pandas.io.stata import StataReader  # slow to import, and most files are text

    with reading("Stata file"), StataReader(io.BytesIO(content)) as file:
        every = list(file.variable_labels())
        long = [every[j] for j in _long_texts(content, len(every))]
        note_unread(long, notes)
        names = [name for name in every if name not in long]
        row_bytes = max(len(names), 1) * limits.NUMBER_BYTES
        limits.check_unpacked(file._nobs * row_bytes)  # pandas has no public name for the count

        frame = file.read(convert_categoricals=False, columns=names)
        sets = file.value_labels()
        labels = [sets.get(name, {}) for name in file._lbllist]  # nor for each column's set
        columns = [labelled_column(frame[name], labels[j]) for j, name in enumerate(names)]
        return column_table(names, columns, options)


def _long_texts(content: bytes, count: int) -> list[int]:
    if not content.startswith(b"<stata_dta>"):
        return []
    start = content.index(b"<variable_types>") + len(b"<variable_types>")
    order = ">" if b"<byteorder>MSF" in content[:start] else "<"
    return np.flatnonzero(np.frombuffer(content, f"{order}u2", count, start) == LONG_TEXT).tolist()
