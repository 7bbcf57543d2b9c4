"""Each kind of file that people bring, from its bytes to the recovered A."""

import numpy as np
import pytest

import sgica
from tests.io.files import LABELS, SIGMA, A, cells, draw, notes, read, refusal, text

LABELLED = cells(SIGMA, LABELS, LABELS, ".12g")
LOWER = np.where(np.tri(15, dtype=bool), SIGMA, np.nan)


def error(data, truth=A):
    """The largest error in any entry, once order and signs are matched."""
    mixing = sgica.recover(data.covariance, data.n).mixing
    assert mixing.shape == truth.shape
    signed = np.hstack([mixing, -mixing])
    return max(np.abs(signed - column[:, None]).max(axis=0).min() for column in truth.T)


@pytest.mark.parametrize(
    "content",
    [
        text(LABELLED),
        text(cells(LOWER, LABELS, LABELS, ".12g")),
        text(LABELLED, ";").replace(".", ","),
    ],
    ids=["whole", "lower triangle", "semicolons"],
)
def test_a_covariance_gives_A_exactly(content):
    data = read(content)
    assert (data.kind, data.labels, data.n) == ("covariance", LABELS, None)
    assert error(data) < 1e-9


def test_tiny_units_without_labels():
    data = read(cells(1e-30 * SIGMA, spec=".12g"))
    assert data.labels == tuple(map(str, range(15)))
    assert error(data, 1e-15 * A) < 1e-24


def test_rounding_is_the_noise_level():
    assert error(read(cells(SIGMA, LABELS, LABELS, ".3f"))) < 0.01


def test_asymmetry_is_refused_with_both_entries():
    matrix = SIGMA.copy()
    matrix[2, 4] += 0.5
    message = refusal(cells(matrix, LABELS, LABELS, ".3f"))
    assert "(“ch2”, “ch4”) is 1.555 but entry (“ch4”, “ch2”) is 1.055" in message


@pytest.mark.parametrize(("gap", "is_noted"), [(1e-12, False), (1e-3, True)])
def test_round_off_asymmetry_is_accepted(gap, is_noted):
    matrix = SIGMA.copy()
    matrix[2, 4] += gap
    data = read(cells(matrix))
    np.testing.assert_array_equal(data.covariance, SIGMA)
    assert ("triangles differ" in notes(data)) == is_noted


def test_a_negative_eigenvalue_is_a_warning():
    data = read("1,0.9,0.9\n0.9,1,-0.9\n0.9,-0.9,1\n")
    assert data.kind == "correlation"
    assert "not positive semidefinite. Its smallest eigenvalue is -0.8," in notes(data)
    assert sgica.recover(data.covariance, check=False).mixing.shape[0] == 3


def test_a_singular_matrix_is_no_cause_for_a_warning():
    assert read(cells(A @ A.T, spec=".7g")).notes == ()


def test_samples_are_centred():
    data = read(cells(draw(1000), LABELS, spec=".3f"))
    assert (data.kind, data.labels, data.n, data.notes) == ("samples", LABELS, 1000, ())
    assert error(data) < 0.15


def test_samples_with_gaps_and_a_flat_channel():
    X = np.column_stack([draw(1000), np.full(1000, 7.1)])
    X[np.arange(30) * 33, np.arange(30) % 15] = np.nan
    data = read(cells(X, [*LABELS, "ch15"], spec=".3f"))
    assert data.n == 970
    assert "30 cells are blank or missing. Rows with a gap were left out" in notes(data)
    assert "Constant, so that no source can reach it: “ch15”" in notes(data)
    assert error(data, np.vstack([A, np.zeros(3)])) < 0.15
    assert not sgica.recover(data.covariance, data.n).mixing[15].any()
