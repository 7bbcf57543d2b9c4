"""From a scenario to a finished run: simulate, solve, record, and compare with the truth."""

import math
from bisect import bisect_right
from dataclasses import dataclass, field, replace
from functools import cached_property
from typing import Any

import numpy as np

from sgica.arrays import Labels, Mask, Matrix, Vector
from sgica.events import ColumnVerified, RunFinished, RunStarted
from sgica.model.departures import UNCORRELATED, Correlations
from sgica.model.problem import Problem
from sgica.runs.parting import Difference, first_parting
from sgica.runs.scenario import Scenario
from sgica.scoring.diagnosis import Diagnoses, check_truth
from sgica.scoring.fit import Assessment, assess_fit
from sgica.scoring.matching import distance
from sgica.scoring.placement import Placement, place_columns
from sgica.scoring.score import Score, places, recovered, score, surplus
from sgica.solvers.doubts import with_doubts
from sgica.solvers.methods import Method, method_of
from sgica.solvers.result import Result
from sgica.trace.record import Attempt, Trace
from sgica.wording import listing

TIME_BUDGET = 15.0  # seconds of processor time that the app gives a solver


@dataclass(frozen=True, eq=False)
class Truth:
    """What only a simulation knows, and what follows from it about one run."""

    mixing: Matrix
    population: Matrix
    score: Score
    distance: float
    diagnoses: Diagnoses
    doubts: tuple[str, ...]  # the result's, with Â's columns numbered as A's
    correlations: Correlations


@dataclass(frozen=True, eq=False)
class Run:
    """What the pages show. With the truth overlay off, `truth` is None and cannot leak."""

    trace: Trace
    result: Result
    n: float | None  # infinite for an exact matrix, None if it is not known
    truth: Truth | None
    labels: Labels = None  # the variables' names, in a person's own data
    # What the worker that solved it went on to make of it for a page, under the maker's function
    prepared: dict[object, Any] = field(default_factory=dict, init=False)

    @property
    def started(self) -> RunStarted:
        event = self.trace[0]
        assert isinstance(event, RunStarted)
        return event

    @property
    def exact(self) -> bool:
        return self.n == math.inf or (self.n is None and self.started.exact)

    @property
    def method(self) -> Method:
        """The one that answered."""
        return method_of(self.started)

    @property
    def is_rotation(self) -> bool:
        """Whether the trace holds snapshots of a turning factor, in place of attempts."""
        return not self.method.makes_attempts

    @property
    def symbol(self) -> str:
        """The name of the matrix that the solver was given."""
        return "Σ" if self.exact else "Σ̄"

    @property
    def best_mixing(self) -> Matrix:
        """A, or Â when the truth is hidden."""
        return self.truth.mixing if self.truth else self.result.mixing

    @property
    def surplus(self) -> int:
        if self.truth is None:
            return 0
        return surplus(self.truth.score, self.result.mixing, self.truth.mixing)

    @property
    def succeeded(self) -> bool:
        truth = self.truth
        return truth is not None and recovered(truth.score, self.result.mixing, truth.mixing)

    @property
    def doubts(self) -> tuple[str, ...]:
        """They number the columns of Â as the pictures do."""
        return self.truth.doubts if self.truth else self.result.doubts

    def noise_variance(self) -> Vector:
        """The diagonal of D, or the solver's estimate of it when the truth is hidden."""
        if self.truth is None:
            return self.result.noise_variance
        by_sources = self.truth.correlations.source_variance(self.truth.mixing)
        variances: Vector = self.truth.population.diagonal() - by_sources
        return variances

    def correlated(self) -> dict[str, float]:
        """What drawing/web/correlations.js needs. With the truth hidden, it learns nothing."""
        correlations = self.truth.correlations if self.truth else UNCORRELATED
        variance = float(self.noise_variance().mean()) if correlations.noise else 0.0
        return correlations._asdict() | {"variance": variance}

    @property
    def perturbation(self) -> str:
        """What a sentence blames for the difference between the input and AAᵀ + D."""
        names = self.truth.correlations.names if self.truth else []
        return listing(names if names and self.exact else [*names, "sampling"])

    @property
    def opening_step(self) -> int:
        """The end of the first attempt, or the first picture of the factor."""
        if self.trace.attempts:
            return self.trace.attempts[0].last_step
        return 2 if self.is_rotation else 0

    def attempt_index(self, step: int) -> int:
        """The place in `trace.attempts` of `trace.attempt_at(step)`."""
        return max(bisect_right(self.trace.attempts, step, key=lambda a: a.first_step) - 1, 0)

    def attempt_under_way(self, step: int) -> Attempt | None:
        """None at a step that lies between attempts."""
        attempt = self.trace.attempt_at(step)
        return attempt if attempt and attempt.first_step <= step <= attempt.last_step else None

    def estimated_supports(self) -> Mask:
        """The rows that the solver took each column of Â to reach, (r, k)."""
        if not self.method.runs_scip:
            return np.not_equal(self.result.mixing, 0)
        accepted = (attempt for attempt in self.trace.attempts if attempt.accepted)
        supports = np.zeros(self.result.mixing.shape, dtype=bool)
        for k, attempt in enumerate(accepted):
            if verified := attempt.find(ColumnVerified):
                supports[verified.support, k] = True
        return supports

    @cached_property
    def placement(self) -> Placement:
        return place_columns(self.trace, self.truth.mixing if self.truth else None)

    @cached_property
    def parting(self) -> Difference | None:
        """The first answer of a student's own steps that is not the paper's."""
        return first_parting(self.trace)

    @cached_property
    def assessment(self) -> Assessment:
        """How well Â fits, judged without the truth."""
        return assess_fit(self.trace.covariance, self.n, self.result)

    @cached_property
    def without_truth(self) -> "Run":
        """The same run with the truth hidden."""
        return replace(self, truth=None) if self.truth else self


def run_scenario(scenario: Scenario, time_limit: float) -> Run:
    problem = scenario.problem()
    return with_truth(run_on(problem.covariance, scenario.n, scenario, time_limit), problem)


def run_on(covariance: Matrix, n: float | None, solver: Scenario, time_limit: float) -> Run:
    """Run a scenario's solver on any matrix, with a trace."""
    trace = Trace(covariance)
    result = solver.solve(covariance, n, time_limit, trace.record)
    return Run(trace, with_doubts(result, covariance, n), n, None)


def recorded_run(trace: Trace, n: float | None) -> Run:
    """The run that a trace tells of."""
    started, finished = (trace[0], trace[-1]) if len(trace) else (None, None)
    if not isinstance(started, RunStarted) or not isinstance(finished, RunFinished):
        raise ValueError("the trace does not hold a whole run")
    mixing = trace.mixing_at(-1)
    left = trace.covariance.diagonal() - (mixing**2).sum(axis=1)
    result = Result(
        mixing, left, finished.attempts, finished.status, finished.reason, method=started.method
    )
    return Run(trace, result, n, None)


def with_truth(run: Run, problem: Problem) -> Run:
    A, A_hat = problem.mixing, run.result.mixing
    check_truth(A, len(A_hat))
    variances = problem.population.diagonal()  # empty if only A is known
    D = variances - problem.correlations.source_variance(A) if variances.size else None
    scored, d = score(A_hat, A), distance(A_hat, A)  # before the diagnoses take their memory
    doubts = run.result.describe_doubts(places(scored).tolist())
    diagnoses = Diagnoses(run.trace, A, D)
    truth = Truth(A, problem.population, scored, d, diagnoses, doubts, problem.correlations)
    return replace(run, truth=truth)
