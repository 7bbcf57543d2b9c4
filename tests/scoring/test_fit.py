"""Columns are called a finding only if the covariance is sparse."""

import numpy as np
import pytest

import sgica
from sgica.io.examples import SOUNDS, planted_example, real_example
from sgica.scoring.fit import assess_fit
from tests.io.files import SIGMA, A, read


def assess(covariance, n=None):
    return assess_fit(covariance, n, sgica.recover(covariance, n))


def test_the_share_explained_ignores_units_and_the_diagonal():
    covariance = np.kron(np.diag([1, 1e6]), [[1, 0.5], [0.5, 1]])
    first_pair = np.sqrt([[0.5], [0.5], [0], [0]])
    result = sgica.Result(first_pair, np.zeros(4), 1, "stalled", "")
    assert assess_fit(covariance, None, result).explained == pytest.approx(0.5)


@pytest.mark.parametrize(("n", "seed"), [(None, 0), (300, 1), (10_000, 2)])
def test_planted_problems(n, seed):
    sparse = assess(sgica.simulate(40, 4, 0.2, n, 0.5, seed).covariance, n)
    dense = assess(sgica.simulate(16, 3, 1, n, 0.5, seed).covariance, n)
    assert (sparse.is_sparse, dense.is_sparse) == (True, False)
    assert "not sparse" in dense.sentence


def test_a_general_factor_is_not_sparse_though_it_fits():
    fit = assess(0.4 + 0.6 * np.eye(9))
    assert fit.explained == pytest.approx(1)
    assert not fit.is_sparse
    assert "not sparse: 36 of the 36 pairs" in fit.sentence


def test_unrelated_variables_do_not_make_a_dense_matrix_sparse():
    covariance = np.eye(13)
    covariance[:9, :9] = 0.4 + 0.6 * np.eye(9)
    assert (
        "not sparse: 36 of the 36 pairs of variables (leaving out"
        in assess(covariance, 300).sentence
    )


def test_a_sparse_matrix_that_the_model_fits_only_roughly():
    result = sgica.Result(0.95 * A, np.zeros(15), 3, "stalled", "")
    fit = assess_fit(SIGMA, None, result)
    assert fit.is_sparse
    assert "roughly sparse: 65 of the 105 pairs" in fit.sentence


@pytest.mark.parametrize("covariance", [np.eye(5), np.zeros((3, 3))])
def test_no_correlation_is_no_finding(covariance):
    fit = assess(covariance)
    assert (fit.explained, fit.is_sparse) == (0, False)
    assert fit.sentence.startswith("No source was found")


def test_the_planted_example_gives_back_its_sounds():
    data = read(planted_example().text)
    result = sgica.recover(data.covariance, data.n)
    truth = [[heard.get(room, 0) for heard in SOUNDS.values()] for room in data.labels]
    assert sgica.distance(result.mixing, truth) < 1e-9
    assert assess_fit(data.covariance, data.n, result).is_sparse


def test_the_real_example_loads():
    data = read(real_example().text)
    assert (data.kind, data.n, len(data.labels)) == ("samples", 1797, 64)


def test_more_weights_than_covariances_are_no_finding():
    dust = np.full((15, 6), 1e-3)
    fit = assess_fit(
        SIGMA, None, sgica.Result(np.hstack([A, dust]), np.zeros(15), 9, "complete", "")
    )
    assert fit.explained > 0.99
    assert not fit.is_sparse
    assert "107 weights for only 105 covariances" in fit.sentence
