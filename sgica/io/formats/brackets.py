"""An array as Python prints it, or as JSON: rows in brackets, which may run over lines."""

import re
from collections.abc import Iterator

from sgica.io.cells.grid import Row
from sgica.io.errors import ReadError
from sgica.io.limits import MAX_CELLS_IN_A_ROW, check_row

OPENING = re.compile(r"\ufeff?\s*(?:[\w.]+\(\s*)?\[(?=\s*\[)")  # "[[" or "array([["
ROW = re.compile(r"\s*\[([^\[\]]*)\]\s*+,?")
CLOSING = re.compile(r"\s*\][^\[\]]*")  # ", dtype=float32)" may follow


def split_brackets(text: str) -> Iterator[Row]:
    """
    >>> list(split_brackets("array([[2., 1.],\\n       [1., 3.]])"))
    [(1, ['2.', '1.']), (2, ['1.', '3.'])]
    """
    if "..." in text:
        raise ReadError("The array was printed with “...” for some values. Save it as CSV or .npy.")
    line, counted, position = 1, 0, text.index("[") + 1
    while row := ROW.match(text, position):
        line += text.count("\n", counted, row.start(1))
        counted, position = row.start(1), row.end()
        cells = row[1].split("," if "," in row[1] else None, MAX_CELLS_IN_A_ROW)
        check_row(line, len(cells))
        yield line, [cell.strip() for cell in cells]
    if not CLOSING.fullmatch(text, position):
        line += text.count("\n", counted, position)
        raise ReadError(f"After line {line}, the brackets do not make one array of rows.")
