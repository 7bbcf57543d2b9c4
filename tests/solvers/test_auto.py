import itertools

import numpy as np
import pytest

import sgica
from benchmarks.scales import Questionnaire, found_by_each, items, random_questionnaire
from sgica.scoring.score import recovered, score
from sgica.solvers import auto
from sgica.solvers.deadline import Deadline


def traced(problem, method, **options):
    trace = sgica.Trace(problem.covariance)
    return sgica.recover(problem.covariance, problem.n, method, 3, trace.record, **options), trace


@pytest.mark.parametrize("seed", range(2))
@pytest.mark.parametrize(
    "size", [(60, 5, 0.25, None), (100, 100, 0.08, None), (120, 20, 0.12, 10**4)], ids=str
)
def test_where_the_refined_method_is_right_nothing_else_is_tried(size, seed, monkeypatch):
    monkeypatch.setattr(auto, "count_for_rotation", None)
    problem = sgica.simulate(*size, noise=0.5, seed=seed)
    result = sgica.recover(problem.covariance, problem.n)
    assert result.method == "refined"
    assert recovered(score(result.mixing, problem.mixing), result.mixing, problem.mixing)


@pytest.mark.parametrize(
    ("size", "method"),
    [
        ((60, 5, 0.25, None), "refined"),
        ((60, 15, 0.55, None), "rotation"),
        ((60, 20, 0.45, 10**5), "rotation"),
    ],
    ids=str,
)
def test_the_result_and_the_trace_are_those_of_the_method_that_answered(size, method):
    problem = sgica.simulate(*size, noise=0.5)
    (result, trace), (alone, its_trace) = traced(problem, "auto"), traced(problem, method)
    assert result.method == trace[0].method == method
    assert np.array_equal(result.mixing, alone.mixing)
    assert np.array_equal(
        result.mixing, sgica.recover(problem.covariance, problem.n, seed=3).mixing
    )
    assert trace.events == its_trace.events
    assert sgica.distance(result.mixing, problem.mixing) < 0.1


def test_both_methods_share_one_time_limit():
    problem = sgica.simulate(60, 15, 0.55, noise=0.5)
    result, _ = traced(problem, "auto", time_limit=Deadline(10, itertools.count().__next__))
    assert result.status == "out_of_time"


def test_rejected_attempts_are_dropped_once_too_much_is_held(monkeypatch):
    problem = sgica.simulate(100, 100, 0.08, noise=0.5)
    whole, whole_trace = traced(problem, "auto")
    monkeypatch.setattr(auto, "MAX_HELD_BYTES", 0)
    result, trace = traced(problem, "auto")
    assert not all(attempt.accepted for attempt in whole_trace.attempts)
    assert all(attempt.accepted for attempt in trace.attempts)
    assert np.array_equal(trace.mixing_at(-1), whole.mixing)
    assert result.attempts == whole.attempts


@pytest.mark.parametrize(("theta", "turns"), [(0.1, False), (0.42, True)])
def test_many_columns_are_turned_only_if_the_matrix_is_dense(theta, turns, monkeypatch):
    tried, rotate = [], auto.rotate
    monkeypatch.setattr(auto, "MAX_SPARSE_COLUMNS", -1)
    monkeypatch.setattr(auto, "_is_convincing", lambda *_: False)
    monkeypatch.setattr(auto, "rotate", lambda *args: tried.append(args) or rotate(*args))
    sgica.recover(sgica.simulate(40, 5, theta).covariance)
    assert bool(tried) == turns


@pytest.mark.parametrize("size", [(100, 10, 0.5, None), (100, 20, 0.4, 10**4)], ids=str)
@pytest.mark.parametrize("knows_n", [True, False])
def test_a_dense_matrix_is_turned_at_once(size, knows_n, monkeypatch):
    monkeypatch.setattr(auto, "search", None)
    problem = sgica.simulate(*size, noise=0.5)
    result = sgica.recover(problem.covariance, problem.n if knows_n else None)
    assert recovered(score(result.mixing, problem.mixing), result.mixing, problem.mixing)


@pytest.mark.parametrize("told", [True, False])
@pytest.mark.parametrize("knows_n", [True, False])
@pytest.mark.parametrize("size", [(4, 6, 60), (3, 4, 150)], ids=str)
def test_it_finds_as_many_scales_as_either_method(size, knows_n, told):
    for seed in range(2):
        X, A = items(*size, seed)
        found = found_by_each(Questionnaire(X, A, told, knows_n))
        assert found["auto"] == max(found.values())
        assert found["auto"] == A.shape[1] or not told


@pytest.mark.parametrize("seed", [84, 216, 1108])  # picked: fewer columns fit these better
def test_a_better_fit_does_not_outweigh_a_missing_scale(seed):
    questionnaire = random_questionnaire(seed)
    found = found_by_each(questionnaire)
    assert found["refined"] < found["auto"] == questionnaire.A.shape[1]


@pytest.mark.parametrize("method", ["auto", "refined", "rotation", "paper"])
def test_falling_short_of_the_number_asked_for_is_a_doubt(method):
    covariance = sgica.simulate(60, 3, 0.2, noise=0.5, seed=1).covariance
    assert sgica.recover(covariance, method=method, n_sources=3).doubts == ()
    [doubt] = sgica.recover(covariance, method=method, n_sources=5).doubts
    assert "3 columns, fewer than the 5 asked for" in doubt
