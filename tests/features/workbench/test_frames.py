"""The frames of the workbench, and the order in which they are made ahead."""

import base64
import zlib
from dataclasses import replace
from itertools import combinations

import numpy as np
import pytest

from sgica.drawing.shading import signed_cells
from sgica.features.stage import prefetch
from sgica.features.workbench.frame import frame, pictures
from sgica.features.workbench.record import plan_for
from sgica.runs.link import Link, View, link_from
from sgica.runs.run import run_scenario
from sgica.runs.scenario import OPENING, Scenario
from sgica.runs.sliders import CURVE_SEEDS, stops
from sgica.solvers.options import Move
from sgica.theory.overlap import overlaps
from sgica.wording import percent
from tests.runs.small_runs import runs


def test_the_marks_under_the_columns_agree_with_the_verdict():
    seen = set()
    for scenario, run in runs("paper"):
        statuses, score = frame(run, Link(scenario))["statuses"], run.truth.score
        seen |= set(statuses)
        assert statuses.count("found") == score.found.sum()
        assert statuses.count("missed") == (score.identifiable & ~score.found).sum()
        assert statuses.count("spurious") == run.surplus
        error, A = pictures(run, steady=True)["error"].values, run.truth.mixing
        assert error.shape == (scenario.r, len(statuses))
        for j in np.flatnonzero(score.found):
            assert np.linalg.norm(error[:, j]) < 0.1 * np.linalg.norm(A[:, j])
    assert seen == {"found", "missed", "spurious", "uncounted"}


def idle_in(run, link):
    idle, *others = (picture["idle"] for picture in frame(run, link)["pictures"].values())
    assert all(other == idle for other in others)
    return idle


def test_the_opening_scene_leaves_out_the_sensors_that_hear_no_source():
    run = run_scenario(OPENING, 60)
    silent = np.flatnonzero(~run.truth.mixing.any(axis=1)).tolist()
    assert len(silent) == 21
    assert idle_in(run, Link(OPENING)) == silent
    assert idle_in(run, Link(OPENING, View(truth=False))) == []
    drawn = replace(OPENING, mixing=tuple(map(tuple, run.truth.mixing.tolist())))
    assert idle_in(run_scenario(drawn, 60), Link(drawn)) == []


@pytest.mark.parametrize("method", ["paper", "refined", "rotation"])
def test_a_silent_sensor_stays_if_the_solver_went_wrong_there(method):
    left_out = kept = 0
    for seed in range(20):
        scenario = replace(OPENING, n=100, noise=1, seed=seed, method=method, moves=(Move((0, 1)),))
        scenario = scenario if method == "paper" else replace(scenario, moves=())
        run = run_scenario(scenario, 60)
        idle, A = idle_in(run, Link(scenario)), run.truth.mixing
        assert not A[idle].any() and not run.estimated_supports()[idle].any()
        assert np.abs(run.result.mixing[idle]).max(initial=0) < 0.01
        assert not {row for attempt in run.trace.attempts for row in attempt.pair} & set(idle)
        left_out += len(idle)
        kept += (~A.any(axis=1)).sum() - len(idle)
    assert left_out > 0 and kept > 0


def test_a_frame_counts_and_marks_clean_contaminated_and_accurate_entries():
    for scenario, run in runs("paper"):
        A, seen, shown = run.truth.mixing, run.trace.covariance, frame(run, Link(scenario))
        marks = np.frombuffer(zlib.decompress(base64.b64decode(shown["cells"])), np.uint8)
        marks = marks[-(scenario.r**2) :].reshape(scenario.r, scenario.r)
        shared = {
            pair: min(A[pair, :].all(axis=0).sum(), 2)
            for pair in combinations(range(scenario.r), 2)
        }
        assert all(marks[pair] == shared[pair] for pair in shared)
        assert shown["pairs"] == [[*shared.values()].count(count) for count in (1, 2)]
        right = [abs(seen[i, k] / (A[i] @ A[k]) - 1) <= 0.1 for i, k in shared if shared[i, k]]
        share = np.mean(right or 1)
        assert (f"measure {percent(share)} of" in shown["reading"]) == (share < 0.9)


def test_only_the_opening_scene_says_that_it_was_picked():
    for scenario in (OPENING, replace(OPENING, s=4)):
        shown = frame(run_scenario(scenario, 60), Link(scenario))
        assert ("was picked" in shown["picked"]) == (scenario == OPENING)


def test_a_frame_holds_the_cells_of_its_pictures_and_no_hidden_truth():
    run = run_scenario(OPENING, 60)
    shown = frame(run, Link(OPENING, View(truth=False)))
    assert (list(shown["pictures"]), shown["statuses"]) == (["covariance", "estimate"], [])
    codes = [
        signed_cells(*picture[1:]).codes
        for picture in pictures(run.without_truth, steady=True).values()
    ]
    assert zlib.decompress(base64.b64decode(shown["cells"])) == b"".join(map(bytes, codes))


def work_through(link, outcome_of):
    """The tasks in the order in which they were asked for, and the records."""
    plan, outcomes, records = plan_for(link), {}, []
    while tasks := plan.next_tasks(20):
        outcomes |= {task: outcome_of(task) for task in tasks}
        records += plan.take(outcomes)
    return list(outcomes), records


def test_the_nearest_frames_come_first_and_the_curves_last():
    tasks, _ = work_through(Link(OPENING), lambda task: "{}" if task.kind == "frame" else True)
    near = {"r": (40, 50), "s": (2, 4), "theta": (0.15, 0.25), "n": (10**5, 10**7)}
    neighbours = {replace(OPENING, **{name: value}) for name in near for value in near[name]}
    assert {task.link.scenario for task in tasks[:8]} == neighbours
    kinds = [task.kind for task in tasks]
    assert kinds == sorted(kinds, key=["frame", "overlap", "trial"].index)
    assert kinds.count("frame") == sum(len(stops(OPENING, name)) - 1 for name in near)


def test_a_curve_counts_the_seeds_that_work():
    def outcome_of(task):
        return "{}" if task.kind == "frame" else task.link.scenario.n == 1000 and task.carry_out()

    _, records = work_through(Link(OPENING), outcome_of)
    others = [replace(OPENING, n=1000, seed=seed) for seed in range(CURVE_SEEDS)]
    works = sum(run_scenario(other, 60).succeeded for other in others)
    assert 0 < works < CURVE_SEEDS
    assert records[-1]["curves"]["n"]["1000"] == [works, CURVE_SEEDS]


@pytest.mark.parametrize("seed", range(6))
def test_the_mark_stands_after_the_last_theta_that_meets_the_overlap_condition(seed):
    scenario = Scenario(r=120, s=2, seed=seed, draw="nested")
    _, records = work_through(
        Link(scenario), lambda task: task.kind == "overlap" and task.carry_out()
    )
    (mark,) = (record["overlap"] for record in records if "overlap" in record)
    matrices = {
        theta: replace(scenario, theta=theta).true_mixing() for theta in stops(scenario, "theta")
    }
    holding = [
        theta for theta, A in matrices.items() if overlaps(A[:, A.any(axis=0)]).holds(0).all()
    ]
    assert float(mark["after"]) == max(holding) < 1


def test_a_slow_run_spares_those_beyond_it():
    def outcome_of(task):
        return None if task.link.scenario.s == 7 else "{}" if task.kind == "frame" else True

    tasks, records = work_through(Link(OPENING), outcome_of)
    (slow,) = (
        record["slow"] for record in records if isinstance(record, dict) and "slow" in record
    )
    assert slow["s"][0] == "7"
    assert slow["s"][-1] == "20"
    assert max(task.link.scenario.s for task in tasks if task.kind == "trial") == 6


def test_a_run_that_was_cut_short_is_no_frame(monkeypatch):
    monkeypatch.setattr(prefetch, "MAX_SECONDS", 1e-9)
    assert plan_for(Link(OPENING)).next_tasks(1)[0].carry_out() is None


def test_nothing_large_is_run_ahead():
    tasks, _ = work_through(link_from("r=1000&s=1000&theta=0.01"), lambda task: True)
    assert tasks
    assert all(task.link.scenario.r < 100 for task in tasks)
