"""Published data, whose licence keeps them out of the repository.

Set SGICA_DATA to a folder with these files from the R packages psych, datasets and lavaan.
"""

import os
from pathlib import Path

import numpy as np
import pytest

import sgica
from sgica.scoring.fit import assess_fit
from tests.io.files import read

FOLDER = os.environ.get("SGICA_DATA", "")
pytestmark = pytest.mark.skipif(not FOLDER, reason="SGICA_DATA is not set")


def run(name, **options):
    data = read(Path(FOLDER, name).read_bytes(), **options)
    result = sgica.recover(data.covariance, data.n)
    return data, result.mixing, assess_fit(data.covariance, data.n, result)


def test_the_net_is_quiet():
    files = sorted(Path(FOLDER).glob("*.csv"))
    assert files
    for file in files:
        assert [
            note for note in read(file.read_bytes()).warnings if "semidefinite" not in note
        ] == []


def test_bfi_shows_its_five_traits():
    data, A, fit = run("bfi.csv", columns="A1:O5")
    assert (data.n, len(data.labels), fit.is_sparse) == (2436, 25, True)
    strongest = np.argsort(-np.abs(A) / np.sqrt(data.covariance.diagonal())[:, None], axis=0)[:3]
    traits = [{data.labels[i][0] for i in rows} for rows in strongest.T]
    assert all({trait} in traits for trait in "ACENO")


@pytest.mark.parametrize(
    ("name", "columns", "r", "n"),
    [
        ("Thurstone.csv", None, 9, None),
        ("Harman74.cor.csv", None, 24, 145),
        ("HolzingerSwineford1939.csv", None, 13, 300),
        ("HolzingerSwineford1939.csv", "x1:x9", 9, 301),
    ],
)
def test_dense_data_are_no_finding(name, columns, r, n):
    data, _, fit = run(name, columns=columns)
    assert (len(data.labels), data.n, fit.is_sparse) == (r, n, False)
    assert fit.sentence.startswith("The covariance is not sparse")
