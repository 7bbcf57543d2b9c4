"""The run that a page shows: of a scenario, or of a visitor's own data."""

from dataclasses import replace
from functools import partial

from sgica.runs.examination import Examination, examine, examined_part
from sgica.runs.run import TIME_BUDGET, Run, run_on, run_scenario, with_truth
from sgica.runs.scenario import Scenario
from sgica.ui.background import jobs, lanes
from sgica.ui.background.waiting import wait_for
from sgica.ui.shell.session import OwnData

INLINE_BUDGET = 0.05  # a run that ends sooner is not worth the trip to a worker
LARGEST_INLINE = 150 * 150  # r · max(r, s)
LARGE = 300 * 300
OWN_RUNS_KEPT = 2
SOLVING = f"Solving, with {TIME_BUDGET:.0f} s of processor time at most"


def run_for(scenario: Scenario) -> Run:
    size = scenario.r * max(scenario.r, scenario.s)
    # The paper's method does the same whatever its time limit is, until that ends it.
    quick = scenario.method == "paper" and scenario.sources == "gaussian"
    if quick and size <= LARGEST_INLINE and jobs.known(scenario) is None:
        run = run_scenario(scenario, INLINE_BUDGET)
        if run.result.status != "out_of_time":
            jobs.keep(scenario, run)
    work = partial(run_scenario, scenario, TIME_BUDGET)
    return wait_for(scenario, work, lane_for(size), SOLVING)


def run_own(data: OwnData, solver: Scenario) -> Run:
    if solver not in data.runs:
        work = partial(run_on, data.covariance, data.n, solver, TIME_BUDGET)
        run = wait_for((data, solver), work, lane_for(data.covariance.size), SOLVING, private=True)
        run = replace(with_truth(run, data.problem) if data.problem else run, labels=data.labels)
        # The first run stays: it may be a recorded one, which cannot be made again.
        for stale in list(data.runs)[1:-OWN_RUNS_KEPT]:
            del data.runs[stale]
        data.runs[solver] = run
    return data.runs[solver]


def examination_for(scenario: Scenario) -> Examination:
    at, lane = examined_part(scenario), lane_for(scenario.r * max(scenario.r, scenario.s))
    return wait_for(("examination", at), partial(examine, at), lane, "Measuring overlaps")


def lane_for(size: int) -> lanes.Lane:
    return lanes.LARGE if size > LARGE else lanes.RUNS
