"""One planted problem, and ways to save a table as people do."""

import csv
import io

import numpy as np
import openpyxl
import pytest

from sgica.io import ReadError, ReadOptions, read_data

A = np.zeros((15, 3))
A[0:6, 0] = 1.27326552, 0.94280804, 0.73687617, 0.71487487, 1.43194322, 1.52148002
A[5:11, 1] = 1.54156518, -1.43426820, -0.70246465, 1.47166385, -0.73022702, 1.35668990
A[10:, 2] = 0.96974070, 1.08041850, -0.72548770, 0.81185495, 1.30356197
SIGMA = A @ A.T + 0.25 * np.eye(15)
LABELS = tuple(f"ch{i}" for i in range(15))
SPREAD = np.sqrt(SIGMA.diagonal())
R = SIGMA / np.outer(SPREAD, SPREAD)
np.fill_diagonal(R, 1)


def answers(n=300, low=1, high=7, seed=0):
    """A questionnaire of 15 items."""
    X = draw(n, seed=seed)
    scores = (X - X.mean(axis=0)) / SPREAD * (high - low) / 4 + (high + low) / 2
    return scores.round().clip(low, high) + 0.0


def draw(n, mixing=A, seed=0):
    rng = np.random.default_rng(seed)
    r, s = mixing.shape
    means = rng.uniform(0, 50, r)
    return means + rng.normal(size=(n, s)) @ mixing.T + 0.5 * rng.normal(size=(n, r))


def cells(values, header=None, labels=None, spec=".17g"):
    """Rows of strings, with NaN as a blank."""
    rows = [["" if np.isnan(x) else format(x, spec) for x in row] for row in values]
    if labels is not None:
        rows = [[str(label), *row] for label, row in zip(labels, rows, strict=True)]
    if header is not None:
        rows.insert(0, [""] * (labels is not None) + [str(name) for name in header])
    return rows


def text(rows, delimiter=",", **dialect):
    stream = io.StringIO()
    csv.writer(stream, delimiter=delimiter, lineterminator="\n", **dialect).writerows(rows)
    return stream.getvalue()


def xlsx(**sheets):
    book = openpyxl.Workbook()
    book.remove(book.active)
    for title, rows in sheets.items():
        sheet = book.create_sheet(title)
        for row in rows:
            sheet.append(row)
    stream = io.BytesIO()
    book.save(stream)
    return stream.getvalue()


def npy(array):
    stream = io.BytesIO()
    np.save(stream, array)
    return stream.getvalue()


def read(content, **options):
    if isinstance(content, list):
        content = text(content)
    if isinstance(content, str):
        content = content.encode()
    return read_data(content, "data", ReadOptions(**options))


def refusal(content, **options):
    with pytest.raises(ReadError) as refused:
        read(content, **options)
    return str(refused.value)


def notes(data):
    return " ".join(data.notes)
