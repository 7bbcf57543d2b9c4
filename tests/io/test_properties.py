"""Seeded: whatever is saved reads back equal, and no bytes crash the reader."""

import csv
import random

import numpy as np
import pytest

from sgica.io import ReadError
from tests.io.files import cells, npy, read, text, xlsx

NAMES = ["a", "Größe", "Item 1", "x,y", "p;q", "<b>x</b>", "$x$", "=1+1", 'the "one"', "€", "None"]
ENCODINGS = ["utf-8", "utf-8-sig", "utf-16", "utf-16-le", "utf-16-be", "cp1252"]
SEEDS = range(3)


def save(pick, values, header, labels):
    """The table in one of the supported forms."""
    rows = cells(values, header, labels, pick.choice([".17g", ".16e"]))
    top, left = header is not None, labels is not None
    form = pick.choice([*",,;;\t\t  ", "xlsx", "npy"])
    if form == "npy" and not top and not left:
        return npy(values)
    title = [["Results of the study"], []] if top and pick.random() < 0.3 else []
    if form in ("xlsx", "npy"):
        for row in rows[top:]:
            row[left:] = [float(cell) if cell else None for cell in row[left:]]
        return xlsx(Sheet=title + rows)

    blank = "NA" if form == " " else pick.choice(["", "NA", "NaN"])
    decimal = pick.choice(".,")
    for row in rows[top:]:
        row[left:] = [cell.replace(".", decimal) or blank for cell in row[left:]]
    if top and left and (form == " " or pick.random() < 0.3):
        del rows[0][0]
    rows.insert(pick.randrange(len(rows) + 1), [])
    content = text(title + rows, form, quoting=pick.choice([csv.QUOTE_MINIMAL, csv.QUOTE_ALL]))
    return content.replace("\n", pick.choice(["\n", "\r\n", "\r"])).encode(pick.choice(ENCODINGS))


def random_samples(pick):
    rng = np.random.default_rng(pick.getrandbits(32))
    r = pick.randint(2, len(NAMES))
    X = rng.normal(size=(pick.randint(r + 3, 40), r)) * 10.0 ** pick.randint(-15, 9)
    return X, pick.sample(NAMES, r)


def matrix_file(pick):
    X, names = random_samples(pick)
    matrix = np.cov(X.T)
    matrix = (matrix + matrix.T) / 2
    lower = np.tri(len(matrix), dtype=bool)
    shown = np.where(pick.choice([True, lower, lower.T]), matrix, np.nan)
    header, labels = pick.choice([names, None]), pick.choice([names, None])
    return save(pick, shown, header, labels), matrix, header or labels


def samples_file(pick):
    X, names = random_samples(pick)
    header = pick.choice([names, None])
    index = pick.choice([None, [f"s{i}" for i in range(len(X))], header and range(len(X))])
    return save(pick, X, header, index), np.cov(X.T), header


@pytest.mark.parametrize("seed", SEEDS)
@pytest.mark.parametrize("make", [matrix_file, samples_file])
def test_round_trip(make, seed):
    pick = random.Random(seed)
    for _ in range(25):
        content, expected, names = make(pick)
        data = read(content)
        assert (data.kind == "samples") == (make is samples_file), content
        assert data.covariance.shape == expected.shape, content
        np.testing.assert_allclose(data.covariance, expected, atol=1e-13 * expected.max(), rtol=0)
        assert not names or data.labels == tuple(names), content


def damaged(pick):
    content = bytearray(pick.choice([matrix_file, samples_file])(pick)[0])
    for _ in range(pick.randint(1, 4)):
        start = pick.randrange(len(content) + 1)
        content[start : start + pick.choice([0, 1, 1, 30])] = pick.randbytes(pick.randint(0, 1))
    return bytes(content)


def soup(pick):
    words = [*'0112,,;\t \n\n".-e#a', "NA", "inf", "1e99", "1e-320", "2.5", "1,234", "id", "# "]
    words += ["[[", "], [", "]]", "*"]
    return "".join(pick.choices(words, k=pick.randint(0, 40))).encode()


def small_table(pick):
    words = [*"00112233", "", "a", "b", "NA", "-1", "0.5", "1e99", "1e-300", "id", "n", "Total"]
    width = pick.randint(1, 4)
    return text([pick.choices(words, k=width) for _ in range(pick.randint(1, 5))]).encode()


def noise(pick):
    return pick.choice([b"", b"\xff\xfe", b"PK\x03\x04", b"\x93NUMPY\x01\x00"]) + pick.randbytes(60)


@pytest.mark.parametrize("seed", SEEDS)
def test_any_bytes_give_a_result_or_a_refusal(seed):
    pick = random.Random(seed)
    choices = {"kind": ["samples", "covariance"], "transpose": [True], "columns": ["0:1", ","]}
    choices |= {"header": [True, False], "labels": [True, False], "missing": ["1", "a"]}
    for make in [damaged, soup, soup, small_table, small_table, noise] * 25:
        options = {key: pick.choice(some) for key, some in choices.items() if pick.random() < 0.15}
        try:
            data = read(make(pick), **options)
        except ReadError as error:
            assert 10 < len(str(error)) < 1000
            continue
        assert np.isfinite(data.covariance).all()
        np.testing.assert_array_equal(data.covariance, data.covariance.T)
        assert data.covariance.diagonal().min() >= 0
        assert len(set(data.labels)) == len(data.covariance) >= 2
