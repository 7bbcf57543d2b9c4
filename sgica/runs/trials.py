"""Many runs, of which only one thing is asked: did it work?"""

import time
from collections.abc import Callable, Mapping
from dataclasses import replace
from functools import partial

import numpy as np

from sgica.arrays import Indices, Matrix
from sgica.events import Deflated, Event, Listener
from sgica.model.problem import Problem
from sgica.runs.run import TIME_BUDGET
from sgica.runs.scenario import Scenario
from sgica.scoring.score import Prospects, recovered, score
from sgica.solvers.methods import METHODS

_SOLVER_FIELDS = ("method", "c", "epsilon", "moves", "order", "test", "n_sources")
_ANY_SOLVER = {name: getattr(Scenario(), name) for name in _SOLVER_FIELDS}

OTHER_SEEDS = 20
SEEDS = range(OTHER_SEEDS + 1)  # one to spare, so that all runs of a setting can share them


class _Failed(Exception):
    """The run cannot work any more."""


def _stop_if_failed(prospects: Prospects, event: Event) -> None:
    if isinstance(event, Deflated) and prospects.are_ended_by(event.column):
        raise _Failed


class Trials:
    """Runs scenarios for some seconds of processor time. `outcomes` lets a later one go on."""

    def __init__(
        self,
        seconds: float,
        outcomes: Mapping[Scenario, bool] | None = None,
        observe: Callable[[Scenario], Problem] = Scenario.problem,
    ) -> None:
        self.outcomes = dict(outcomes or {})
        self.out_of_time = False
        self._ends = time.thread_time() + seconds
        self._observe = observe
        self._latest: tuple[Scenario, Problem] | None = None

    def works(self, scenario: Scenario) -> bool | None:
        """None if there was no time to find out."""
        if scenario in self.outcomes or self.out_of_time:
            return self.outcomes.get(scenario)
        A = self.problem(scenario).mixing
        # Most of a failed run comes after its first bad column, which SCIP never takes back.
        runs_scip = METHODS[scenario.method].runs_scip
        listener = partial(_stop_if_failed, Prospects(A)) if runs_scip else None
        try:
            if (A_hat := self._estimate(scenario, listener)) is not None:
                self.outcomes[scenario] = recovered(score(A_hat, A), A_hat, A)
        except _Failed:
            self.outcomes[scenario] = False
        return self.outcomes.get(scenario)

    def missed(self, scenario: Scenario) -> Indices:
        """The identifiable columns that the run does not find. None are known without time."""
        if (estimate := self._estimate(scenario)) is None:
            return np.zeros(0, dtype=np.intp)
        return np.flatnonzero(score(estimate, self.problem(scenario).mixing).missed)

    def _estimate(self, scenario: Scenario, listener: Listener | None = None) -> Matrix | None:
        if self.out_of_time:
            return None
        problem = self.problem(scenario)
        seconds = min(self._ends - time.thread_time(), TIME_BUDGET)
        n = problem.n or scenario.n
        result = scenario.solve(problem.covariance, n, max(seconds, 1e-9), listener)
        # A run that had the app's whole budget is judged as the app would show it.
        self.out_of_time = seconds < TIME_BUDGET and time.thread_time() >= self._ends
        return None if self.out_of_time else result.mixing

    def problem(self, scenario: Scenario) -> Problem:
        observed = replace(scenario, **_ANY_SOLVER)
        if self._latest is None or self._latest[0] != observed:
            self._latest = observed, self._observe(observed)
        return self._latest[1]


def setting_of(scenario: Scenario) -> Scenario:
    """What is left of a scenario without its seeds, and without choices made for its own A."""
    return replace(scenario, seed=0, order=None, moves=())


def try_seeds(setting: Scenario, trials: Trials) -> tuple[bool | None, ...]:
    return tuple(trials.works(replace(setting, seed=seed)) for seed in SEEDS)


def other_seeds(works: tuple[bool | None, ...], own: int) -> dict[int, bool | None]:
    return dict([pair for pair in zip(SEEDS, works, strict=True) if pair[0] != own][:OTHER_SEEDS])
