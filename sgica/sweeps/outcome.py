"""One run of a sweep, reduced to a few numbers."""

import time
from dataclasses import dataclass

import numpy as np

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


def run_case(run: int, scenario: Scenario, time_limit: float) -> Outcome:
    # With one BLAS thread, sums are taken in the same order however many workers there are.
    with one_thread():
        problem = scenario.problem()
        began = time.thread_time()
        result = scenario.solve(problem.covariance, scenario.n, time_limit)
        seconds = time.thread_time() - began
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
