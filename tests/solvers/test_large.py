"""What only a large matrix meets: bands of rows, sparse products, and checks that take time."""

import itertools
import math
import tracemalloc
import warnings

import numpy as np
import pytest

import sgica
from benchmarks.doubts import FAMILIES, plant
from sgica import arrays, checks
from sgica.features.own_data.spectrum import spectrum
from sgica.solvers import sparse
from sgica.solvers.deadline import Deadline
from sgica.solvers.doubts import not_semidefinite, with_doubts
from sgica.solvers.result import UNCHECKED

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
    result = sgica.recover(covariance, n, "refined")
    np.testing.assert_allclose(result.mixing, expected.mixing, atol=1e-9)
    assert (result.reason, result.doubts) == (expected.reason, expected.doubts)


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
