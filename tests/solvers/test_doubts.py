import math
from collections import Counter

import numpy as np
import pytest

import sgica
from sgica.runs.run import run_scenario
from sgica.runs.scenario import Scenario
from sgica.solvers.doubts import with_doubts
from sgica.solvers.sparse import Nonzeros
from sgica.solvers.uniqueness import is_unique

RNG = np.random.default_rng(0)
BLOCKS = np.kron(np.eye(3), np.ones((10, 1))) * RNG.uniform(0.5, 1.5, (30, 3))


def doubts(estimate, covariance=None, n=math.inf):
    if covariance is None:
        covariance = estimate @ estimate.T + 0.25 * np.eye(len(estimate))
    noise = covariance.diagonal() - (estimate**2).sum(axis=1)
    return with_doubts(sgica.Result(estimate, noise, 0, "complete", ""), covariance, n).doubts


@pytest.mark.parametrize("n", [math.inf, 10**5, None])
def test_the_true_columns_raise_no_doubt(n):
    assert doubts(BLOCKS, n=n) == ()


def test_a_rotation_of_two_columns_fits_exactly_and_is_doubted():
    turn = np.array([[0.8, -0.6, 0], [0.6, 0.8, 0], [0, 0, 1]])
    not_unique, turnable, *_ = doubts(BLOCKS @ turn)
    assert "not unique" in not_unique
    assert turnable.startswith("Columns 0 and 1 can be turned")


def test_loadings_of_one_size_can_have_two_sparse_answers():
    A = np.zeros((40, 2))
    A[:10, 0] = A[3:13, 1] = 1
    for answer in (A, A @ [[1, 1], [1, -1]] / math.sqrt(2)):
        assert "can be turned" in doubts(answer.round(12), A @ A.T + np.eye(40))[0]


@pytest.mark.parametrize("method", ["paper", "refined"])
def test_correlated_sources_give_nested_columns_and_a_doubt(method):
    A = np.vstack([BLOCKS, np.zeros((30, 3))])
    result = sgica.recover(A @ (0.7 * np.eye(3) + 0.3) @ A.T + np.eye(60), math.inf, method)
    assert any("correlated sources" in doubt for doubt in result.doubts)


def test_what_short_correlated_sources_share_is_doubted():
    A = np.vstack([np.kron(np.eye(5), [[1.0], [-0.7], [1.3], [0.5]]), np.zeros((2, 5))])
    own, in_common = math.sqrt(0.7) * A, math.sqrt(0.3) * A.sum(axis=1)
    doubt = doubts(np.column_stack([own, in_common]))[-1]
    assert doubt.startswith("Column 5 reaches 20 of the 20 variables of the other columns.")


def test_a_negative_noise_variance_is_doubted_unless_noise_explains_it():
    covariance = BLOCKS @ BLOCKS.T - np.diag([0.01] + 29 * [0])
    [doubt] = doubts(BLOCKS, covariance)
    assert doubt.startswith("A Heywood case") and "variable 0." in doubt
    assert doubts(BLOCKS, covariance, n=10**4) == ()


def test_the_residual_is_held_against_n():
    problem = sgica.simulate(40, 3, 0.3, n=10**4, noise=0.5)
    assert doubts(problem.mixing, problem.covariance, 10**4) == ()
    assert "larger than n = 10⁶ allows" in doubts(problem.mixing, problem.covariance, 10**6)[-1]


def test_a_weak_column_needs_more_samples():
    A = BLOCKS * [1, 1, 0.15]
    assert doubts(A, n=10**5) == ()
    assert doubts(A, n=10**3) == ("Noise alone leaves column 2 uncertain by more than 7%.",)


def test_uniqueness_agrees_with_the_rank_of_a_numerical_derivative():
    seen = Counter()
    for seed in range(200):
        rng = np.random.default_rng(seed)
        r, k = rng.integers(4, 14), rng.integers(1, 6)
        A = rng.uniform(0.3, 1, (r, k)) * (rng.random((r, k)) < rng.uniform(0.3, 0.9))
        steps = np.eye(A.size)[np.flatnonzero(A)].reshape(-1, r, k)
        J = [(step @ A.T + A @ step.T)[np.triu_indices(r, 1)] for step in steps]
        expected = not J or np.linalg.matrix_rank(J) == len(J)
        assert is_unique(Nonzeros.of(A), 1e-7) == expected
        seen[expected] += 1
    assert min(seen.values()) > 50


def test_a_run_in_the_app_has_the_doubts_of_recover():
    scenario = Scenario(r=20, s=3, theta=1.0, method="refined")
    result = sgica.recover(scenario.problem().covariance, scenario.n, "refined", scenario.seed)
    assert run_scenario(scenario, 60).result.doubts == result.doubts != ()


@pytest.mark.parametrize("n", [math.inf, 10**5])
@pytest.mark.parametrize("method", ["auto", "refined", "rotation"])
def test_a_source_on_two_variables_neither_stalls_a_method_nor_raises_a_doubt(method, n):
    A = np.column_stack([BLOCKS, np.isin(np.arange(30), [0, 29])])
    result = sgica.recover(sgica.observe(A, n, noise=0.5).covariance, n, method)
    assert (result.status, result.doubts) == ("complete", ())
    assert (
        sgica.distance(result.mixing[:, np.count_nonzero(result.mixing, axis=0) > 2], BLOCKS) < 0.05
    )
