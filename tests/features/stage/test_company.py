"""A picture under a slider, and beside a pinned run."""

import math
import re
from collections import Counter
from dataclasses import replace
from functools import cache

import numpy as np
import pytest

from sgica.events import ColumnVerified, SetChosen
from sgica.features.stage.holding import held_run, hold_of
from sgica.runs.run import run_scenario
from sgica.runs.scenario import OPENING
from tests.features.stage.reader import numbers, shown
from tests.features.stage.test_pictures import SCREENS, VIEWS
from tests.runs.small_runs import Plain, attempts, relative_error

SEEDS = range(OPENING.seed, OPENING.seed + 20)
SLID = [("theta", 0.35), ("s", 8), ("r", 80), ("r", 30), ("n", 1000), ("n", math.inf)]
CHOSEN = [("method", "refined"), ("method", "rotation"), ("test", "half"), ("seed", 0)]


@cache
def own_run(seed):
    return run_scenario(replace(OPENING, seed=seed), 60)


@cache
def changed_run(seed, name, value):
    """It starts from the first pair of the seed's own run, if it has those rows."""
    scenario = replace(replace(OPENING, seed=seed), **{name: value})
    hold = hold_of(own_run(seed), 0)
    if max(hold[0].pair) < scenario.r:
        scenario = replace(scenario, moves=hold)
    return held_run(scenario, (), 60).run


def same_pair(*runs):
    return len({run.trace.attempts[0].pair for run in runs}) == 1


@pytest.mark.parametrize("change", SLID, ids=str)
def test_under_a_slider_the_axes_the_colours_and_the_rows_hold_still(change):
    cases = []
    for seed in SEEDS:
        anchor, run = own_run(seed), changed_run(seed, *change)
        if same_pair(anchor, run):
            for state in [{"view": view, "step": None} for view in VIEWS]:
                cases += [(anchor, state), (run, state | {"anchor": anchor})]
    assert len(cases) > 30
    seen = shown(cases)
    for (run, state), before, after in zip(cases[1::2], seen[::2], seen[1::2], strict=True):
        assert after["limits"] == before["limits"]
        old_rows = [i for i in after["rows"] if i < OPENING.r]
        assert old_rows == [i for i in before["rows"] if i < run.started.r]
        if state["view"] == "cones":
            assert after["shapes"]["plane"] == before["shapes"]["plane"]
            assert after["reach"] == before["reach"]


def test_under_a_slider_the_same_row_is_explained():
    state = {"view": "l_sets", "part": 2, "step": None}
    cases = [
        case
        for seed in SEEDS
        for change in (("theta", 0.35), ("s", 8), ("n", 1000))
        for case in (
            (own_run(seed), state),
            (changed_run(seed, *change), state | {"anchor": own_run(seed)}),
        )
    ]
    rows = [re.match(r"Row (\d+)|", seen["readout"])[1] for seen in shown(cases)]
    both = [pair for pair in zip(rows[::2], rows[1::2], strict=True) if all(pair)]
    assert len(both) > 40
    assert all(before == after for before, after in both)


def beside(seed, change, **state):
    names = [f"{change[0]} = {value}" for value in ("x", "y")]
    pinned = {"pinned": changed_run(seed, *change), "names": names, "step": None}
    return own_run(seed), pinned | state


@pytest.mark.parametrize("change", SLID + CHOSEN, ids=str)
def test_any_two_runs_stand_side_by_side(change):
    cases = [
        beside(seed, change, view=view, screen=screen)
        for seed in SEEDS[:5]
        for view in VIEWS
        for screen in SCREENS
    ]
    cases += [
        (state["pinned"], state | {"pinned": run}) for run, state in cases if change in CHOSEN
    ]
    faults = Counter()
    for (_, state), seen in zip(cases, shown(cases), strict=True):
        said = " ".join([seen["lead"], *seen["texts"]])
        assert not re.search("NaN|undefined|null|∞", said), said
        assert re.match("At |With |In both, ", seen["lead"])
        first, second = seen["shapes"]["pinned heading"], seen["shapes"]["heading"]
        along = "x" if state["screen"][0] > 1000 else "y"
        assert first[along] < second[along]
        faults.update((state["view"], state["screen"][0], fault) for fault in seen["faults"])
    assert not faults, list(faults)


def size_of_l(run):
    chosen = run.trace.attempts[0].find(SetChosen)
    return len(chosen.L) if chosen else 0


def first_attempt(run):
    return Plain(replace(OPENING, r=run.started.r), run, 0)


def rows_at_half(run):
    plain = first_attempt(run)
    if len(plain.shared) != 1:
        return None
    return int((2 * plain.spoilt(plain.shared[0]).sum(axis=1) >= len(plain.L)).sum())


def crowded_pairs(run):
    pattern = (run.truth.mixing != 0).astype(int)
    return int(np.triu(pattern @ pattern.T > 1, 1).sum())


def sampling_error(run):
    error = np.abs(np.triu(run.trace.covariance - run.truth.population, 1)).max()
    return pytest.approx(error, rel=0.05, abs=1e-6)


def block_counts(run):
    verified = run.trace.attempts[0].find(ColumnVerified)
    return [verified.before, verified.after]


# For each clause of the line, the numbers that it must hold.
CLAIMS = {
    "the pair shares|it shares": lambda run: [len(first_attempt(run).shared)],
    "L holds|L gives": lambda run: [size_of_l(run)],
    "K holds": lambda run: [len(first_attempt(run).K)],
    "the half mark": lambda run: [rows_at_half(run)],
    "several sources": lambda run: [crowded_pairs(run)],
    "sampling error": lambda run: [sampling_error(run)],
    "block's nonzeros": block_counts,
    "whole run finds": lambda run: [run.truth.score.found.sum(), run.truth.mixing.shape[1]],
    "attempt is": lambda run: [],
}


def check_clauses(said, opening, run, checked):
    """A brief clause, such as "9", takes its meaning from the `opening` one."""
    for clause, full in zip(said.split(" and "), opening.split(" and "), strict=True):
        [claim] = [claim for claim in CLAIMS if re.search(claim, full)]
        expected = CLAIMS[claim](run)
        if expected != [None]:
            assert numbers(re.sub(r"\bno(ne)?\b", "0", clause)) == expected, said
        if claim == "attempt is":
            assert ("accepted" in clause) == run.trace.attempts[0].accepted
        checked[claim] += 1


def test_the_line_that_compares_two_runs_is_true_of_both():
    changes = [*SLID, ("noise", 2.0), ("n", 10_000), ("c", 0.0001)]
    cases = [
        beside(seed, change, view=view) for seed in SEEDS for change in changes for view in VIEWS
    ]
    checked = Counter()
    for (run, state), seen in zip(cases, shown(cases), strict=True):
        pinned, lead = state["pinned"], seen["lead"]
        differ = state["view"] != "covariance" and not same_pair(run, pinned)
        assert lead.endswith("Their pairs differ.") == differ
        alike = re.match(r"In both, (.*?)\.( |$)", lead)
        unlike = re.search(r"At \w+ = x, (.*); at y, (.*?)\.( |$)", lead)
        assert alike or unlike
        for each in (pinned, run) if alike else ():
            check_clauses(alike[1], alike[1], each, checked)
        if unlike:
            check_clauses(unlike[1], unlike[1], pinned, checked)
            check_clauses(unlike[2], unlike[1], run, checked)
    assert checked.keys() == CLAIMS.keys()


def test_a_right_column_is_told_from_a_wrong_one_where_their_copies_count_the_same():
    right, wrong = {}, {}
    for plain in (plain for kind in ("paper", "half", "thresholds") for plain in attempts(kind)):
        if plain.index == 0 and plain.column is not None and len(plain.shared) == 1:
            is_right = min(relative_error(plain.column, a) for a in plain.A.T) < 0.1
            (right if is_right else wrong)[len(plain.L), rows_at_half(plain.run)] = plain.run
    state = {"view": "l_sets", "step": None, "names": ["seed = 1", "seed = 2"]}
    cases = [(wrong[key], state | {"pinned": right[key]}) for key in right if key in wrong]
    assert cases
    for seen in shown(cases):
        assert seen["lead"].startswith("At seed = 1, the column is right; at 2, wrong.")


def test_a_run_that_is_pinned_beside_itself_asks_for_a_change():
    run = own_run(OPENING.seed)
    for seen in shown((run, {"view": view, "step": None, "pinned": run}) for view in VIEWS):
        assert seen["lead"] == "This run is pinned. Change anything, and compare."
