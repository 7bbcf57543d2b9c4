import json
from pathlib import Path

import numpy as np
import pytest

import sgica
from sgica import events

STORED = Path(__file__).parent / "trace_v1.jsonl"


def record(covariance, **options):
    trace = sgica.Trace(covariance, **options)
    return sgica.recover(covariance, method="paper", on_event=trace.record), trace


def test_an_accepted_attempt_speaks_in_the_papers_order():
    a = np.array([1.0, 2, 3, 4, 5, 0])
    _, trace = record(np.outer(a, a))
    assert [type(event).__name__ for event in trace] == [
        "RunStarted",
        "PairChosen",
        "SupportsIntersected",
        "ConesCounted",
        "SetChosen",
        "ColumnEstimated",
        "ColumnVerified",
        "Deflated",
        "RunFinished",
    ]
    assert (trace[6].before, trace[6].after) == (10, 0)
    assert [trace.mixing_at(step).shape[1] for step in (6, 7, -1, 0)] == [0, 1, 1, 0]
    assert {trace.attempt_at(step).first_step for step in range(9)} == {1}
    with pytest.raises(ValueError, match="read-only"):
        trace[7].column[0] = 0
    with pytest.raises(ValueError, match="step 9 is outside"):
        trace.residual_at(9)


def test_a_trace_bounds_its_rejections_and_says_what_it_left_out():
    result, trace = record(sgica.simulate(100, 80, 0.08).covariance, most_rejections=10)
    omitted = sum(event.count for event in trace if isinstance(event, events.AttemptsOmitted))
    assert sum(not attempt.accepted for attempt in trace.attempts) == 10
    assert omitted == result.attempts - len(trace.attempts) > 0
    assert all(trace[attempt.first_step] is attempt.chosen for attempt in trace.attempts)
    assert np.array_equal(trace.mixing_at(-1), result.mixing)


def test_a_trace_takes_one_run_only():
    _, trace = record(np.eye(2))
    with pytest.raises(ValueError, match="already holds a run"):
        sgica.recover(np.eye(2), on_event=trace.record)


def test_a_stored_version_1_trace_still_opens():
    trace = sgica.load_trace(STORED)
    assert sgica.distance(trace.mixing_at(-1), [[1], [2], [3], [4], [5], [0]]) == 0


def test_a_version_1_trace_is_written_back_whole_and_as_version_1(tmp_path):
    sgica.save_trace(sgica.load_trace(STORED), tmp_path / "again.jsonl")
    old, new = (path.read_text().splitlines() for path in (STORED, tmp_path / "again.jsonl"))
    for before, after in zip(old, new, strict=True):
        assert json.loads(before).items() <= json.loads(after).items()


@pytest.mark.parametrize(
    ("options", "version"),
    [
        ({"method": "paper"}, 1),
        ({"method": "auto"}, 1),
        ({"method": "rotation"}, 2),
        ({"method": "refined", "n_sources": 2}, 2),
    ],
)
def test_a_file_has_the_first_version_that_knows_its_events(options, version, tmp_path):
    trace = sgica.Trace(sgica.simulate(60, 5, 0.2).covariance)
    sgica.recover(trace.covariance, on_event=trace.record, **options)
    sgica.save_trace(trace, tmp_path / "run.jsonl")
    with (tmp_path / "run.jsonl").open() as file:
        assert json.loads(file.readline())["version"] == version


def edit(line, **changes):
    return lambda lines: [
        json.dumps(json.loads(text) | changes) if index == line else text
        for index, text in enumerate(lines)
    ]


@pytest.mark.parametrize(
    ("damage", "cause"),
    [
        (lambda lines: [], "not an sgica trace"),
        (lambda lines: ["a,b", "1,2"], "not an sgica trace"),
        (lambda lines: lines[:-2], "cut short"),
        (lambda lines: [*lines[:-1], lines[-1][:20]], "line 16 .* damaged"),
        (lambda lines: [*lines[:-1], "[]"], "line 16 .* damaged"),
        (edit(0, version=4), "version 4.*newer sgica"),
        (edit(0, r="six"), "header is damaged"),
        (edit(3, row=[1.0]), "line 4 .* 3 finite numbers"),
        (edit(8, i1=6), "line 9 .* i1 points outside"),
        (edit(8, value="x"), "line 9 .* value cannot be"),
        (edit(9, K=[0.5]), "line 10 .* whole numbers"),
        (edit(9, event="Trace"), "line 10 .* not an event"),
        (edit(14, column=[1, 2]), "line 15 .* 6 finite numbers"),
        (edit(15, status="fine"), "line 16 .* status cannot be"),
    ],
)
def test_a_damaged_file_names_its_cause(damage, cause, tmp_path):
    path = tmp_path / "damaged.jsonl"
    path.write_text("\n".join(damage(STORED.read_text().splitlines())))
    with pytest.raises(ValueError, match=cause):
        sgica.load_trace(path)


def test_a_failed_save_keeps_the_older_file(tmp_path):
    path = tmp_path / "run.jsonl"
    path.write_text("older")
    trace = sgica.Trace(np.eye(2))
    trace.record(events.PairChosen(0, 0, 1, np.nan, False))
    with pytest.raises(ValueError, match="JSON"):
        sgica.save_trace(trace, path)
    assert [file.read_text() for file in tmp_path.iterdir()] == ["older"]
