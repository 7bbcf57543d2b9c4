"""What must hold for any problem, checked on seeded random ones: successes and failures alike."""

from functools import cache

import numpy as np
import pytest

import sgica
from sgica import events
from sgica.solvers.methods import METHODS


@pytest.fixture(scope="module", params=range(5))
def problem(request):
    rng = np.random.default_rng(request.param)
    r, s, theta = rng.integers(2, 70), rng.integers(1, 12), rng.uniform(0.05, 0.4)
    n = [None, 20, 10**4, 10**9][request.param % 4]
    return sgica.simulate(r, s, theta, n, noise=rng.choice([0, 0.5]), seed=request.param)


@pytest.fixture(scope="module", params=METHODS)
def method(request):
    return request.param


@cache
def recorded(problem, method):
    trace = sgica.Trace(problem.covariance)
    return sgica.recover(problem.covariance, problem.n, method, on_event=trace.record), trace


def test_a_listener_changes_nothing_and_the_input_is_kept(problem, method):
    original = problem.covariance.copy()
    heard, _ = recorded(problem, method)
    unheard = sgica.recover(problem.covariance, problem.n, method)
    assert np.array_equal(heard.mixing, unheard.mixing)
    assert (heard.attempts, heard.status) == (unheard.attempts, unheard.status)
    assert np.array_equal(problem.covariance, original)


def test_a_saved_trace_replays_to_the_same_result(problem, method, tmp_path):
    result, trace = recorded(problem, method)
    sgica.save_trace(trace, tmp_path / "run.jsonl")
    loaded = sgica.load_trace(tmp_path / "run.jsonl")
    assert loaded.events == trace.events
    assert np.array_equal(loaded.covariance, problem.covariance)
    assert np.array_equal(loaded.mixing_at(-1), result.mixing)
    np.testing.assert_allclose(loaded.residual_at(-1).diagonal(), result.noise_variance, atol=1e-8)


def test_seeking_backwards_finds_the_residual_that_each_attempt_saw(problem, method):
    _, trace = recorded(problem, method)
    seen = [trace.residual_at(a.first_step)[a.pair] for a in reversed(trace.attempts)]
    assert seen == pytest.approx([a.chosen.value for a in reversed(trace.attempts)], abs=1e-8)
    assert np.array_equal(trace.residual_at(0), problem.covariance)


def test_scaling_sigma_scales_the_estimate(problem, method):
    plain = sgica.recover(problem.covariance, problem.n, method, check=False)
    for unit in (2.0**-50, 2.0**20):
        scaled = sgica.recover(unit**2 * problem.covariance, problem.n, method)
        np.testing.assert_allclose(scaled.mixing / unit, plain.mixing, rtol=1e-9, atol=1e-12)


def test_reported_nonzeros_are_those_of_the_residual(problem):
    _, trace = recorded(problem, "paper")
    steps = [t for t, e in enumerate(trace) if isinstance(e, events.RunStarted | events.Deflated)]
    counted = [(np.abs(np.triu(trace.residual_at(t), 1)) >= trace[0].c).sum() for t in steps]
    assert counted == [trace[t].nonzeros for t in steps]
