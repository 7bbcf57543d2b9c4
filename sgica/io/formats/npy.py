"""NumPy's .npy format, read without pickle."""

import io
import warnings

import numpy as np
from numpy.lib import format as npy_format

from sgica.io import limits
from sgica.io.cells.table import Table
from sgica.io.errors import ReadError
from sgica.io.formats.typed import array_table, check_width
from sgica.io.options import ReadOptions


def recognises(content: bytes) -> bool:
    return content.startswith(b"\x93NUMPY")


def read(content: bytes, options: ReadOptions, notes: list[str]) -> Table:
    stream = io.BytesIO(content)
    shape, fortran_order, dtype = _header(stream)
    if dtype.kind not in "biuf":
        held = "Python objects, which are never unpickled" if dtype.hasobject else f"{dtype} values"
        raise ReadError(f"The array holds {held}. Save it as real numbers, with astype(float).")
    if len(shape) != 2 or min(shape) < 1:
        raise ReadError(f"The array must have rows and columns, but its shape is {shape}.")
    limits.check_cells(*shape)
    check_width(shape[0], shape[1], options)
    count = shape[0] * shape[1]
    if len(content) - stream.tell() < count * dtype.itemsize:
        raise ReadError(f"The file is cut short: it ends before its array of shape {shape} does.")

    stored = np.frombuffer(content, dtype, count, offset=stream.tell())
    return array_table(stored.reshape(shape, order="F" if fortran_order else "C"), options)


def _header(stream: io.BytesIO) -> tuple[tuple[int, ...], bool, np.dtype[np.generic]]:
    warnings.filterwarnings("ignore", message="Reading `.npy`.*Python 2")
    try:
        if npy_format.read_magic(stream) == (1, 0):
            return npy_format.read_array_header_1_0(stream)
        return npy_format.read_array_header_2_0(stream)
    except Exception as error:  # NumPy lets the errors of Python's own parser through
        raise ReadError("The file is not a readable .npy array: its header is damaged.") from error
