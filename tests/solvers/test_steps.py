"""A student's own functions, as steps of the paper's method."""

import json
import math
import pickle
import traceback

import numpy as np
import pytest

import sgica
from sgica import Steps, events
from sgica.runs.parting import first_parting
from sgica.runs.saved import run_from_bytes
from tests.own_steps import all_of_K, largest_entry, like_the_papers, mean, traced

pytestmark = pytest.mark.usefixtures("impatient")


def problem(seed=232, n=None):
    return sgica.simulate(30, 4, 0.3, n=n, noise=0.3, seed=seed)


def decisions(trace):
    """What a run did, without what it tells only of own steps."""
    extra = {"replaced", "papers_pair", "papers_L", "median", "reason", "slopes", "counts", "votes"}
    return [
        [np.asarray(value).tolist() for name, value in vars(event).items() if name not in extra]
        for event in trace
    ]


@pytest.mark.parametrize("n", [None, 10**5])
def test_the_default_steps_are_what_the_papers_method_does(n):
    for seed in range(10):
        given = problem(seed, n)
        papers = traced(given, seed=seed)
        own = traced(given, like_the_papers(*events.STEP_NAMES), seed=seed)
        assert own[0].replaced == events.STEP_NAMES
        assert [a.pair for a in own.attempts] == [a.pair for a in papers.attempts]
        assert np.array_equal(own.mixing_at(-1), papers.mixing_at(-1))
        assert first_parting(own) is None
        assert traced(given, Steps(), seed=seed).events == papers.events


@pytest.mark.parametrize(
    "steps",
    [
        {"choose_pair": largest_entry},
        {"choose_set": all_of_K},
        {"combine": mean},
        {"scale": lambda a_tilde, entry, i2: 1.0},
        {"accept": lambda before, after, c: not after.any()},
    ],
    ids=lambda steps: next(iter(steps)),
)
def test_the_first_parting_is_where_the_two_runs_first_differ(steps):
    for seed in range(10):
        given = problem(seed, 10**5)
        own, papers = traced(given, Steps(**steps), seed=seed), traced(given, seed=seed)
        both = zip(decisions(own), decisions(papers), strict=False)
        step = next(step for step, (one, other) in enumerate(both) if one != other)
        assert first_parting(own)[:2] == (*steps, step)


def test_a_listener_changes_no_run_of_own_steps():
    given, steps = problem(n=10**5), Steps(choose_set=all_of_K, combine=mean)
    silent = sgica.recover(given.covariance, given.n, "paper", steps=steps, check=False)
    assert np.array_equal(silent.mixing, traced(given, steps).mixing_at(-1))


def sorts_in_place(copies):
    copies.sort(axis=1)


def forces_a_write(copies):
    copies.flags.writeable = True
    copies[0] = 7
    return copies[:, 0]


def divides_by_zero(a_tilde, entry, i2):
    return entry / 0


FAULTS = [
    ("choose_pair", lambda *_: (3, 3), r"returned \(3, 3\).*two different row numbers"),
    ("choose_pair", lambda *_: (0, 30), "a matrix of 30 rows"),
    ("choose_pair", lambda *_: (0.5, 1), "decimal numbers"),
    ("choose_set", lambda g, *_: g != 0, "an array of True and False.*indices"),
    ("choose_set", lambda g, *_: np.where(g), "a tuple of arrays"),
    ("choose_set", lambda *_: None, "returned None"),
    ("choose_set", lambda *_: [-1], "the index -1"),
    ("choose_set", lambda g, *_: [g.argmax()] * 2, "more than once"),
    ("choose_set", lambda g, *_: range(30), "where gamma1 is 0"),
    ("combine", lambda copies: copies[0], r"shape \(\d+,\), for copies with 30 rows"),
    ("combine", lambda copies: np.full(30, np.nan), "NaN in row 0"),
    ("combine", lambda copies: np.ma.masked_equal(copies[:, 0], 0), "masked"),
    ("combine", sorts_in_place, r"wrote to its input at line \d+ of test_steps.py"),
    ("combine", forces_a_write, "wrote to its input"),
    ("combine", lambda: 1, r"raised TypeError.*take \(copies\)"),
    ("scale", divides_by_zero, "raised ZeroDivisionError at line"),
    ("scale", lambda *_: math.nan, "returned NaN.*or else None"),
    ("scale", lambda *_: (-1) ** 0.5, r"returned .*j"),
    ("scale", lambda a_tilde, *_: a_tilde, r"shape \(30,\)"),
    ("scale", lambda *_: 1e200, "returned 1e.200"),
    ("accept", lambda before, after, c: after < before, "shape.*True or False"),
    ("accept", lambda *_: None, "returned None"),
    ("accept", lambda *_: exit(), "raised SystemExit"),
]


@pytest.mark.parametrize(("name", "function", "words"), FAULTS)
def test_a_faulty_step_is_named_and_leaves_a_whole_trace(name, function, words, tmp_path):
    given = problem()
    matrix, trace = given.covariance.copy(), sgica.Trace(given.covariance)
    with pytest.raises(ValueError, match=f"in attempt 0, your {name} .*{words}"):
        sgica.recover(matrix, None, "paper", 0, trace.record, steps=Steps(**{name: function}))
    assert np.array_equal(matrix, given.covariance)
    sgica.save_trace(trace, tmp_path / "trace")
    run, _ = run_from_bytes((tmp_path / "trace").read_bytes(), 30)
    assert run.result.status == "failed"
    assert f"your {name}" in run.result.reason


def test_a_late_failure_has_its_attempt_its_traceback_and_the_columns_before_it():
    calls = []

    def third_time_unlucky(copies):
        calls.append(None)
        return np.median(copies, axis=1) if len(calls) < 3 else {}["missing"]

    given = problem()
    trace = sgica.Trace(given.covariance, most_rejections=0)
    with pytest.raises(ValueError, match="attempt 2, your combine raised KeyError") as caught:
        steps = Steps(combine=third_time_unlucky)
        sgica.recover(given.covariance, method="paper", on_event=trace.record, steps=steps)
    frames = traceback.extract_tb(caught.value.__cause__.__traceback__)
    assert [frame.name for frame in frames] == ["third_time_unlucky"]
    assert trace.attempts[-1].chosen.attempt == 2
    assert np.array_equal(
        trace.mixing_at(-1), traced(given).mixing_at(trace.attempts[-1].first_step)
    )
    assert str(pickle.loads(pickle.dumps(caught.value))) == str(caught.value)


@pytest.mark.parametrize(
    ("options", "words"),
    [
        ({"steps": Steps(combine=mean)}, "takes no steps.*method='paper'"),
        ({"method": "paper", "steps": {"combine": mean}}, "sgica.Steps"),
        ({"method": "paper", "steps": like_the_papers("accept"), "test": "half"}, "leave test out"),
        (
            {
                "method": "paper",
                "steps": Steps(combine=mean),
                "first_pairs": [sgica.Move((0, 1), 2)],
            },
            "a Move cannot",
        ),
    ],
)
def test_what_would_be_ignored_is_refused(options, words):
    with pytest.raises(ValueError, match=words):
        sgica.recover(problem().covariance, **options)


def test_a_step_must_be_a_function():
    with pytest.raises(ValueError, match="scale must be a function, not 2"):
        Steps(scale=2)


def test_only_a_trace_of_own_steps_needs_the_new_format(tmp_path):
    file = tmp_path / "trace"
    for steps, version in ((None, 1), (like_the_papers(*events.STEP_NAMES), 3)):
        trace = traced(problem(), steps)
        sgica.save_trace(trace, file)
        assert json.loads(file.read_text().partition("\n")[0])["version"] == version
        assert ("papers_L" in file.read_text()) == (version == 3)
        assert sgica.load_trace(file).events == trace.events
