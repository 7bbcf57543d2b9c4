import math

import numpy as np
import pytest

import sgica
from sgica.solvers.noise import Rounding, rounding_of, spread_of_zeros
from sgica.solvers.scale import choose_scale

EXACT = sgica.simulate(100, 60, 0.08, noise=0.5).covariance
VALUES = np.array([1.0, 0.53719, -0.24681, 0.081372]) * [1, np.pi / 3, np.e / 3, np.pi / 3]


def test_a_known_n_gives_sigma():
    scale = choose_scale(sgica.simulate(50, 5, 0.2, 400, 0.5).covariance, 400)
    assert (scale.sigma, scale.sampled, scale.guessed) == (0.05, True, False)


def test_standardising_gives_correlations_without_a_diagonal():
    covariance = np.array([[4.0, 3.0], [3.0, 9.0]])
    standardised = choose_scale(covariance, math.inf).standardise(covariance)
    assert standardised.tolist() == [[0, 0.5], [0.5, 0]]


@pytest.mark.parametrize("n", [10**3, 10**5, 10**9])
def test_an_unknown_n_is_read_from_the_matrix(n):
    scale = choose_scale(sgica.simulate(120, 20, 0.1, n, 0.5).covariance, None)
    assert scale.sigma == pytest.approx(n**-0.5, rel=0.2)
    assert scale.guessed


@pytest.mark.parametrize("matrix", [EXACT, np.outer([1, 2, 3, 0, 4], [1, 2, 3, 0, 4]) + np.eye(5)])
def test_an_exact_matrix_is_found_to_be_exact(matrix):
    assert choose_scale(matrix, None).is_exact


@pytest.mark.parametrize("stored", [EXACT.astype(np.float32).astype(float), EXACT.round(3)])
def test_the_band_covers_rounding_and_is_not_much_wider(stored):
    scale = choose_scale(stored, None)
    largest_error = np.abs(scale.standardise(stored - EXACT)).max()
    assert largest_error < scale.band < 30 * largest_error
    assert not scale.sampled


def test_rounding_counts_when_it_is_coarser_than_a_known_n():
    stored = sgica.simulate(100, 60, 0.08, 10**12, 0.5).covariance.round(3)
    assert choose_scale(stored, 10**12).sigma > 1e-5


def test_the_spread_of_zeros_ignores_the_signal():
    rng = np.random.default_rng(0)
    entries = np.concatenate([rng.normal(0, 0.01, 6000), rng.normal(0, 1, 4000)])
    assert spread_of_zeros(np.abs(entries)) == pytest.approx(0.01, rel=0.1)


def test_full_precision_is_no_rounding():
    assert rounding_of(VALUES) == Rounding(0, 0, 0)


@pytest.mark.parametrize("decimals", [2, 3, 6])
def test_decimals_are_counted_though_the_largest_value_is_a_plain_one(decimals):
    error = 10.0**-decimals / 2
    assert rounding_of(VALUES.round(decimals)) == pytest.approx((0, error, error))


def test_significant_digits_give_a_relative_error():
    assert rounding_of(np.array([123.4, -0.05678, 9.012])) == pytest.approx((5e-4, 0, 0.05))


def test_float32_is_recognised():
    assert rounding_of(VALUES.astype(np.float32).astype(float)).relative == 2.0**-23
