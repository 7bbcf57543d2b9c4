"""A mixing matrix drawn by hand, small enough to travel in a link."""

import base64
import re
import zlib
from typing import TypeAlias

import numpy as np
from numpy.typing import ArrayLike

from sgica import checks
from sgica.runs.parameters import Unusable

MAX_ROWS, MAX_COLUMNS = 60, 20
MAX_ENTRY = 30
STEPS_PER_UNIT = 1000  # so that an entry fits in 16 bits

Drawing: TypeAlias = tuple[tuple[float, ...], ...]  # the rows of A

_SIZES = f"from 2 × 1 to {MAX_ROWS} × {MAX_COLUMNS}"
_WRITTEN = re.compile(r"([0-9]{1,9})x([0-9]{1,9})\.([\w-]+)", re.ASCII)


def drawing(mixing: ArrayLike) -> Drawing:
    """The matrix as a link will carry it, rounded to three decimals."""
    A = checks.real_matrix("a drawn A", mixing)
    if not _fits(*A.shape):
        raise ValueError(f"a drawn A must be {_SIZES}, not {A.shape[0]} × {A.shape[1]}")
    if np.abs(A).max() > MAX_ENTRY:
        raise ValueError(f"the entries of a drawn A must lie within ±{MAX_ENTRY}")
    return tuple(map(tuple, (np.rint(A * STEPS_PER_UNIT) / STEPS_PER_UNIT + 0.0).tolist()))


class Drawn:
    """Rows, "x", columns, ".", then the entries: 16 bits each, by column, in zlib and base64url."""

    def read(self, text: str) -> Drawing:
        damaged = Unusable("a whole drawn matrix (was the link cut short or edited?)")
        if not (parts := _WRITTEN.fullmatch(text)):
            raise damaged
        r, s = int(parts[1]), int(parts[2])
        if not _fits(r, s):
            raise Unusable(f"a drawn matrix {_SIZES}")
        unpacker = zlib.decompressobj()
        try:
            entries = unpacker.decompress(base64.urlsafe_b64decode(parts[3] + "=="), 2 * r * s + 1)
            if unpacker.eof and not unpacker.unused_data:  # its checksum held
                return drawing(np.frombuffer(entries, "<i2").reshape(s, r).T / STEPS_PER_UNIT)
        except (ValueError, zlib.error):
            pass
        raise damaged

    def write(self, value: Drawing) -> str:
        entries = np.rint(np.array(value).T * STEPS_PER_UNIT).astype("<i2").tobytes()
        packed = base64.urlsafe_b64encode(zlib.compress(entries, 9)).decode().rstrip("=")
        return f"{len(value)}x{len(value[0])}.{packed}"


def _fits(r: int, s: int) -> bool:
    return 2 <= r <= MAX_ROWS and 1 <= s <= MAX_COLUMNS
