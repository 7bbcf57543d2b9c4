"""From a scenario to a finished run: simulate, solve, record, and compare with the truth."""

import math
from bisect import bisect_right
from dataclasses import dataclass
from functools import cached_property
from typing import TypeVar

import numpy as np

from sgica.analysis.diagnosis import Diagnosis, diagnose
from sgica.analysis.matching import distance
from sgica.analysis.score import Score, places, score
from sgica.arrays import Mask, Matrix, Pair, Vector
from sgica.events import ColumnVerified, Event, Listener, RunStarted
from sgica.model import simulate
from sgica.solvers.api import recover
from sgica.solvers.result import Result
from sgica.trace import Trace

_Kind = TypeVar("_Kind", bound=Event)


@dataclass(frozen=True)
class Scenario:
    """Everything that decides a run. The defaults are the app's opening scene."""

    r: int = 60
    s: int = 5
    theta: float = 0.25
    n: float = 100_000  # infinite for the exact Σ
    noise: float = 0.5
    seed: int = 232
    method: str = "paper"
    c: float | None = None
    epsilon: float | None = None
    pair: Pair | None = None  # the first pair, if it was picked by hand


@dataclass(frozen=True, eq=False)
class Truth:
    """What only a simulation knows, and what follows from it about one run."""

    mixing: Matrix
    population: Matrix
    score: Score
    distance: float
    diagnoses: list[Diagnosis]  # one for each attempt of the trace


@dataclass(frozen=True, eq=False)
class Run:
    """What the pages show. With the truth overlay off, `truth` is None and cannot leak."""

    trace: Trace
    result: Result
    n: float
    truth: Truth | None

    @property
    def started(self) -> RunStarted:
        event = self.trace[0]
        assert isinstance(event, RunStarted)
        return event

    @property
    def exact(self) -> bool:
        return self.n == math.inf

    @property
    def symbol(self) -> str:
        """The name of the matrix that the solver was given."""
        return "Σ" if self.exact else "Σ̄"

    @property
    def surplus(self) -> int:
        """How many columns of Â stand for no source: wrong ones, and second copies."""
        if self.truth is None:
            return 0
        scored = self.truth.score
        # A guess at an unidentifiable column is no failure.
        excused = np.count_nonzero(np.count_nonzero(self.truth.mixing, axis=0) == 2)
        placeless = places(scored) >= scored.error.size
        tiny = np.count_nonzero(self.result.mixing, axis=0) <= 2
        return int(placeless.sum() - min(excused, (placeless & tiny).sum()))

    @property
    def succeeded(self) -> bool:
        """Every identifiable column was found, and nothing else."""
        if self.truth is None:
            return False
        scored = self.truth.score
        return (
            bool(scored.found.any() and (scored.found == scored.identifiable).all())
            and not self.surplus
        )

    def noise_variance(self) -> Vector:
        """The diagonal of D, or the solver's estimate of it when the truth is hidden."""
        if self.truth is None:
            return self.result.noise_variance
        variances: Vector = self.truth.population.diagonal() - (self.truth.mixing**2).sum(axis=1)
        return variances

    def attempt_index(self, step: int) -> int:
        """The place in `trace.attempts` of `trace.attempt_at(step)`."""
        return max(bisect_right(self.trace.attempts, step, key=lambda a: a.first_step) - 1, 0)

    def known_at(self, step: int, kind: type[_Kind]) -> _Kind | None:
        """The event of this kind in the attempt under way, if it has happened by this step."""
        attempt = self.trace.attempt_at(step)
        if attempt is None or not attempt.first_step <= step <= attempt.last_step:
            return None
        so_far = attempt.later[: step - attempt.first_step]
        return next((event for event in so_far if isinstance(event, kind)), None)

    def estimated_supports(self) -> Mask:
        """The rows that the solver took each column of Â to reach, (r, k)."""
        accepted = (attempt for attempt in self.trace.attempts if attempt.accepted)
        supports = np.zeros(self.result.mixing.shape, dtype=bool)
        for k, attempt in enumerate(accepted):
            if verified := attempt.find(ColumnVerified):
                supports[verified.support, k] = True
        return supports

    @cached_property
    def nbytes(self) -> int:
        arrays = [self.trace.covariance, self.result.mixing]
        arrays += [self.truth.mixing, self.truth.population] if self.truth else []
        arrays += [v for event in self.trace for v in vars(event).values() if hasattr(v, "nbytes")]
        return sum(np.asarray(array).nbytes for array in arrays) + 500 * len(self.trace)


def run_scenario(scenario: Scenario, time_limit: float, on_event: Listener | None = None) -> Run:
    """Run the scenario with a trace. `on_event` hears the events too, to show progress."""
    problem = simulate(
        scenario.r, scenario.s, scenario.theta, scenario.n, scenario.noise, scenario.seed
    )
    trace = Trace(problem.covariance)

    def listen(event: Event) -> None:
        trace.record(event)
        if on_event is not None:
            on_event(event)

    result = recover(
        problem.covariance,
        scenario.n,
        scenario.method,
        scenario.seed,
        listen,
        c=scenario.c,
        epsilon=scenario.epsilon,
        first_pairs=[scenario.pair] if scenario.pair else [],
        time_limit=time_limit,
    )
    A, A_hat = problem.mixing, result.mixing
    truth = Truth(A, problem.population, score(A_hat, A), distance(A_hat, A), diagnose(trace, A))
    return Run(trace, result, scenario.n, truth)
