"""SPSS's .sav and .zsav. The values that the file declares as missing are gaps."""

import io
from collections.abc import Mapping, Sequence
from typing import Any

from sgica.io import limits
from sgica.io.cells.table import Table
from sgica.io.errors import ReadError, reading
from sgica.io.formats.typed import column_table, labelled_column, note_unread
from sgica.io.options import ReadOptions
from sgica.wording import listing

MAX_TEXT_WIDTH = 255  # a wider column is free text


def recognises(content: bytes) -> bool:
    return content.startswith((b"$FL2", b"$FL3"))


def read(content: bytes, options: ReadOptions, notes: list[str]) -> Table:
    try:
        from pyreadstat import read_sav
    except ImportError:
        raise ReadError(
            "An SPSS file needs the package pyreadstat. Install it with `pip install pyreadstat`, "
            "or as sgica's extra `spss`, or save the file as CSV."
        ) from None

    def load(**settings: Any) -> Any:
        return read_sav(io.BytesIO(content), encoding=options.encoding, **settings)

    with reading("SPSS file"):
        _, about = load(metadataonly=True, user_missing=True)
        if None in about.column_names:
            raise ReadError("The file is not a readable SPSS file: a variable has no name.")
        widths = about.variable_storage_width
        names = [name for name in about.column_names if widths[name] <= MAX_TEXT_WIDTH]
        note_unread([name for name in about.column_names if name not in names], notes)
        row_bytes = sum(max(width, limits.NUMBER_BYTES) for width in map(widths.get, names))
        limits.check_unpacked((about.number_rows or 0) * row_bytes)

        # A file need not say how many rows it has.
        frame, _ = load(usecols=names, row_limit=limits.MAX_BYTES // max(row_bytes, 1) + 1)
        limits.check_unpacked(len(frame) * row_bytes)
        _note_declared(about.missing_ranges, notes)
        labels = about.variable_value_labels
        columns = [labelled_column(frame[name], labels.get(name, {})) for name in names]
        return column_table(names, columns, options)


def _note_declared(declared: Mapping[str, Sequence[Mapping[str, Any]]], notes: list[str]) -> None:
    spans = {(span["lo"], span["hi"]) for column in declared.values() for span in column}
    numeric = sorted(span for span in spans if not isinstance(span[0], str))
    if codes := [f"{lo:g}" if lo == hi else f"{lo:g} to {hi:g}" for lo, hi in numeric]:
        notes.append(f"Read as missing, where the file declares them so: {listing(codes)}.")
