"""Names for the array types that the package passes around, and a way through large ones."""

from typing import TypeAlias

import numpy as np
from numpy.typing import NDArray

Vector: TypeAlias = NDArray[np.float64]
Matrix: TypeAlias = NDArray[np.float64]
Indices: TypeAlias = NDArray[np.intp]
Mask: TypeAlias = NDArray[np.bool_]
Levels: TypeAlias = NDArray[np.int8]  # a matrix rounded to a byte an entry, enough for a picture
Pair: TypeAlias = tuple[int, int]
Labels: TypeAlias = tuple[str, ...] | None  # a name for each row, if the rows have names

BAND_ENTRIES = 2**17  # a band and its temporary copies then stay in the processor's cache


def row_bands(r: int) -> list[slice]:
    """The rows of an r × r matrix, a few at a time. A copy of all of them may take gigabytes."""
    height = max(BAND_ENTRIES // max(r, 1), 1)
    return [slice(top, min(top + height, r)) for top in range(0, r, height)]
