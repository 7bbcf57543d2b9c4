"""What only a large matrix meets: bands of rows, sparse products, and checks that take time."""

import itertools
import math
import tracemalloc
import warnings
from unittest.mock import Mock, patch

import numpy as np
import pytest

import sgica
from benchmarks.cells import Cell
from benchmarks.doubts import FAMILIES, plant
from sgica import arrays, checks
from sgica.features.own_data.spectrum import spectrum
from sgica.solvers import deadline as deadlines
from sgica.solvers import likelihood, sparse
from sgica.solvers.deadline import Deadline
from sgica.solvers.doubts import not_semidefinite, with_doubts
from sgica.solvers.refined.hubs import find_hubs
from sgica.solvers.result import HUBS_UNSOLVED, UNCHECKED, UNFITTED, UNTURNED

LARGE = sgica.simulate(1200, 40, 0.02, noise=0.5)


def frozen(seconds_left):
    return Deadline(seconds_left, lambda: 0.0)


@pytest.mark.parametrize("family", FAMILIES[:2])
def test_bands_and_sparse_products_change_no_result_and_no_doubt(family, monkeypatch):
    _, covariance, n = plant(family, 2)
    expected = sgica.recover(covariance, n, "refined")
    monkeypatch.setattr(arrays, "BAND_ENTRIES", 300)
    monkeypatch.setattr(sparse, "SMALLEST", 0)
    monkeypatch.setattr(sparse, "DENSEST", 1)
    monkeypatch.setattr(likelihood, "STEP_PRECISION", np.float64)
    result = sgica.recover(covariance, n, "refined")
    np.testing.assert_allclose(result.mixing, expected.mixing, atol=1e-9)
    assert (result.reason, result.doubts) == (expected.reason, expected.doubts)


@pytest.mark.parametrize(("method", "n"), [("refined", 3000), ("rotation", None)])
def test_the_sparse_likelihood_agrees_with_the_dense_one(method, n, monkeypatch):
    problem = sgica.simulate(60, 25, 0.12, n, 0.5, seed=1)
    expected = sgica.recover(problem.covariance, n, method, check=False)
    monkeypatch.setattr(sparse, "SMALLEST", 0)
    monkeypatch.setattr(sparse, "DENSEST", 1)
    result = sgica.recover(problem.covariance, n, method, check=False)
    np.testing.assert_allclose(result.mixing, expected.mixing, atol=1e-4 if n else 1e-8)


def test_the_likelihood_fit_has_no_largest_size():
    problem = sgica.simulate(1001, 5, 0.02, 3000, 0.5)
    steps = Mock(side_effect=TimeoutError)
    with patch.object(likelihood.Likelihood, "step", steps):
        result = sgica.recover(problem.covariance, problem.n, "refined", check=False)
    assert (steps.call_count, result.doubt_records) == (1, (UNFITTED,))


def test_a_fit_that_is_cut_short_keeps_its_rounds_and_says_so():
    problem = sgica.simulate(60, 25, 0.12, 3000, 0.5, seed=1)

    def after(rounds):
        real_step = likelihood.Likelihood.step
        with patch.object(likelihood.Likelihood, "step", autospec=True) as steps:
            steps.side_effect = real_step
            deadline = Deadline(rounds + 0.5, lambda: steps.call_count)
            return sgica.recover(problem.covariance, problem.n, "refined", time_limit=deadline)

    results = [after(rounds) for rounds in (0, 2, 4)]
    assert [UNFITTED in result.doubt_records for result in results] == [True, True, False]
    assert "too little time for the last fit" in results[0].doubts[0]
    none, two, four = (result.mixing for result in results)
    assert np.linalg.norm(two - four) < np.linalg.norm(none - four) / 2


def test_hubs_are_sought_at_any_size():
    nonzero = np.zeros((3001, 3001), dtype=bool)
    nonzero[7, 8:] = nonzero[8:, 7] = True
    assert find_hubs(nonzero).tolist() == [7]


@pytest.mark.parametrize(
    ("cell", "doubt"), [(Cell(60, 30, 0.08, hubs=2), HUBS_UNSOLVED), (Cell(30, 12, 0.6), UNTURNED)]
)
def test_a_step_that_the_time_limit_leaves_out_is_named(cell, doubt, monkeypatch):
    covariance = cell.problem(0).covariance
    assert doubt not in sgica.recover(covariance, math.inf, check=False).doubt_records
    monkeypatch.setattr(deadlines, "OPERATIONS_A_SECOND", 1)
    assert doubt in sgica.recover(covariance, math.inf, time_limit=frozen(60)).doubt_records


def test_a_matrix_whose_fit_is_poor_can_be_shown_definite_quickly():
    result = sgica.Result(np.zeros((1200, 0)), np.zeros(1200), 0, "stalled", "")
    with patch.object(checks, "not_semidefinite") as slow_check:
        assert not_semidefinite(LARGE.covariance, result, frozen(60)) is None
    assert not slow_check.called


def test_a_run_with_its_checks_holds_under_three_copies_of_the_matrix():
    sgica.recover(np.eye(3))  # loads SciPy
    tracemalloc.start()
    result = sgica.recover(LARGE.covariance, math.inf)
    peak = tracemalloc.get_traced_memory()[1]
    tracemalloc.stop()
    assert (result.doubts, sgica.distance(result.mixing, LARGE.mixing) < 1e-9) == ((), True)
    assert peak < 3 * LARGE.covariance.nbytes


@pytest.mark.parametrize("readings", [0, 3])
def test_checks_stop_at_the_time_limit_and_say_so(readings):
    result = sgica.Result(LARGE.mixing, np.full(1200, 0.25), 0, "complete", "")
    deadline = Deadline(readings, itertools.count().__next__)
    assert with_doubts(result, LARGE.covariance, math.inf, deadline).doubt_records == (UNCHECKED,)


def test_the_search_leaves_time_for_the_checks():
    heard = []
    deadline = Deadline(20, lambda: sum(isinstance(e, sgica.events.Deflated) for e in heard))
    with warnings.catch_warnings(action="error"):
        result = sgica.recover(
            LARGE.covariance, math.inf, "refined", 0, heard.append, time_limit=deadline
        )
    assert (result.status, result.mixing.shape[1]) == ("out_of_time", 18)
    assert UNCHECKED not in result.doubt_records
    assert any("residual is larger" in doubt for doubt in result.doubts)


def test_a_large_matrix_that_is_no_covariance_is_still_noticed():
    matrix = LARGE.covariance.copy()
    result = sgica.Result(LARGE.mixing, np.full(1200, 0.25), 0, "complete", "")
    matrix[0, 1] = matrix[1, 0] = 50
    assert "not positive semidefinite" in not_semidefinite(matrix, result, frozen(0.05))
    assert checks.not_semidefinite(LARGE.covariance, quick=True) is None


def test_the_eigenvalues_keep_to_the_time_limit():
    assert spectrum(LARGE.covariance, math.inf, frozen(0.01)).lines() == [
        "The time limit left no time to count the sources by the eigenvalues."
    ]
    clock = itertools.chain([0.0, 0.0], itertools.repeat(20.0)).__next__  # a slow first step
    hurried = spectrum(LARGE.covariance[:800, :800], 10**6, Deadline(50, clock))
    assert "first estimate" in hurried.sentence
    assert hurried.count == 40
