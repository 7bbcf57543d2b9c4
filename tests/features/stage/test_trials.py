"""What the sliders on Cones show is what the solver does."""

import asyncio
import math

import pytest

import sgica
from sgica.events import SetChosen
from sgica.features.stage.stream import token_of, trials
from sgica.features.stage.trials import threshold_trials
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


def test_own_data_is_tried_only_for_whoever_holds_its_token():
    async def records(query):
        return [record async for record in trials(query | {"attempt": "0"})]

    run = run_scenario(Scenario(), 60).without_truth
    query = {"run": token_of(run)}
    assert [list(record) for record in asyncio.run(records(query))] == [["thresholds"]]
    with pytest.raises(ValueError, match="no longer held"):
        asyncio.run(records({"run": "guess"}))
