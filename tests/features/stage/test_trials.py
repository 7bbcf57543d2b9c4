"""What the sliders on Cones show is what the solver does."""

import asyncio
import math
from dataclasses import replace
from urllib.parse import parse_qsl

import pytest

import sgica
from sgica.events import SetChosen
from sgica.features.stage.panel import trials_url
from sgica.features.stage.stream import trials
from sgica.features.stage.trials import moves_up_to, sample_trials, threshold_trials
from sgica.runs.run import run_scenario
from sgica.runs.scenario import Scenario
from tests.runs.small_runs import attempts


def test_each_c_and_epsilon_gives_the_L_of_a_whole_call_of_scip():
    for plain in attempts("paper")[::40]:
        tried = threshold_trials(plain.run, plain.index, 0.123, None)["thresholds"]
        for c, row in list(zip(tried["c"], tried["grid"], strict=True))[1::2]:
            for epsilon, choice in list(zip(tried["epsilon"], row, strict=True))[::3]:
                heard = []
                options = {"c": c, "epsilon": epsilon, "on_event": heard.append}
                sgica.scip(plain.R, plain.attempt.pair, math.inf, **options)
                L = [k for event in heard if isinstance(event, SetChosen) for k in event.L]
                assert list(tried["sets"][choice["L"]]) == L


@pytest.mark.parametrize("method", ["paper", "refined"])
def test_another_n_gives_the_L_of_the_run_that_releasing_the_slider_opens(method):
    scenario = Scenario(method=method)
    moves = moves_up_to(run_scenario(scenario, 60), 3)
    tried = sample_trials(scenario, method, moves, None, None)["samples"]
    for n in ("10000", "10000000", "inf"):
        opened = run_scenario(replace(scenario, n=float(n), moves=moves), 60)
        assert tried[n]["L"] == opened.trace.attempts[len(moves) - 1].find(SetChosen).L.tolist()


def test_own_data_is_tried_only_for_whoever_holds_its_token():
    async def records(query):
        return [record async for record in trials(query | {"attempt": "0"})]

    run = run_scenario(Scenario(), 60).without_truth
    query = dict(parse_qsl(trials_url(run, None).partition("?")[2]))
    assert [list(record) for record in asyncio.run(records(query))] == [["thresholds"]]
    with pytest.raises(ValueError, match="no longer held"):
        asyncio.run(records({"run": "guess"}))
