import math

import numpy as np
import pytest
from scipy.stats import kurtosis

import sgica
from sgica.model.problem import draw_samples, problem_of

EXCESS_KURTOSIS = {"gaussian": 0, "laplace": 3, "uniform": -1.2, "sign": -2, "dependent": 3}


@pytest.mark.parametrize("nested", [False, True])
def test_the_mixing_matrix_is_bernoulli_gaussian(nested):
    A = sgica.simulate(400, 300, 0.1, nested=nested).mixing
    nonzeros = A[A != 0]
    assert nonzeros.size / A.size == pytest.approx(0.1, abs=0.004)
    assert (nonzeros.mean(), nonzeros.std()) == pytest.approx((0, 1), abs=0.04)


def test_noise_is_a_standard_deviation_on_the_diagonal():
    problem = sgica.simulate(3, 4, 0.7, noise=[0.5, 0, 2])
    D = problem.population - problem.mixing @ problem.mixing.T
    np.testing.assert_allclose(D, np.diag([0.25, 0, 4]), atol=1e-12)
    assert problem.n is None
    assert np.array_equal(problem.covariance, problem.population)


def test_n_and_noise_leave_the_mixing_matrix_alone():
    A = sgica.simulate(30, 6, 0.2, seed=4).mixing
    assert np.array_equal(sgica.simulate(30, 6, 0.2, n=50, noise=2, seed=4).mixing, A)
    assert not np.array_equal(sgica.simulate(30, 6, 0.2, seed=5).mixing, A)


@pytest.mark.parametrize(
    ("s", "noise", "n", "nested"),
    [(3, 0.5, 30, False), (9, 0.0, 3, False), (3, 0.5, 10**12, True), (2, 0.0, 3, True)],
)
def test_wishart_draws_have_the_right_mean_and_variance(s, noise, n, nested):
    A = np.random.default_rng(0).standard_normal((5, s))
    sigma = A @ A.T + noise**2 * np.eye(5)
    problems = (problem_of(A, n, noise, seed, "gaussian", nested) for seed in range(2000))
    draws = np.array([problem.covariance for problem in problems])

    variance = (sigma**2 + np.outer(sigma.diagonal(), sigma.diagonal())) / n
    assert (np.abs(draws.mean(axis=0) - sigma) < 4.5 * np.sqrt(variance / len(draws))).all()
    np.testing.assert_allclose(draws.var(axis=0), variance, rtol=0.25)


@pytest.mark.parametrize(("n", "noise", "rank"), [(4, 0.5, 4), (1000, 0.0, 6), (1000, 0.5, 20)])
def test_a_sample_covariance_has_the_rank_of_its_samples(n, noise, rank):
    covariance = sgica.simulate(20, 6, 0.5, n=n, noise=noise).covariance
    assert np.array_equal(covariance, covariance.T)
    assert np.linalg.matrix_rank(covariance) == rank


@pytest.mark.parametrize(
    "bad",
    [
        {"r": 0},
        {"s": 2.5},
        {"s": True},
        {"theta": 0},
        {"theta": 1.1},
        {"theta": math.nan},
        {"n": 0},
        {"n": "many"},
        {"noise": -1},
        {"noise": [1, 2]},
        {"seed": -1},
        {"nested": "yes"},
    ],
)
def test_a_bad_argument_is_named(bad):
    with pytest.raises(ValueError, match=f"^{next(iter(bad))} "):
        sgica.simulate(**{"r": 5, "s": 2, "theta": 0.5} | bad)


def test_a_nested_draw_only_grows():
    for seed in range(20):
        A = sgica.simulate(30, 6, 0.2, seed=seed, nested=True).mixing
        assert np.array_equal(sgica.simulate(47, 9, 0.2, seed=seed, nested=True).mixing[:30, :6], A)
        denser = sgica.simulate(30, 6, 0.4, n=10, seed=seed, nested=True).mixing
        assert np.array_equal(denser[A != 0], A[A != 0])
        assert np.count_nonzero(denser) > np.count_nonzero(A)


def test_nested_sampling_noise_shrinks_in_place():
    def scaled_noise(n):
        problem = sgica.simulate(30, 4, 0.3, n, 0.5, seed=2, nested=True)
        return (problem.covariance - problem.population) * math.sqrt(n)

    for n in (10**6, 10**9):
        np.testing.assert_allclose(scaled_noise(n), scaled_noise(10**12), atol=0.1)
    assert np.abs(scaled_noise(10**12)).max() > 2


def test_observe_gives_the_problem_of_any_matrix_and_keeps_its_own_copy():
    planted = sgica.simulate(20, 3, 0.3, 500, 0.5, seed=4, nested=True)
    problem = sgica.observe(planted.mixing, 500, 0.5, seed=4)
    assert np.array_equal(problem.covariance, planted.covariance)
    assert problem.n == 500
    assert not np.shares_memory(problem.mixing, planted.mixing)


@pytest.mark.parametrize("mixing", [[1, 2], [[math.nan]], [["a"]], np.zeros((3, 0)), [[1e200]]])
def test_observe_names_a_bad_matrix(mixing):
    with pytest.raises(ValueError, match=r"^mixing "):
        sgica.observe(mixing)


@pytest.mark.parametrize("law", EXCESS_KURTOSIS)
def test_each_law_is_white_and_has_its_own_tails(law):
    z = draw_samples(np.eye(2), 400_000, 0.0, 0, law)
    np.testing.assert_allclose(z.T @ z / len(z), np.eye(2), atol=0.015)
    assert kurtosis(z[:, 0]) == pytest.approx(EXCESS_KURTOSIS[law], abs=0.2)
    together = np.mean(z[:, 0] ** 2 * z[:, 1] ** 2)
    assert together == pytest.approx(2 if law == "dependent" else 1, abs=0.1)


def test_the_law_changes_neither_a_nor_sigma():
    gaussian, laplace = (
        sgica.simulate(9, 3, 0.5, 10**5, sources=law) for law in ("gaussian", "laplace")
    )
    assert np.array_equal(gaussian.mixing, laplace.mixing)
    assert np.array_equal(gaussian.population, laplace.population)
    np.testing.assert_allclose(laplace.covariance, laplace.population, atol=0.1)


def test_real_samples_have_a_stated_limit():
    with pytest.raises(ValueError, match="at most 1,000,000"):
        sgica.simulate(90, 10, 0.1, 10**7, sources="uniform")
