"""One run of a sweep, reduced to a few numbers."""

import time
from collections.abc import Iterable, Iterator
from dataclasses import dataclass, fields
from typing import get_args

import numpy as np

from sgica.events import Status
from sgica.features.sweeps.sweep import Goal
from sgica.runs.link import scenario_query
from sgica.runs.scenario import Scenario
from sgica.scoring.matching import distance
from sgica.scoring.score import score, surplus
from sgica.solvers.threads import one_thread


@dataclass(frozen=True)
class Outcome:
    run: int  # as in `Sweep.case`
    status: str
    identifiable: int  # the columns of A that can be found at all
    found: int
    surplus: int  # columns of Â that stand for no source
    distance: float  # the paper's d
    attempts: int
    seconds: float  # of the solver's processor time, which a busy machine does not stretch

    @property
    def out_of_time(self) -> bool:
        return self.status == "out_of_time"

    @property
    def share(self) -> float:
        """Of the columns that can be found."""
        return self.found / self.identifiable if self.identifiable else 0.0

    def reaches(self, goal: Goal) -> bool:
        return self.share >= 0.5 if goal == "half" else self.share == 1 and not self.surplus


class Outcomes:
    """Outcomes in a table. A million of them then take 57 MB, where as objects they take 300."""

    _STATUSES = get_args(Status)

    def __init__(self, outcomes: Iterable[Outcome]) -> None:
        kinds = {"status": "i1", "distance": "f8", "seconds": "f8"}
        columns = [(column.name, kinds.get(column.name, "i8")) for column in fields(Outcome)]
        rows = (vars(outcome).values() for outcome in outcomes)
        coded = [(run, self._STATUSES.index(status), *rest) for run, status, *rest in rows]
        self._table = np.array(coded, dtype=columns)

    def __len__(self) -> int:
        return len(self._table)

    def __iter__(self) -> Iterator[Outcome]:
        for row in self._table:
            run, status, *rest = row.item()
            yield Outcome(run, self._STATUSES[status], *rest)


def run_case(run: int, scenario: Scenario, time_limit: float) -> Outcome:
    # With one BLAS thread, sums are taken in the same order however many workers there are.
    with one_thread():
        problem = scenario.problem()
        began = time.thread_time()
        result = scenario.solve(problem.covariance, scenario.n, time_limit)
        seconds = time.thread_time() - began
        if result.status == "failed":  # A fault in a student's code is no measure of their method.
            raise ValueError(
                f"{result.reason}\n{result.traceback}The run was {scenario_query(scenario)}"
            )
        A, A_hat = problem.mixing, result.mixing
        scored = score(A_hat, A)
        return Outcome(
            run,
            result.status,
            int(np.count_nonzero(scored.identifiable)),
            int(np.count_nonzero(scored.found)),
            surplus(scored, A_hat, A),
            distance(A_hat, A),
            result.attempts,
            round(seconds, 5),
        )
