"""CSV, TSV and space-separated text, and arrays as Python or JSON prints them, split into cells."""

import codecs
import csv
import io
import re
from collections import Counter
from collections.abc import Iterable, Iterator
from contextlib import suppress
from itertools import chain, islice

from sgica.io.cells.grid import ROWS_SEARCHED, Grid, Row, make_grid
from sgica.io.cells.numbers import ANY_NUMBER
from sgica.io.errors import ReadError
from sgica.io.limits import MAX_CELLS_IN_A_ROW, check_row
from sgica.io.options import ReadOptions

# Spaces and commas also occur inside labels and numbers, so they need more evidence.
TRUST = {"\t": 2.0, ";": 2.0, "|": 2.0, ",": 1.2, " ": 1.0}
SEPARATORS = "".join(TRUST) + "\n"  # a line of nothing else is empty, whichever is the delimiter
CHARACTERS_SNIFFED = 200_000
ROWS_SNIFFED = 100
WORDS = re.compile(r'(?=.*[^\W\d])[^\t;|"]+')
EXCEL_HINT = re.compile(r'"?sep=([\t;|, ])"?\n')
# UTF-32 comes first, because its little-endian mark begins with that of UTF-16.
MARKS = (
    ((codecs.BOM_UTF32_LE, codecs.BOM_UTF32_BE), "utf-32"),
    ((codecs.BOM_UTF16_LE, codecs.BOM_UTF16_BE), "utf-16"),
    ((codecs.BOM_UTF8,), "utf-8-sig"),
)
CONTROL_CHARACTERS = [chr(code) for code in range(32) if chr(code) not in "\t\n\v\f\r\x1a"]
BYTES_SNIFFED = 4096
OPENING = re.compile(r"\ufeff?\s*(?:[\w.]+\(\s*)?\[(?=\s*\[)")  # "[[" or "array([["
ROW = re.compile(r"\s*\[([^\[\]]*)\]\s*+,?")
CLOSING = re.compile(r"\s*\][^\[\]]*")  # ", dtype=float32)" may follow


def recognises(content: bytes) -> bool:
    """Whatever no other format has claimed."""
    return True


def read(content: bytes, options: ReadOptions, notes: list[str]) -> Grid:
    encoding = choose_encoding(content, options.encoding, notes)
    with io.TextIOWrapper(io.BytesIO(content), encoding) as lines:
        head = lines.read(CHARACTERS_SNIFFED)
        lines.seek(0)
        if OPENING.match(head):
            return make_grid(split_brackets(lines.read()), " ", options, notes)
        delimiter = options.delimiter or _choose_delimiter(head)
        comments: list[str] = []
        return make_grid(_split(lines, delimiter, comments), delimiter, options, notes, comments)


def _choose_delimiter(head: str) -> str:
    """The one that leaves most of the text in cells that are numbers, or words that recur."""
    if hint := EXCEL_HINT.match(head):
        return hint[1]
    lines = [line for line in head.split("\n") if line.strip()]

    def evidence(delimiter: str) -> float:
        cells, lengths = Counter[str](), Counter[int]()
        with suppress(ReadError):  # with the wrong delimiter, quotes are in the wrong places
            for _, row in islice(_split(lines, delimiter, []), ROWS_SNIFFED):
                cells.update(map(str.strip, row) if len(row) > 1 else ())
                lengths[len(row)] += 1
        # A mark inside an answer, as in "Neutral; no opinion", cuts each row differently.
        evenness = max(lengths.values(), default=0) / max(lengths.total(), 1)
        worth = (count * _worth(cell, count, evenness) for cell, count in cells.items())
        return TRUST[delimiter] * sum(worth)

    return max(TRUST, key=evidence)


def _worth(cell: str, count: int, evenness: float) -> float:
    if ANY_NUMBER.match(cell):
        return len(cell)
    return evenness * len(cell) / 4 if count > 2 and WORDS.fullmatch(cell) else 0


def _split(text: Iterable[str], delimiter: str, comments: list[str]) -> Iterator[Row]:
    lines = enumerate(text, start=1)
    begun = False
    for number, line in lines:
        line = line.lstrip("\ufeff").rstrip("\x1a")  # marks of a file's start and, in DOS, its end
        is_comment = line.startswith("# ")
        if not line.lstrip(SEPARATORS) or (not begun and EXCEL_HINT.match(line)):
            continue
        if named := _split_named(line, delimiter):
            cells = named
        elif '"' in line and not is_comment:
            cells = _split_quoted(chain([line], (rest for _, rest in lines)), delimiter, number)
        else:
            separator = None if delimiter == " " else delimiter
            cells = line.removeprefix("# ").split(separator, MAX_CELLS_IN_A_ROW)
        check_row(number, len(cells))
        if is_comment and (delimiter == " " or len(cells) == 1):
            # NumPy writes its header as a comment, so words above the table are passed on.
            if begun or any(ANY_NUMBER.match(cell.strip()) for cell in cells):
                if len(comments) < ROWS_SEARCHED:
                    comments.append(line)
                continue
        else:
            begun = True
        yield number, cells


def _split_named(line: str, delimiter: str) -> list[str] | None:
    """R quotes each row's name and nothing else. The csv module would be much slower."""
    if delimiter == " " or not line.startswith('"'):
        return None
    name, _, rest = line[1:].partition('"')
    if not rest.startswith(delimiter) or '"' in rest:
        return None
    return [name, *rest[1:].split(delimiter, MAX_CELLS_IN_A_ROW)]


def _split_quoted(lines: Iterator[str], delimiter: str, number: int) -> list[str]:
    """One record, which goes on to further lines while a quote is open."""
    if delimiter == " ":
        lines = (line.replace("\t", " ").strip() + "\n" for line in lines)

    def until_the_end() -> Iterator[str]:
        yield from lines
        raise csv.Error

    try:
        return next(csv.reader(until_the_end(), delimiter=delimiter, skipinitialspace=True))
    except csv.Error:  # the file ended, or the cell grew past the csv module's limit
        raise ReadError(f"Line {number} opens a quote that is not closed.") from None


def choose_encoding(content: bytes, given: str | None, notes: list[str]) -> str:
    """An encoding in which all of `content` is text."""
    declared = given or _declared(content)
    for encoding in [declared] if declared else ["utf-8", "cp1252"]:
        try:
            text = content.decode(encoding)
        except LookupError:
            raise ReadError(f"There is no text encoding named {given!r}.", "encoding") from None
        except ValueError as error:
            problem = error
            continue
        _refuse_binary(text)
        if encoding == "cp1252" and not declared:
            notes.append("Read as Windows-1252. If a label looks wrong, set encoding.")
        return encoding
    raise ReadError(
        f"The file is not text in {declared or 'UTF-8, UTF-16 or Windows-1252'} ({problem}). "
        "Set encoding, or save it as UTF-8.",
        "encoding",
    )


def _refuse_binary(text: str) -> None:
    if places := [place for place in map(text.find, CONTROL_CHARACTERS) if place >= 0]:
        first = min(places)
        line = 1 + max(text.count(ending, 0, first) for ending in "\r\n")
        raise ReadError(
            f"The file holds binary data: line {line} has the control character "
            f"U+{ord(text[first]):04X}. Remove it, or save the file as CSV, .xlsx or .npy."
        )


def _declared(content: bytes) -> str | None:
    for marks, encoding in MARKS:
        if content.startswith(marks):
            return encoding
    # Without a mark, UTF-16 shows in the zero byte beside each digit.
    head = content[:BYTES_SNIFFED]
    for start, encoding in ((1, "utf-16-le"), (0, "utf-16-be")):
        if head[start::2].count(0) > len(head) / 4:
            return encoding
    return None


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
