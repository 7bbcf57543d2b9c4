import numpy as np
import pytest

import sgica
from benchmarks.oracle import oracle
from sgica.features.compare import peers
from sgica.features.compare.peers import PEERS, best_scaled, run_peer, samples_with
from sgica.scoring.score import score
from sgica.solvers.varimax import kaiser_varimax


def errors(key, samples, A):
    return score(best_scaled(run_peer(key, samples, A.shape[1]).mixing, A), A).error


def test_fastica_needs_sources_that_are_not_gaussian():
    rng = np.random.default_rng(0)
    A = rng.standard_normal((8, 5))
    assert errors("fastica", rng.laplace(size=(20_000, 5)) @ A.T, A).max() < 0.1
    assert np.median(errors("fastica", rng.normal(size=(2000, 5)) @ A.T, A)) > 0.2


@pytest.mark.parametrize("key", ["varimax", "kaiser", "l1", "sparse_pca", "pca"])
def test_each_second_order_peer_finds_disjoint_sources(key):
    A = np.kron(np.diag([1.0, 2, 3]), [[1], [-1], [2], [1.5]])
    assert errors(key, samples_with(A @ A.T + 0.25 * np.eye(12), 500), A).max() < 0.05


@pytest.mark.parametrize("key", ["fastica", "varimax", "kaiser", "l1", "pca"])
def test_more_sources_than_dimensions_is_declined_with_a_note(key):
    result = run_peer(key, np.random.default_rng(0).normal(size=(50, 4)), 5)
    assert result.mixing is None
    assert "5 sources" in result.note
    assert "4 dimensions" in result.note


@pytest.mark.parametrize("key", PEERS)
@pytest.mark.parametrize("shape", [(2, 5), (30, 3), (30, 5)])
def test_a_constant_variable_gets_a_row_of_zeros(key, shape):
    samples = np.random.default_rng(0).normal(size=shape)
    samples[:, 1] = 0.1
    assert run_peer(key, samples, 1).mixing.any(axis=1)[:2].tolist() == [True, False]
    assert run_peer(key, samples[:1], 1).mixing is None


def test_kaiser_varimax_reaches_the_best_angle_for_rows_of_length_one():
    def criterion(Z):
        return (Z**2 / (Z**2).sum(axis=1, keepdims=True)).var(axis=0).sum()

    rng = np.random.default_rng(0)
    loadings = rng.normal(size=(30, 2)) * rng.lognormal(size=(30, 1))
    angles = np.linspace(0, np.pi / 2, 500)
    turns = [[[np.cos(t), np.sin(t)], [-np.sin(t), np.cos(t)]] for t in angles]
    turned = kaiser_varimax(loadings)
    assert criterion(turned) == pytest.approx(max(criterion(loadings @ Q) for Q in turns), 1e-4)
    np.testing.assert_allclose(turned @ turned.T, loadings @ loadings.T, atol=1e-10)


def test_the_l1_rotation_finds_few_dense_sources_where_varimax_does_not():
    problem = sgica.simulate(100, 10, 0.5, noise=0.5)
    samples = samples_with(problem.covariance, 200)
    assert errors("l1", samples, problem.mixing).max() < 0.1
    assert np.median(errors("kaiser", samples, problem.mixing)) > 0.1


def test_a_peer_that_is_cut_short_says_so(monkeypatch):
    monkeypatch.setattr(peers, "MAX_ITERATIONS", 2)
    result = run_peer("fastica", np.random.default_rng(0).normal(size=(200, 6)), 6)
    assert not result.converged
    assert "2 iterations" in result.note


@pytest.mark.parametrize(
    ("arguments", "cause"),
    [(("ica", [[1]], 1), "key"), (("pca", [[np.nan]], 1), "samples"), (("pca", [[1]], 0), "s")],
)
def test_a_bad_argument_is_named(arguments, cause):
    with pytest.raises(ValueError, match=f"^{cause} must"):
        run_peer(*arguments)


def test_best_scaled_grants_scale_and_sign_and_nothing_else():
    truth = np.array([[1.0, 0, 0], [2, 0, 0], [0, 30, 0]])
    estimate = np.array([[0, -5.0, 0, 0], [0, -10, 0, 1], [0.1, 0, 0, 0.1]])
    expected = [[0, 1, 0, 0], [0, 2, 0, 2 / 1.01], [30, 0, 0, 0.2 / 1.01]]
    np.testing.assert_allclose(best_scaled(estimate, truth), expected)


def test_made_up_samples_have_the_covariance_asked_for():
    covariance = sgica.simulate(10, 3, 0.5).covariance
    made = np.cov(samples_with(covariance, 11).T, bias=True)
    np.testing.assert_allclose(made, covariance, atol=1e-10)


def test_the_oracle_fits_the_matrix_and_takes_only_the_support_from_the_truth():
    problem = sgica.simulate(60, 8, 0.25, noise=0.5)
    A = problem.mixing
    misleading = A * np.random.default_rng(0).uniform(0.7, 1.3, A.shape)
    np.testing.assert_allclose(oracle(problem.covariance, misleading), A, atol=1e-6)
