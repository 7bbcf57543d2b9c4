"""The run that a page shows: of a scenario, or of a visitor's own data."""

from dataclasses import dataclass, field, replace
from functools import partial

from sgica.arrays import Labels, Matrix
from sgica.model.problem import Problem
from sgica.runs.reporting import Progress, run_reporting
from sgica.runs.run import Run, run_on, run_scenario, with_truth
from sgica.runs.scenario import Scenario
from sgica.ui.background.waiting import wait_for

TIME_BUDGET = 15.0  # seconds for the solver
LARGEST_IN_SERVER = 300 * 300  # r · max(r, s): for more, starting a process is worth its cost
OWN_RUNS_KEPT = 2


@dataclass(eq=False)
class OwnData:
    """A matrix that one visitor brought. It lives in their session, and in no shared cache."""

    name: str
    covariance: Matrix
    n: float | None
    labels: Labels
    problem: Problem | None = None  # the truth, if this is a saved trace of a simulation
    runs: dict[Scenario, Run] = field(default_factory=dict)


def run_for(scenario: Scenario) -> Run:
    work = partial(run_reporting, partial(run_scenario, scenario, TIME_BUDGET))
    run: Run = wait_for(scenario, work, _describe, lane=_lane(scenario.r, scenario.s))
    return run


def run_own(data: OwnData, solver: Scenario) -> Run:
    if solver not in data.runs:
        work = partial(run_reporting, partial(run_on, data.covariance, data.n, solver, TIME_BUDGET))
        lane = _lane(len(data.covariance), 0)
        run = wait_for((data, solver), work, _describe, lane=lane, private=True)
        run = replace(with_truth(run, data.problem) if data.problem else run, labels=data.labels)
        # The first run stays: it may be a recorded one, which cannot be made again.
        for stale in list(data.runs)[1:-OWN_RUNS_KEPT]:
            del data.runs[stale]
        data.runs[solver] = run
    return data.runs[solver]


def _lane(r: int, s: int) -> str | None:
    return "runs" if r * max(r, s) > LARGEST_IN_SERVER else None


def _describe(progress: Progress | None, _age: float) -> tuple[float, str]:
    if progress is None:
        return 0, "Preparing the covariance…"
    explained = 1 - progress.nonzeros / max(progress.nonzeros_at_start, 1)
    return max(explained, progress.seconds / TIME_BUDGET), (
        f"{progress.columns:,} columns accepted, {progress.nonzeros:,} nonzeros left, "
        f"{progress.seconds:.0f} s of at most {TIME_BUDGET:.0f}"
    )
