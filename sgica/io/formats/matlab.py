"""One array of a MATLAB .mat file, up to version 7."""

import io
import math
import struct
import zlib
from collections.abc import Mapping
from typing import Any

import numpy as np

from sgica.io import limits
from sgica.io.cells.table import Table
from sgica.io.columns import name_list
from sgica.io.errors import ReadError, quoted, reading
from sgica.io.formats.packed import PIECE
from sgica.io.formats.typed import array_table, check_width
from sgica.io.layouts.found import is_size_name, smallest_count
from sgica.io.options import ReadOptions

HEADER_BYTES = 128
COMPRESSED = 15  # the type of an element that holds another, deflated
NUMERIC = ("double", "single", "int", "uint", "logical", "sparse")


def recognises(content: bytes) -> bool:
    return _has_header(content) or _is_version_4(content)


def read(content: bytes, options: ReadOptions, notes: list[str]) -> Table:
    from scipy.io import loadmat, whosmat  # slow to import, and most files are text

    if content.startswith(b"MATLAB 7.3"):
        raise ReadError("A MATLAB file of version 7.3 cannot be read. Save it with the flag -v7.")
    with reading("MATLAB file"):
        if _has_header(content):
            _check_inflated(content)
        held = {name: (shape, kind) for name, shape, kind in whosmat(io.BytesIO(content))}
        name = _choose(held, options, notes)
        rows, columns = held[name][0]
        limits.check_unpacked(int(rows) * int(columns) * limits.NUMBER_BYTES)
        check_width(rows, columns, options)
        sizes = [key for key, (shape, _) in held.items() if is_size_name(key) and shape == (1, 1)]
        lists = [
            key
            for key, (shape, kind) in held.items()
            if kind in ("cell", "char") and math.prod(shape) == columns and not options.transpose
        ]
        loaded = loadmat(io.BytesIO(content), variable_names=[name, *sizes, *lists])

        array = loaded[name].toarray() if hasattr(loaded[name], "toarray") else loaded[name]
        if array.dtype.kind == "c":
            raise ReadError(f"{quoted(name)} holds complex numbers. Save real ones.")
        counts = [loaded[key].item() for key in sizes if held[key][1].startswith(NUMERIC)]
        header = _names(loaded[lists[0]]) if len(lists) == 1 else None
        return array_table(array, options, header, smallest_count(np.array(counts, dtype=float)))


def _has_header(content: bytes) -> bool:
    return content[124:HEADER_BYTES] in (b"\0\1IM", b"\1\0MI", b"\0\2IM")


def _is_version_4(content: bytes) -> bool:
    """It has no signature, and begins with an array's type, shape, realness and name."""
    if len(content) < HEADER_BYTES // 4:
        return False
    headers = (struct.unpack_from(f"{order}5I", content) for order in "<>")
    return any(kind < 1100 and imag < 2 and 1 < name < 65 for kind, _, _, imag, name in headers)


def _check_inflated(content: bytes) -> None:
    """SciPy inflates whatever an element holds, so measure them all first."""
    order = "<" if content[126:HEADER_BYTES] == b"IM" else ">"
    position, size = HEADER_BYTES, 0
    while position + 8 <= len(content):
        kind, length = struct.unpack_from(f"{order}2I", content, position)
        start, position = position + 8, position + 8 + length
        if kind == COMPRESSED:
            inflater = zlib.decompressobj()
            # Deflate shrinks data at most a thousandfold, so no piece grows large.
            for offset in range(start, min(position, len(content)), PIECE // 100):
                piece = content[offset : min(offset + PIECE // 100, position)]
                size += len(inflater.decompress(piece))
                limits.check_unpacked(size)


def _choose(held: Mapping[str, tuple[Any, str]], options: ReadOptions, notes: list[str]) -> str:
    tables = [
        name
        for name, (shape, kind) in held.items()
        if kind.startswith(NUMERIC) and len(shape) == 2 and min(shape) > 1
    ]
    if not tables:
        found = f", only {name_list(list(held))}" if held else ""
        raise ReadError(
            f"The file holds no array of numbers with rows and columns{found}. "
            "Save one as a variable of its own, outside any struct or table."
        )
    if options.sheet in tables:
        return str(options.sheet)
    if options.sheet or len(tables) > 1:
        raise ReadError(f"Set sheet to the array to read: {name_list(tables, 12)}.", "sheet")
    if len(held) > 1:
        notes.append(f"Read {quoted(tables[0])}, the file's only array with rows and columns.")
    return tables[0]


def _names(stored: Any) -> list[str] | None:
    """From a cell array of strings, or a matrix of characters."""
    cells = [np.asarray(cell) for cell in stored.flat]
    if all(cell.dtype.kind == "U" and cell.size == 1 for cell in cells):
        return [cell.item().strip() for cell in cells]
    return None
