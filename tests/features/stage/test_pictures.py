"""Every view of many runs on four screens: nothing fails, spills or is overprinted."""

import math
import re
from collections import Counter
from dataclasses import replace
from typing import get_args

import pytest

import sgica
from sgica.events import ConesCounted, Rejected, RejectionReason, SetChosen
from sgica.runs.run import run_scenario
from sgica.runs.scenario import OPENING, WORKED_EXAMPLE, Scenario
from tests.features.stage.reader import numbers, shown
from tests.own_steps import run_of
from tests.runs.small_runs import RUNS, attempts, runs

VIEWS = ("covariance", "cones", "l_sets", "deflation")
# The picture's width and height, and the size of type.
SCREENS = [(1320, 510, 15), (1870, 730, 21), (775, 830, 15), (368, 440, 15)]
FRAME = (500, 335, 14)  # what a frame of 720 × 400 leaves for one panel
PANELS = {
    "covariance": ("matrix", "blocks", "plane"),
    "cones": ("plane", "votes", "matrix"),
    "l_sets": ("copies", "chart"),
    "deflation": ("test", "estimate", "density"),
}


@pytest.mark.parametrize("kind", RUNS)
def test_any_step_of_any_run_can_be_drawn(kind):
    cases = [
        (run, {"view": view, "step": step, "screen": SCREENS[step % 4], "zoom": step % 3 == 0})
        for _, run in runs(kind)[:20]
        for step in {*range(min(9, len(run.trace))), len(run.trace) - 1}
        for view in VIEWS
    ]
    for seen in shown(cases):
        said = " ".join([seen["readout"], seen["lead"], *seen["texts"]])
        assert seen["readout"]
        assert not re.search("NaN|undefined|null|∞", said), said


@pytest.mark.parametrize(
    "scenario",
    [
        WORKED_EXAMPLE,
        OPENING,
        replace(OPENING, test="half", s=6),
        Scenario(r=200, s=150, theta=0.05, n=math.inf, method="refined"),
        Scenario(s=12, theta=0.5, method="rotation"),
    ],
    ids=["worked", "opening", "half", "large", "rotation"],
)
def test_no_label_is_overprinted_or_cut_off(scenario):
    run = run_scenario(scenario, 60)
    steps = [attempt.last_step for attempt in run.trace.attempts[:6]] + [len(run.trace) - 1]
    states = [
        {"view": view, "step": step, "screen": screen}
        for view in VIEWS
        for step in steps
        for screen in SCREENS
    ]
    states += [{"view": "covariance", "apart": True, "screen": screen} for screen in SCREENS]
    states += [state | {"zoom": True} for state in states if state.get("step") == steps[0]]
    seen = shown((run, state) for state in states)
    faults = Counter(
        (state["view"], state["screen"][0], fault)
        for state, picture in zip(states, seen, strict=True)
        for fault in picture["faults"]
    )
    assert not faults, list(faults)


def test_each_view_opens_quietly_and_has_its_other_numbers_one_click_away():
    run = run_scenario(OPENING, 60)
    states = [
        {"view": view, "step": None, "screen": screen} for view in VIEWS for screen in SCREENS
    ]
    for seen in shown((run, state) for state in states):
        assert len(seen["numbers"]) <= 100
        assert min(seen["numbers"]) >= 12
    asked = [(run, {"view": view, "step": None, "numbers": True}) for view in VIEWS]
    assert all(len(seen["numbers"]) > 150 for seen in shown(asked))


def test_the_worked_example_shows_its_numbers_unasked():
    run = run_scenario(WORKED_EXAMPLE, 60)
    unasked, asked = (
        shown((run, {"view": view, "step": None, "numbers": numbered}) for view in VIEWS)
        for numbered in (False, True)
    )
    for first, second in zip(unasked, asked, strict=True):
        assert len(first["numbers"]) == len(second["numbers"]) > 50


def test_each_kind_of_rejection_is_shown_for_what_it_is():
    evidence = {
        "empty_K": "0 points clear of both axes",
        "no_line": "1 point: L",
        "no_scale": "No stretch t can reach the entry",
        "not_sparser": "the test asks for fewer than",
        "not_halved": "the half test allows",
        "no_consensus": "Lifted out",
        "not_cheaper": "the test asks for less than",
        "declined": "Declined",
        "empty_L": "Your L: 0 points",
        "not_accepted": "the paper's test asks for fewer than",
        "step_failed": "Failed",
    }
    cases = {}
    for plain in (plain for kind in ("paper", "half", "by hand") for plain in attempts(kind)):
        if rejected := plain.attempt.find(Rejected):
            cases[rejected.reason] = plain.run, {"step": plain.attempt.last_step}
    crowded = run_scenario(Scenario(r=30, s=20, theta=0.3, n=1000, method="refined"), 60)
    for attempt in crowded.trace.attempts:
        if rejected := attempt.find(Rejected):
            cases.setdefault(rejected.reason, (crowded, {"step": attempt.last_step}))
    for steps in (
        sgica.Steps(choose_set=lambda *_: []),
        sgica.Steps(accept=lambda *_: False),
        sgica.Steps(accept=lambda *_: None),
    ):
        own = run_of(steps)
        first = own.trace.attempts[0]
        cases[first.find(Rejected).reason] = own, {"step": first.last_step}
    assert cases.keys() == set(get_args(RejectionReason))
    for reason, seen in zip(cases, shown(cases.values()), strict=True):
        assert evidence[reason] in " ".join(seen["texts"])


def votes_inside(seen, window):
    box = seen["shapes"][window]
    return {
        int(key.split()[1])
        for key, vote in seen["shapes"].items()
        if key.startswith("vote ")
        and box["x"] <= vote["x"] <= box["x"] + box["w"]
        and box["y"] <= vote["y"] <= box["y"] + box["h"]
    }


def test_the_window_of_a_held_cone_is_around_the_votes_that_it_counts():
    cases = []
    for seed in range(OPENING.seed, OPENING.seed + 20):
        run = run_scenario(replace(OPENING, seed=seed), 60)
        attempt = run.trace.attempts[0]
        if cones := attempt.find(ConesCounted):
            state = {"view": "cones", "step": attempt.last_step}
            cases += [(run, state | {"held": slope}) for slope in cones.slopes.tolist()]
    assert len(cases) > 100
    for seen in shown(cases):
        inside = votes_inside(seen, "held window")
        assert f"holds {len(inside)} of" in seen["readout"]
        assert set(numbers(seen["readout"].partition("k = ")[2].partition(".")[0])) <= inside


@pytest.mark.parametrize(
    "changes",
    [{"epsilon": 0.0}, {"epsilon": 0.02}, {}, {"epsilon": 0.7}, {"method": "refined", "n": 1000}],
    ids=str,
)
def test_the_solvers_window_holds_its_votes_and_no_others(changes):
    cases = []
    for seed in range(20):
        run = run_scenario(replace(OPENING, seed=seed, **changes), 60)
        for index, attempt in enumerate(run.trace.attempts[:4]):
            if chosen := attempt.find(SetChosen):
                state = {"view": "cones", "step": attempt.last_step, "screen": SCREENS[index]}
                cases.append((run, state, chosen))
    assert len(cases) > 40
    for (_, _, chosen), seen in zip(cases, shown(case[:2] for case in cases), strict=True):
        assert votes_inside(seen, "window") == set(chosen.winners)
        if "widened window" in seen["shapes"]:
            assert votes_inside(seen, "widened window") == set(chosen.L)


@pytest.mark.parametrize("kind", RUNS)
def test_any_panel_can_stand_alone(kind):
    cases = [
        (run, {"view": view, "step": step, "panel": panel, "part": step % 4, "screen": FRAME})
        for _, run in runs(kind)[:6]
        for step in {*range(min(9, len(run.trace))), len(run.trace) - 1}
        for view, panels in PANELS.items()
        for panel in panels
    ]
    for (_, state), seen in zip(cases, shown(cases), strict=True):
        said = " ".join([seen["readout"], *seen["texts"]])
        assert seen["texts"], state
        assert not re.search("NaN|undefined|null|∞", said), (state, said)


def test_no_label_of_a_panel_is_overprinted_or_cut_off():
    states = [
        {"view": view, "step": None, "panel": panel, "part": part, "screen": screen}
        for view, panels in PANELS.items()
        for panel in panels
        for part in range(4 if panel == "copies" else 1)
        for screen in (FRAME, SCREENS[0], SCREENS[3])
    ]
    runs = [run_scenario(scenario, 60) for scenario in (OPENING, WORKED_EXAMPLE)]
    cases = [(run, state) for run in runs for state in states]
    seen = zip(cases, shown(cases), strict=True)
    assert [(state, each["faults"]) for (_, state), each in seen if each["faults"]] == []
