"""Data to try, as the text of CSV files."""

from collections.abc import Sequence
from dataclasses import dataclass

import numpy as np

from sgica.arrays import Matrix

# The rooms in which each sound can be heard, and how loudly.
SOUNDS = {
    "piano": {"lounge": 1.5, "dining": 1.0, "study": 0.8, "porch": 0.6, "hall": 0.9},
    "dishwasher": {"kitchen": 1.4, "pantry": 1.1, "cellar": 0.7, "garage": 0.5, "dining": 0.6},
    "radio": {"bedroom": 1.3, "landing": 1.0, "bath": 0.8, "attic": 0.7, "hall": 0.4},
}
HISS = 0.25  # each microphone's own noise variance


@dataclass(frozen=True)
class Example:
    name: str  # a file name
    text: str
    about: str
    credit: str = ""


def planted_example() -> Example:
    """The exact Σ = AAᵀ + D of a small sparse A, short enough to edit by hand."""
    rooms = list(dict.fromkeys(room for heard in SOUNDS.values() for room in heard))
    A = np.array([[heard.get(room, 0.0) for heard in SOUNDS.values()] for room in rooms])
    return Example(
        "microphones.csv",
        _csv(rooms, A @ A.T + HISS * np.eye(len(rooms)), row_labels=True),
        f"A made-up house with microphones in {len(rooms)} rooms. A piano, a dishwasher and a "
        "radio are each heard in only a few of them.",
    )


def real_example() -> Example:
    """Handwritten digits, from the copy inside scikit-learn."""
    from sklearn.datasets import load_digits  # slow to import

    digits = load_digits()
    return Example(
        "digits.csv",
        _csv(digits.feature_names, digits.data, row_labels=False),
        f"{len(digits.data):,} handwritten digits of 8 × 8 pixels. Each pixel is a variable, "
        "and a stroke of the pen darkens only a few of them.",
        "E. Alpaydin and C. Kaynak (1998), Optical Recognition of Handwritten Digits, "
        "UCI Machine Learning Repository; the copy that ships with scikit-learn.",
    )


def _csv(names: Sequence[str], values: Matrix, *, row_labels: bool) -> str:
    rows = [list(names), *([f"{value:.12g}" for value in row] for row in values)]
    if row_labels:
        rows = [[label, *row] for label, row in zip(["", *names], rows, strict=True)]
    return "".join(",".join(row) + "\n" for row in rows)
