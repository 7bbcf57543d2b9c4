"""Whole runs through `recover`, the pairs that they try, and how they end."""

import numpy as np
import pytest

import sgica
from benchmarks.oracle import oracle
from sgica.scoring.score import score
from sgica.solvers.refined.search import PairPicker, verdict
from tests.solvers.refined.planted import column, fit_of, recover

A = column(range(8))


def share_found(result, problem):
    scored = score(result.mixing, problem.mixing)
    assert not scored.wrong.any()
    return scored.found[scored.identifiable].mean()


@pytest.mark.parametrize("seed", range(2))
@pytest.mark.parametrize("size", [(60, 5, 0.2), (150, 200, 0.06)])
def test_an_exact_matrix_gives_every_column_exactly(size, seed):
    problem = sgica.simulate(*size, noise=0.5, seed=seed)
    scored = score(recover(problem.covariance, seed=seed).mixing, problem.mixing)
    assert scored.exact[scored.identifiable].all()
    assert not scored.wrong.any()


def test_unequal_sensor_noise_is_recovered_too():
    noise = np.linspace(0, 2, 100)
    result = recover(sgica.simulate(100, 40, 0.12, noise=noise).covariance)
    assert result.status == "complete"
    np.testing.assert_allclose(result.noise_variance, noise**2, atol=1e-9)


def test_samples_give_more_sources_than_sensors_as_well_as_the_oracle_does():
    problem = sgica.simulate(120, 130, 0.07, 10**6, 0.5)
    result = recover(problem.covariance, problem.n)
    assert share_found(result, problem) >= 0.97
    estimates = result.mixing, oracle(problem.covariance, problem.mixing)
    ours, oracles = (np.median(score(A, problem.mixing).error) for A in estimates)
    assert ours <= 1.25 * oracles


def test_few_samples_give_most_of_a_few_sources():
    problem = sgica.simulate(120, 20, 0.12, 1000, 0.5)
    assert share_found(recover(problem.covariance, problem.n), problem) >= 0.8


@pytest.mark.parametrize(
    ("n", "store"),
    [
        (None, np.float32),
        (None, lambda matrix: matrix.round(3)),
        (10**5, np.float64),
        (10**5, lambda matrix: matrix.round(3)),
    ],
    ids=["float32", "rounded", "sample", "rounded sample"],
)
def test_it_needs_no_n(n, store):
    problem = sgica.simulate(100, 60, 0.1, n, 0.5)
    assert share_found(recover(store(problem.covariance)), problem) >= 0.97


@pytest.mark.parametrize("n", [None, 1000])
def test_correlations_printed_to_two_decimals_are_not_taken_for_exact(n):
    problem = sgica.simulate(120, 20, 0.12, n, 0.5)
    units = np.sqrt(problem.covariance.diagonal())[:, None]
    result = recover((problem.covariance / units / units.T).round(2))
    scored = score(result.mixing * units, problem.mixing)
    assert scored.found.mean() >= 0.9
    assert not scored.wrong.any()


@pytest.mark.parametrize(("n", "told"), [(None, None), (10**5, 10**5), (10**5, None)])
def test_units_only_rescale_the_rows(n, told):
    covariance = sgica.simulate(100, 60, 0.1, n, 0.5).covariance
    units = 10 ** np.random.default_rng(0).uniform(-8, 3, (100, 1))
    plain, rescaled = (recover(m, told) for m in (covariance, covariance * units * units.T))
    assert plain.mixing.shape[1] >= 58
    assert sgica.distance(rescaled.mixing / units, plain.mixing) < 1e-6


@pytest.mark.parametrize(("r", "n"), [(10, 50), (100, 200), (200, 5000)])
def test_pure_noise_gives_no_columns(r, n):
    for seed in range(2):
        covariance = np.cov(np.random.default_rng(seed).normal(size=(r, n)))
        assert recover(covariance, n).mixing.shape == (r, 0)
        assert recover(covariance).mixing.shape == (r, 0)


@pytest.mark.parametrize(("n", "told"), [(None, None), (10**5, 10**5), (10**5, None)])
def test_a_hopeless_problem_stalls_empty_handed(n, told):
    result = recover(sgica.simulate(200, 200, 0.3, n, 0.5).covariance, told)
    assert (result.status, result.mixing.shape[1]) == ("stalled", 0)
    assert result.attempts < 5000


@pytest.mark.parametrize("matrix", [np.diag([1.0, 2, 0]), np.zeros((2, 2)), [[3.0]]])
@pytest.mark.parametrize("n", [None, 100])
def test_a_diagonal_matrix_needs_no_attempt(matrix, n):
    result = recover(matrix, n)
    assert (result.status, result.attempts, result.mixing.size) == ("complete", 0, 0)


def test_a_run_without_time_says_so():
    result = recover(sgica.simulate(60, 5, 0.2).covariance, time_limit=1e-9)
    assert (result.status, result.attempts) == ("out_of_time", 0)


def picker_of(entries):
    residual = np.zeros((6, 6))
    for (i, j), value in entries.items():
        residual[i, j] = residual[j, i] = value
    nonzero = np.abs(residual) >= 1e-7
    return nonzero, PairPicker(residual, nonzero, np.random.default_rng(0))


def test_a_round_offers_each_nonzero_once_and_strong_ones_first():
    _, picker = picker_of({(0, 1): 1e-6, (2, 3): -1.0, (1, 4): 1e-3, (0, 5): 1e-8})
    assert list(picker.one_round()) == [(2, 3), (1, 4), (0, 1)]


def test_an_entry_that_has_gone_is_skipped():
    nonzero, picker = picker_of({(0, 1): 1.0, (2, 3): 1e-3})
    offers = picker.one_round()
    next(offers)
    nonzero[2, 3] = nonzero[3, 2] = False
    assert list(offers) == []


def test_an_entry_that_keeps_failing_gives_way():
    _, picker = picker_of({(0, 1): 1.0, (2, 3): 0.01})
    firsts = [next(picker.one_round()) for _ in range(10)]
    assert firsts[0] == (0, 1)
    assert (2, 3) in firsts


def test_an_empty_residual_offers_nothing():
    assert list(picker_of({})[1].one_round()) == []


def verdict_on(fit):
    return verdict(fit, fit.residual.copy(), is_late=False)


@pytest.mark.parametrize("sigma", [0.0, 0.01])
def test_a_run_is_complete_only_once_the_source_is_found(sigma):
    assert verdict_on(fit_of([A], found=[A], sigma=sigma))[0] == "complete"
    assert verdict_on(fit_of([A], sigma=sigma))[0] == "stalled"


def test_many_small_entries_are_more_than_noise():
    fit = fit_of([], sigma=0.01)
    fit.residual[fit.residual != 0] = 0.02
    assert fit.nonzeros == 0
    assert verdict_on(fit)[0] == "stalled"


@pytest.mark.parametrize("sigma", [0.0, 0.01])
def test_a_source_on_two_variables_is_named_and_does_not_stall_the_run(sigma):
    status, reason = verdict_on(fit_of([A, column([20, 21])], found=[A], sigma=sigma))
    assert status == "complete"
    assert "1 lone entry" in reason


def test_only_an_exact_matrix_shows_that_two_entries_in_a_row_are_two_sources():
    pairs = [column([20, 21]), column([21, 22])]
    assert "2 lone entries" in verdict_on(fit_of(pairs))[1]
    assert verdict_on(fit_of(pairs, sigma=0.01))[0] == "stalled"


def test_a_source_on_three_variables_is_no_lone_entry():
    assert verdict_on(fit_of([A, column([20, 21, 22])], found=[A]))[0] == "stalled"
