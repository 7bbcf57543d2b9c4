"""The run that a page shows: of a scenario, or of a visitor's own data."""

from dataclasses import replace
from functools import partial

from sgica.features.guarantees.theory_check import Examination, examine, examined_part
from sgica.runs.run import TIME_BUDGET, Run, run_on, run_scenario, with_truth
from sgica.runs.scenario import Scenario
from sgica.ui.jobs import PAGES, Job, Queue, queue_for
from sgica.ui.session import OwnData
from sgica.ui.waiting import wait_for

OWN_RUNS_KEPT = 2
SOLVING = f"Solving, with {TIME_BUDGET:.0f} s of processor time at most"


def run_job(scenario: Scenario) -> Job[Run]:
    work = partial(run_scenario, scenario, TIME_BUDGET)
    return Job(scenario, work, queue_of(scenario), short=is_short(scenario))


def run_for(scenario: Scenario) -> Run:
    return wait_for(run_job(scenario), SOLVING)


def run_own(data: OwnData, solver: Scenario) -> Run:
    if solver not in data.runs:
        work = partial(run_on, data.covariance, data.n, solver, TIME_BUDGET)
        job = Job((data, solver), work, queue_for(data.covariance.size), private=True)
        run = wait_for(job, SOLVING)
        run = replace(with_truth(run, data.problem) if data.problem else run, labels=data.labels)
        # The first run stays: it may be a recorded one, which cannot be made again.
        for stale in list(data.runs)[1:-OWN_RUNS_KEPT]:
            del data.runs[stale]
        data.runs[solver] = run
    return data.runs[solver]


def examination_for(scenario: Scenario) -> Examination:
    part = examined_part(scenario)
    job = Job(("examination", part), partial(examine, part), queue_of(part), short=is_short(part))
    return wait_for(job, "Measuring overlaps")


def queue_of(scenario: Scenario) -> Queue:
    return queue_for(scenario.r * max(scenario.r, scenario.s))


def is_short(scenario: Scenario) -> bool:
    """The paper's method soon gives up, so it need not wait behind one that searches."""
    simple = scenario.method == "paper" and scenario.sources == "gaussian"
    return simple and queue_of(scenario) is PAGES
