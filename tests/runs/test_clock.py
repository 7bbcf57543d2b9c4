import time

import pytest

import sgica
from sgica.events import RunStarted
from sgica.runs.scenario import Scenario
from sgica.ui.background import jobs, runs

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


@pytest.mark.parametrize(("budget", "kept"), [(1e-9, False), (60, True)])
def test_a_quick_try_is_kept_for_all_only_if_it_ended_by_itself(budget, kept, monkeypatch):
    monkeypatch.setattr(runs, "INLINE_BUDGET", budget)
    monkeypatch.setattr(runs, "wait_for", lambda key, *_: jobs.known(key))
    assert (runs.run_for(Scenario(seed=90_000 + kept)) is not None) == kept
