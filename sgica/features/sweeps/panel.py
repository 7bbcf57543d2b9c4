"""Sweeps in the app: the runs that all visitors share as they arrive, and a visitor's file."""

import math
import time
from dataclasses import dataclass
from functools import partial

from sgica.features.sweeps.outcome import Outcome
from sgica.features.sweeps.ready_made import READY_MADE
from sgica.features.sweeps.search import RUNS_A_SEARCH, carry_out_afresh, runs_of, task_count
from sgica.features.sweeps.sweep import Sweep
from sgica.features.sweeps.sweep_file import OpenedSweep, open_sweep
from sgica.runs import link
from sgica.ui.jobs import BACKGROUND, Job
from sgica.ui.scheduler import Ticket, scheduler
from sgica.ui.session import remembered
from sgica.ui.waiting import as_finished, parsed

MAX_RUNS = 1000
MAX_CELLS = 10**8  # r · max(r, s), summed over the runs
MAX_NUMBERS_DRAWN = 2 * 10**9  # n · (r + s), summed over the runs that draw real samples
MAX_PLACES = 10_000  # on the grid of a sweep that is only drawn
MAX_OPENED_BYTES = 100 * 10**6  # more than the most runs that a sweep can have
FIRST_ASKED = 12  # tasks
ASKED_SECONDS = 2.0  # later, as many tasks as take this long
FIRST_WAIT, LATER_WAIT = 0.3, 0.01  # seconds, so that the first figure need not be empty
READY = [ready.sweep_text.sweep() for ready in READY_MADE.values()]


@dataclass
class SweepState:
    shown: Sweep | None = None
    running: Sweep | None = None
    pace: tuple[float, int] | None = None  # a time, and the tasks done by then
    error: str | None = None
    file: tuple[bytes, OpenedSweep] | None = None


def too_large(sweep: Sweep) -> str | None:
    """Why the app will not run this sweep, if it will not."""
    each = RUNS_A_SEARCH if sweep.goal else 1
    if (count := each * task_count(sweep)) > MAX_RUNS:
        about = "about " if sweep.goal else ""
        return f"it has {about}{count:,} runs, and the app makes at most {MAX_RUNS:,}"
    lines = [runs_of(sweep, task) for task in range(task_count(sweep))]
    likely = [line[k * (len(line) - 1) // max(each - 1, 1)] for line in lines for k in range(each)]
    runs = [sweep.case(run).scenario for run in likely]
    if any(scenario.r > link.R.high or scenario.s > link.S.high for scenario in runs):
        return f"the app takes r up to {link.R.high:,} and s up to {link.S.high:,}"
    if (cells := sum(scenario.r * max(scenario.r, scenario.s) for scenario in runs)) > MAX_CELLS:
        return f"its matrices have {cells:,} entries in all, and the app takes {MAX_CELLS:,}"
    sampled = [run for run in runs if run.sources != "gaussian" and run.n < math.inf]
    if (drawn := sum(run.n * (run.r + run.s) for run in sampled)) > MAX_NUMBERS_DRAWN:
        return f"it draws {drawn:,} random numbers, and the app draws {MAX_NUMBERS_DRAWN:,}"
    return None


def opened(content: bytes) -> OpenedSweep:
    """A visitor's sweep file, read once."""
    visitor = remembered(SweepState)
    if visitor.file is None or visitor.file[0] != content:
        parse = partial(open_sweep, content, MAX_PLACES)
        visitor.file = content, parsed(content, parse, MAX_OPENED_BYTES)
    return visitor.file[1]


def finished_tasks(sweep: Sweep) -> dict[int, list[Outcome]]:
    cache = scheduler.caches[BACKGROUND]
    found = cache.among([(sweep, task) for task in range(task_count(sweep))])
    return {task: outcomes for (_, task), outcomes in found.items()}


def tasks_of_a_seed(sweep: Sweep) -> int:
    return task_count(sweep) // sweep.seeds


def units(sweep: Sweep) -> str:
    return "searches" if sweep.goal else "runs"


def start(sweep: Sweep) -> None:
    visitor = remembered(SweepState)
    visitor.running, visitor.pace, visitor.error = sweep, None, None


def stop() -> None:
    """What is done is kept. The rest lapses, unless another visitor wants it."""
    remembered(SweepState).running = None


def is_running(sweep: Sweep) -> bool:
    return remembered(SweepState).running == sweep


def keep_going(sweep: Sweep) -> str | None:
    """Ask for the sweep's next tasks, and say how it stands. None means that it has ended."""
    visitor, now = remembered(SweepState), time.monotonic()
    finished, total = finished_tasks(sweep), task_count(sweep)
    missing, done = [task for task in range(total) if task not in finished], len(finished)
    since, done_then = visitor.pace or (now, done)
    pace = (done - done_then) / (now - since) if done > done_then else 0.0  # tasks a second
    # Only what the next moments can take, so that other visitors' work gets its turn.
    asked = missing[: 2 + math.ceil(ASKED_SECONDS * pace) if pace else FIRST_ASKED]
    jobs, unfinished = [_job(sweep, task) for task in asked], list[Ticket]()
    for ticket in as_finished(jobs, unfinished.append, LATER_WAIT if done else FIRST_WAIT):
        if isinstance(error := ticket.future.exception(), ValueError):
            visitor.error = f"The sweep stopped: {error}. Its runs are kept."
    if not missing or visitor.error:
        stop()
        return None
    begun = any(ticket.began for ticket in unfinished) or len(finished_tasks(sweep)) > done
    progress = f"{done:,} of {total:,} {units(sweep)}"
    if visitor.pace is None and not begun:
        return f"{progress}, waiting for a worker…"
    visitor.pace = since, done_then
    return f"{progress}, about {len(missing) / pace:.0f} s left" if pace else progress


def _job(sweep: Sweep, task: int) -> Job[list[Outcome]]:
    """A ready-made sweep's first run is too small to queue for long."""
    work = partial(carry_out_afresh, sweep, task)
    return Job((sweep, task), work, BACKGROUND, short=task == 0 and sweep in READY)
