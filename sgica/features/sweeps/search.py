"""A sweep as tasks. In a grid each is one run, and for an edge each is one search, by bisection."""

from collections.abc import Callable, Mapping
from typing import NamedTuple

from sgica.features.sweeps.outcome import Outcome, run_case
from sgica.features.sweeps.sweep import EASIER_WHEN_LARGER, Goal, Sweep
from sgica.runs.scenario import Scenario

# A search tries these shares of the way in turn, until a run succeeds.
FIRST_TRIES = (0, 1 / 4, 1 / 2, 3 / 4, 3 / 8, 5 / 8, 7 / 8, 1)
RUNS_A_SEARCH = 8  # It takes about so many.


def find_edge(places: int, succeeds: Callable[[int], bool]) -> None:
    """Try places until a success stands beside a failure. Place 0 is the hardest.

    Success need not last to the easy end: a very sparse A has columns that are too short. So the
    search comes from the hard end, where it meets the outer edge first.
    """
    last = places - 1
    tries = [round(share * last) for share in FIRST_TRIES]
    good = next(filter(succeeds, tries), None)
    if good is None:
        return
    failed = tries[: tries.index(good)]
    bad = max((place for place in failed if place < good), default=-1)
    while good - bad > 1:
        middle = (good + bad) // 2
        if succeeds(middle):
            good = middle
        else:
            bad = middle
    succeeds(last)  # This shows whether success is monotone.


class Task(NamedTuple):
    scenarios: dict[int, Scenario]  # by run, the hardest first
    known: dict[int, Outcome]  # those of its runs that have been made
    goal: Goal
    time_limit: float


def carry_out(task: Task) -> list[Outcome]:
    """The outcomes of the runs that it had to make."""
    runs, outcomes = list(task.scenarios), dict(task.known)

    def succeeds(place: int) -> bool:
        run = runs[place]
        if run not in outcomes:
            outcomes[run] = run_case(run, task.scenarios[run], task.time_limit)
        return outcomes[run].reaches(task.goal)

    find_edge(len(runs), succeeds)
    return [outcome for run, outcome in outcomes.items() if run not in task.known]


def task_count(sweep: Sweep) -> int:
    return len(sweep) // len(sweep.up.values) if sweep.goal else len(sweep)


def runs_of(sweep: Sweep, task: int) -> list[int]:
    """The runs that a task can make, the hardest first."""
    if sweep.goal is None:
        return [task]
    methods, places = len(sweep.methods), len(sweep.up.values)
    line, method = divmod(task, methods)
    runs = [(line * places + place) * methods + method for place in range(places)]
    return runs if sweep.up.name in EASIER_WHEN_LARGER else runs[::-1]


def task_of(sweep: Sweep, task: int, known: Mapping[int, Outcome]) -> Task:
    runs = runs_of(sweep, task)
    scenarios = {run: sweep.case(run).scenario for run in runs}
    made = {run: known[run] for run in runs if run in known}
    return Task(scenarios, made, sweep.goal or "half", sweep.time_limit)


def carry_out_afresh(sweep: Sweep, task: int) -> list[Outcome]:
    """For a worker, so that the server need not list the scenarios of every search."""
    return carry_out(task_of(sweep, task, {}))


def is_finished(sweep: Sweep, task: int, known: Mapping[int, Outcome]) -> bool:
    runs = runs_of(sweep, task)
    try:
        find_edge(len(runs), lambda place: known[runs[place]].reaches(sweep.goal or "half"))
    except KeyError:
        return False
    return True


def task_with(sweep: Sweep, run: int) -> int:
    """The search to which a run belongs."""
    rest, method = divmod(run, len(sweep.methods))
    return rest // len(sweep.up.values) * len(sweep.methods) + method
