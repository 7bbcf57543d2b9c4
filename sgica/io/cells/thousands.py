"""Whether 1.234 is a fraction or more than a thousand, in a file where no cell settles it."""

import numpy as np
import pyarrow.compute as pc

from sgica.io.cells.table import Cells
from sgica.io.errors import ReadError, quoted

# A fraction lands on a whole number once in a thousand times. A few may be codes, or a count.
ENOUGH_HUNDREDS = 5
ROWS_COMPARED = 2_000


def choose_decimal(
    as_fractions: Cells, doubtful: str, delimiter: str | None, notes: list[str]
) -> str:
    """`doubtful` is one such cell, and `as_fractions` the file with its mark as the decimal one."""
    mark, other = (",", ".") if "," in doubtful else (".", ",")
    hundreds = _hundreds_among_marked(as_fractions, mark)
    if len(hundreds) >= ENOUGH_HUNDREDS:
        notes.append(
            f"{quoted(doubtful)} stands among whole numbers such as {min(hundreds):.0f}, so its "
            "mark was read as one of thousands. If it is a fraction, set decimal."
        )
        return other
    if hundreds or mark != ("," if delimiter == ";" else "."):
        raise ReadError(
            f"{quoted(doubtful)} may be a fraction or a number of thousands, and no other cell "
            "tells which. Set decimal to point or comma.",
            "decimal",
        )
    notes.append(f"{quoted(doubtful)} was read as a fraction. If it is thousands, set decimal.")
    return mark


def _hundreds_among_marked(cells: Cells, mark: str) -> set[float]:
    """Numbers such as 987, without a mark, in columns that also hold fractions."""
    found: set[float] = set()
    for j, column in enumerate(cells.values.T):
        sizes = np.abs(column)
        rows = np.flatnonzero((sizes >= 100) & (sizes < 999) & (sizes == np.rint(sizes)))
        if rows.size and (sizes > np.floor(sizes)).any():
            rows = rows[:ROWS_COMPARED]
            is_bare = ~np.asarray(pc.match_substring(cells.texts(rows, j), mark))
            found.update(sizes[rows[is_bare]].tolist())
    return found
