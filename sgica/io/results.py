"""Â and D as CSV."""

import csv
import io
from collections.abc import Sequence

import numpy as np

from sgica.solvers.result import Result

FORMULA_STARTS = ("=", "+", "-", "@")


def results_for_excel(result: Result, labels: Sequence[str]) -> bytes:
    """Without a byte-order mark, Excel takes UTF-8 for its own code page and garbles labels."""
    return results_csv(result, labels).encode("utf-8-sig")


def results_csv(result: Result, labels: Sequence[str]) -> str:
    """One row a variable: its label, its row of Â, and its noise variance, with all digits."""
    text = io.StringIO()
    # With this line ending the csv module quotes a label that holds either of its characters.
    writer = csv.writer(text, lineterminator="\r\n")
    sources = [f"source_{j}" for j in range(result.mixing.shape[1])]
    writer.writerow(["variable", *sources, "noise_variance"])
    rows = np.column_stack([result.mixing, result.noise_variance]) + 0.0  # never write -0.0
    for label, row in zip(labels, rows.tolist(), strict=True):
        writer.writerow([_as_text(label), *row])
    return text.getvalue()


def _as_text(label: str) -> str:
    """A spreadsheet runs =1+1 even in quotes. An apostrophe in front keeps it text."""
    return f"'{label}" if label.lstrip().startswith(FORMULA_STARTS) else label
