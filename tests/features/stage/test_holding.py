"""Under a slider, the stage shows what the real solver makes of the held pair."""

import math
from dataclasses import replace

import pytest

import sgica
from sgica.events import SetChosen
from sgica.features.stage.holding import frame_of, held_run, hold_of
from sgica.features.stage.slider_links import held_links
from sgica.runs.link import Link, View
from sgica.runs.run import run_scenario
from sgica.runs.scenario import OPENING
from sgica.solvers.options import Move

SEEDS = range(20)
CHANGES = [{"theta": 0.35}, {"s": 8}, {"r": 80}, {"n": 1000}, {"n": math.inf}]


def chosen_set(attempt):
    return (chosen := attempt.find(SetChosen)) and chosen.L.tolist()


@pytest.mark.parametrize("change", CHANGES, ids=str)
def test_the_held_attempt_has_the_l_of_scip_on_that_pair(change):
    for seed in SEEDS:
        hold = hold_of(run_scenario(replace(OPENING, seed=seed), 60), 0)
        scenario = replace(OPENING, seed=seed, **change)
        run, index = held_run(scenario, hold, 60, whole=False)
        attempt, heard = run.trace.attempts[index], []
        assert attempt.pair == hold[0].pair
        sgica.scip(scenario.problem().covariance, attempt.pair, scenario.n, on_event=heard.append)
        sets = [event.L.tolist() for event in heard if isinstance(event, SetChosen)]
        assert chosen_set(attempt) == next(iter(sets), None)


@pytest.mark.parametrize("method", ["paper", "refined"])
def test_a_run_that_stops_at_the_held_attempt_agrees_with_the_whole_one(method):
    for seed in SEEDS:
        own = run_scenario(replace(OPENING, seed=seed, method=method), 60)
        hold = hold_of(own, min(2, len(own.trace.attempts) - 1))
        scenario = replace(OPENING, seed=seed, method=method, theta=0.3)
        short, whole = (held_run(scenario, hold, 60, whole=whole) for whole in (False, True))
        assert short.attempt == whole.attempt
        if short.attempt is not None:
            first, second = (held.run.trace.attempts[held.attempt] for held in (short, whole))
            assert (chosen_set(first), first.accepted) == (chosen_set(second), second.accepted)


def test_dragging_back_restores_the_very_run():
    for seed in SEEDS:
        scenario = replace(OPENING, seed=seed, s=5)
        own = run_scenario(scenario, 60)
        for index in range(min(len(own.trace.attempts), 6)):
            run, held = held_run(scenario, hold_of(own, index), 60)
            assert run.trace.attempts[held].pair == own.trace.attempts[index].pair
            assert len(run.trace) == len(own.trace)
            assert (run.result.mixing == own.result.mixing).all()


def test_holding_picks_no_pair_for_the_problem():
    link = Link(OPENING, View(hold=(Move((43, 44)),)))
    along = held_links(link, ()).values()
    assert {(there.scenario.moves, there.view.hold) for there in along} == {((), link.view.hold)}


def test_the_picture_says_what_has_become_of_the_pair():
    said = set()
    for seed in SEEDS:
        hold = hold_of(run_scenario(replace(OPENING, seed=seed), 60), 0)
        i1, i2 = hold[0].pair
        for change in ({"r": 30}, {"theta": 0.08}):
            link = Link(replace(OPENING, seed=seed, **change), View(hold=hold))
            A, held = link.scenario.true_mixing(), held_run(link.scenario, hold, 60, whole=False)
            remark = frame_of(held, link)["remark"]
            assert ("There is no row" in remark) == (max(i1, i2) >= len(A))
            if max(i1, i2) < len(A) and held.attempt is not None:
                assert ("share no source" in remark) == (not (A[i1] * A[i2]).any())
            said.add(remark[:9])
    assert said >= {"", "There is ", "Here they"}
