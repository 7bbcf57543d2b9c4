"""The events tell the whole run, and telling it changes nothing."""

import numpy as np
import pytest

import sgica
from sgica import events
from tests.solvers.refined.planted import recover

CELLS = [(80, 80, 0.08, None), (60, 40, 0.12, 3000)]


def record(cell):
    problem = sgica.simulate(*cell, noise=0.5)
    trace = sgica.Trace(problem.covariance)
    return problem, trace, recover(problem.covariance, problem.n, on_event=trace.record)


@pytest.fixture(scope="module", params=CELLS, ids=["exact", "samples"])
def run(request):
    return record(request.param)


def test_the_replay_ends_where_the_run_did(run):
    _, trace, result = run
    assert np.array_equal(trace.mixing_at(-1), result.mixing)
    assert trace[-1] == events.RunFinished(result.status, result.reason, result.attempts)


def test_every_announced_count_is_that_of_the_replayed_residual(run):
    _, trace, _ = run
    threshold = trace[0].c * np.outer(trace[0].units, trace[0].units)
    steps = [step for step, event in enumerate(trace) if hasattr(event, "nonzeros")]
    replayed = [np.triu(np.abs(trace.residual_at(step)) >= threshold, 1).sum() for step in steps]
    assert len(steps) > 40
    assert replayed == [trace[step].nonzeros for step in steps]


def test_every_kind_of_second_thought_survives_a_file(tmp_path):
    _, trace, _ = record(CELLS[1])
    kinds = {events.ColumnRevised, events.ColumnWithdrawn, events.ColumnsRefitted}
    assert kinds <= set(map(type, trace))
    sgica.save_trace(trace, tmp_path / "run.jsonl")
    assert sgica.load_trace(tmp_path / "run.jsonl").events == trace.events


def test_a_pair_picked_by_hand_comes_first():
    heard = []
    covariance = sgica.simulate(60, 5, 0.2).covariance
    recover(covariance, first_pairs=[(7, 3)], on_event=heard.append)
    assert heard[1] == events.PairChosen(0, 7, 3, pytest.approx(covariance[7, 3]), by_hand=True)
