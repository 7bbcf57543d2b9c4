"""The half test, which closes the gap that the paper's "sparser than before" leaves."""

from itertools import permutations

import numpy as np
import pytest

import sgica
from sgica import events

PROBLEM = sgica.simulate(400, 2, 0.1, None, 0, 1107)
SHARED_ROWS = np.flatnonzero(PROBLEM.mixing.all(axis=1))


def run(test, pair):
    trace = sgica.Trace(PROBLEM.covariance)
    result = sgica.recover(
        PROBLEM.covariance, None, "paper", on_event=trace.record, test=test, first_pairs=[pair]
    )
    return trace, sgica.distance(result.mixing, PROBLEM.mixing)


@pytest.mark.parametrize("pair", list(permutations(range(3), 2)))
def test_a_pair_that_shares_both_sources_fools_only_the_published_test(pair):
    rows = tuple(SHARED_ROWS[list(pair)])
    trace, distance = run("sparser", rows)
    assert trace.attempts[0].accepted and distance > 0.01

    trace, distance = run("half", rows)
    verified = trace.attempts[0].find(events.ColumnVerified)
    assert verified.before / 2 < verified.after < verified.before
    assert trace.attempts[0].find(events.Rejected).reason == "not_halved"
    assert distance < 1e-12


def test_a_stored_trace_says_which_test_ran(tmp_path):
    trace, _ = run("half", tuple(SHARED_ROWS[:2]))
    sgica.save_trace(trace, tmp_path / "half.jsonl")
    loaded = sgica.load_trace(tmp_path / "half.jsonl")
    assert loaded[0].test == "half" and loaded.events == trace.events


@pytest.mark.parametrize(
    ("method", "test", "message"),
    [("refined", "half", "takes no test"), ("paper", "third", "test must be")],
)
def test_a_test_that_does_not_apply_is_refused(method, test, message):
    with pytest.raises(ValueError, match=message):
        sgica.recover(np.eye(3), method=method, test=test)


@pytest.mark.parametrize("method", ["paper", "refined"])
def test_a_result_names_the_method_that_answered(method):
    assert sgica.recover(np.eye(3), method=method).method == method
