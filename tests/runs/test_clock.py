import time

import pytest

import sgica
from sgica.events import RunStarted
from sgica.runs.scenario import Scenario

LIMIT = 0.4  # seconds, many times what these runs need


def doze(event):
    """What a busy server does to a run: time passes, and no work is done."""
    if isinstance(event, RunStarted):
        time.sleep(LIMIT)


@pytest.mark.parametrize("method", ["paper", "refined", "rotation"])
def test_waiting_uses_up_the_time_of_recover_but_not_of_a_scenario(method):
    scenario = Scenario(method=method)
    covariance, n = scenario.problem().covariance, scenario.n
    unhurried = scenario.solve(covariance, n, 60)
    assert scenario.solve(covariance, n, LIMIT, doze).status == unhurried.status == "complete"
    assert sgica.recover(covariance, n, method, 0, doze, time_limit=LIMIT).status == "out_of_time"


def test_work_uses_up_the_time_of_a_scenario():
    scenario = Scenario()
    assert scenario.solve(scenario.problem().covariance, scenario.n, 1e-9).status == "out_of_time"
