import math

import numpy as np
import pytest

import sgica
from sgica.scoring.score import score
from sgica.solvers.methods import METHODS
from sgica.solvers.rank import count_sources, max_countable
from tests.solvers.questionnaire import questionnaire


@pytest.mark.parametrize("n", [2000, 10**5, math.inf])
@pytest.mark.parametrize("s", [1, 6, 25])
def test_the_count_is_s_with_or_without_n(s, n):
    for seed in range(4):
        covariance = sgica.simulate(60, s, 0.4, n, 0.5, seed).covariance
        counted = count_sources(covariance, n)
        assert (counted.count, counted.rough, counted.crowded) == (s, False, False)
        assert counted.eigenvalues[s - 1] > counted.bar > counted.eigenvalues[s]
        assert count_sources(covariance).count == s


def test_what_is_not_counted_looks_like_sampling_noise():
    counted = count_sources(sgica.simulate(100, 8, 0.4, 5000, 0.5).covariance, 5000)
    assert counted.misfit == pytest.approx(5000**-0.5, rel=0.05)
    assert counted.eigenvalues[8] == pytest.approx(counted.noise_edge, rel=0.05)


def test_the_factor_is_a_rotation_of_A():
    problem = sgica.simulate(40, 6, 0.5, noise=0.5)
    F = count_sources(problem.covariance).factor[:, :6]
    A = problem.mixing / np.sqrt(problem.covariance.diagonal())[:, None]
    assert np.abs(F @ F.T - A @ A.T).max() < 1e-6


@pytest.mark.parametrize(("r", "n"), [(10, 100), (50, 30), (50, 1000)])
def test_noise_has_no_sources(r, n):
    for seed in range(10):
        samples = np.random.default_rng(seed).normal(size=(n, r))
        assert count_sources(np.cov(samples.T), n).count == 0


@pytest.mark.parametrize("n", [1000, 10**5])
def test_minor_factors_are_not_counted_however_many_samples_show_them(n):
    for seed in range(5):
        counted = count_sources(questionnaire(n, seed)[0], n)
        assert (counted.count, counted.rough, counted.crowded) == (5, True, False)
        assert counted.eigenvalues[5] > counted.noise_edge


def test_as_many_sources_as_sensors_are_too_many_to_count():
    assert count_sources(sgica.simulate(50, 50, 0.3, noise=0.5).covariance, math.inf).crowded
    assert [max_countable(r) for r in (1, 2, 3, 5, 6, 100)] == [0, 0, 1, 2, 3, 86]


@pytest.mark.parametrize("method", METHODS)
@pytest.mark.parametrize("told", [2, 5, 9, 1000])
def test_no_more_columns_are_returned_than_told_or_than_there_are(method, told):
    problem = sgica.simulate(60, 5, 0.25, 10**5, 0.5, seed=232)
    result = sgica.recover(problem.covariance, problem.n, method, 232, n_sources=told)
    assert result.mixing.shape[1] == min(told, 5)
    assert (result.status == "complete") == (told >= 5)
    assert told < 5 or score(result.mixing, problem.mixing).found.all()


@pytest.mark.parametrize("bad", [0, -1, 2.5, "five", True])
def test_a_number_of_sources_is_a_positive_whole_number(bad):
    with pytest.raises(ValueError, match="n_sources"):
        sgica.recover(np.eye(4), n_sources=bad)
