"""What a user can tell the reader."""

import csv
from collections.abc import Sequence
from dataclasses import dataclass
from typing import get_args

from sgica import checks
from sgica.io.dataset import Kind
from sgica.io.errors import ReadError

KINDS: tuple[Kind, ...] = get_args(Kind)
DELIMITERS = {"tab": "\t", "semicolon": ";", "bar": "|", "comma": ",", "space": " "}
DECIMALS = {"point": ".", "comma": ","}


@dataclass(frozen=True, kw_only=True)
class ReadOptions:
    """Whatever is left at None is worked out from the file."""

    kind: Kind | None = None
    columns: str | None = None  # names, positions and ranges, such as "A1:O5,age"
    weights: str | None = None  # the name or position of a column that weighs the rows
    transpose: bool = False  # each row of the file is a variable
    n: int | None = None
    delimiter: str | None = None  # a name in DELIMITERS, or its character
    decimal: str | None = None  # a name in DECIMALS, or its character
    header: bool | None = None  # whether a row names the columns
    labels: bool | None = None  # whether the first column names the rows
    missing: Sequence[str] = ()  # more spellings of a missing value, such as "-999"
    levels: Sequence[str] = ()  # scales of answers in words, each such as "poor,fair,good"
    sheet: str | None = None  # a workbook's sheet, or a MATLAB file's variable
    encoding: str | None = None

    def __post_init__(self) -> None:
        if self.kind not in (None, *KINDS):
            raise ReadError(f"kind must be one of {', '.join(KINDS)}, not {self.kind!r}.", "kind")
        for option, marks in (("delimiter", DELIMITERS), ("decimal", DECIMALS)):
            given = getattr(self, option)
            if given not in (None, *marks, *marks.values()):
                raise ReadError(
                    f"{option} must be one of {', '.join(marks)}, not {given!r}.", option
                )
            object.__setattr__(self, option, marks.get(given, given))
        if self.n is not None:
            try:
                object.__setattr__(self, "n", checks.whole_number("n", self.n, at_least=2))
            except ValueError as error:
                raise ReadError(f"{error}.", "n") from None
        for option in ("columns", "weights"):
            object.__setattr__(self, option, (getattr(self, option) or "").strip() or None)
        for option in ("missing", "levels"):
            given = getattr(self, option) or ()
            texts = [given] if isinstance(given, str) else given
            object.__setattr__(self, option, tuple(text.strip() for text in texts if text.strip()))

    @property
    def scales(self) -> list[list[str]]:
        return [split_list(scale, "levels", "poor,fair,good") for scale in self.levels]


def split_list(text: str, option: str, example: str) -> list[str]:
    """Items between commas. One that holds a comma stands in quotes."""
    try:
        parts = next(csv.reader([text], skipinitialspace=True))
    except csv.Error:
        raise ReadError(f"{option} must be one line, such as {example}.", option) from None
    return [part.strip() for part in parts if part.strip()]
