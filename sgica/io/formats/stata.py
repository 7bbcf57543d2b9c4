"""Stata's .dta, of any release that pandas reads."""

import io
import re
from typing import Literal, NamedTuple

import numpy as np

from sgica.io import limits
from sgica.io.cells.table import Table
from sgica.io.errors import reading
from sgica.io.formats.typed import column_table, labelled_column, note_unread
from sgica.io.options import ReadOptions

# Up to Stata 12 a file begins with its release, its byte order and a 1.
SIGNATURE = re.compile(rb"<stata_dta>|[\x66-\x73][\x00-\x02]\x01\x00")
TAGGED = b"<stata_dta>"
LONG_TEXT = 32768  # the type strL, which stores a text once however many cells hold it


class Header(NamedTuple):
    """What pandas reads too, but has no public name for."""

    rows: int
    label_sets: list[str]  # for each column, the name of its values' labels
    long_texts: list[int]


def recognises(content: bytes) -> bool:
    return bool(SIGNATURE.match(content))


def read(content: bytes, options: ReadOptions, notes: list[str]) -> Table:
    from pandas.io.stata import StataReader  # slow to import, and most files are text

    with reading("Stata file"), StataReader(io.BytesIO(content)) as file:
        every = list(file.variable_labels())
        header = (_header if content.startswith(TAGGED) else _old_header)(content, len(every))
        long = [every[j] for j in header.long_texts]
        note_unread(long, notes)
        names = [name for name in every if name not in long]
        row_bytes = max(len(names), 1) * limits.NUMBER_BYTES
        limits.check_unpacked(header.rows * row_bytes)

        frame = file.read(convert_categoricals=False, columns=names)
        sets, set_of = file.value_labels(), dict(zip(every, header.label_sets, strict=True))
        columns = [labelled_column(frame[name], sets.get(set_of[name], {})) for name in names]
        return column_table(names, columns, options)


def _header(content: bytes, columns: int) -> Header:
    """From Stata 13 on, each part of the file follows a tag."""

    def after(tag: bytes, size: int) -> bytes:
        start = content.index(tag) + len(tag)
        return content[start : start + size]

    is_unicode = int(after(b"<release>", 3)) >= 118
    order: Literal["big", "little"] = "big" if after(b"<byteorder>", 3) == b"MSF" else "little"
    rows = int.from_bytes(after(b"</K><N>", 8 if is_unicode else 4), order)
    code = ">u2" if order == "big" else "<u2"
    types = np.frombuffer(after(b"<variable_types>", 2 * columns), code)
    width, encoding = (129, "utf-8") if is_unicode else (33, "latin-1")
    sets = _names(after(b"<value_label_names>", width * columns), width, encoding)
    return Header(rows, sets, np.flatnonzero(types == LONG_TEXT).tolist())


def _old_header(content: bytes, columns: int) -> Header:
    """Before that, the parts have fixed widths, which grew from release to release."""
    release, count_width = content[0], 4 if content[0] > 102 else 2
    rows = int.from_bytes(content[6 : 6 + count_width], "big" if content[1] == 1 else "little")
    title, date = 81 if release > 105 else 32, 18 if release > 104 else 0
    name, form = 33 if release > 108 else 9, 49 if release > 113 else 12 if release > 104 else 7
    # Each column has a type, a name, a place in the sort order and a display format.
    start = 6 + count_width + title + date + columns * (1 + name + 2 + form) + 2
    return Header(rows, _names(content[start : start + name * columns], name, "latin-1"), [])


def _names(part: bytes, width: int, encoding: str) -> list[str]:
    padded = (part[start : start + width] for start in range(0, len(part), width))
    return [name.partition(b"\0")[0].decode(encoding, "replace") for name in padded]
