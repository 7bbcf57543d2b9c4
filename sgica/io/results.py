"""Results as CSV."""

import csv
import io
from collections.abc import Iterable, Sequence

import numpy as np

from sgica.solvers.result import Result

FORMULA_STARTS = ("=", "+", "-", "@")
# Without a byte-order mark, Excel takes UTF-8 for its own code page and garbles labels.
FOR_EXCEL = "utf-8-sig"


def results_csv(result: Result, labels: Sequence[str]) -> str:
    """One row a variable: its label, its row of Â, and its noise variance, with all digits."""
    sources = [f"source_{j}" for j in range(result.mixing.shape[1])]
    values = np.column_stack([result.mixing, result.noise_variance]) + 0.0  # never write -0.0
    rows = ([label, *row] for label, row in zip(labels, values.tolist(), strict=True))
    return _csv([["variable", *sources, "noise_variance"], *rows])


def annotated_csv(rows: Iterable[Sequence[str]], notes: Iterable[str]) -> bytes:
    """A table for people, with an empty row and then its notes under it."""
    return _csv([*rows, [], *([note] for note in notes)]).encode(FOR_EXCEL)


def _csv(rows: Iterable[Sequence[object]]) -> str:
    text = io.StringIO()
    # With this line ending the csv module quotes a label that holds either of its characters.
    writer = csv.writer(text, lineterminator="\r\n")
    writer.writerows([*(_as_text(str(label)) for label in row[:1]), *row[1:]] for row in rows)
    return text.getvalue()


def _as_text(label: str) -> str:
    """A spreadsheet runs =1+1 even in quotes. An apostrophe in front keeps it text."""
    return f"'{label}" if label.lstrip().startswith(FORMULA_STARTS) else label
