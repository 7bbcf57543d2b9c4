"""Names for the array types that the package passes around."""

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
