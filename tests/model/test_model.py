import math
import subprocess
import sys

import numpy as np
import pytest

import sgica
from sgica.model.problem import problem_of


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
    ("s", "noise", "n"), [(3, 0.5, 30), (9, 0.0, 3), (2, 0.0, 20), (3, 1.0, 2), (3, 0.5, 10**12)]
)
@pytest.mark.parametrize("nested", [False, True])
def test_wishart_draws_have_the_right_mean_and_variance(s, noise, n, nested):
    A = np.random.default_rng(0).standard_normal((5, s))
    sigma = A @ A.T + noise**2 * np.eye(5)
    problems = (problem_of(A, n, noise, seed, "gaussian", nested) for seed in range(8000))
    draws = np.array([problem.covariance for problem in problems])

    variance = (sigma**2 + np.outer(sigma.diagonal(), sigma.diagonal())) / n
    assert (np.abs(draws.mean(axis=0) - sigma) < 4.5 * np.sqrt(variance / len(draws))).all()
    np.testing.assert_allclose(draws.var(axis=0), variance, rtol=0.15)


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


def test_importing_sgica_loads_no_heavy_library():
    heavy = "{'streamlit', 'plotly', 'pandas', 'sklearn'}"
    code = f"import sys, sgica; print(sorted({heavy} & sys.modules.keys()))"
    assert subprocess.check_output([sys.executable, "-c", code], text=True).strip() == "[]"
