"""Sweeps in the app: their outcomes are shared by all visitors, and fill in as they arrive."""

import math
import time
from functools import partial

from sgica.features.sweeps.outcome import Outcome, run_case
from sgica.features.sweeps.ready_made import READY_MADE
from sgica.features.sweeps.sweep import Sweep
from sgica.features.sweeps.sweep_file import OpenedSweep, open_sweep
from sgica.runs import link
from sgica.ui.background.uploads import parsed
from sgica.ui.jobs import BACKGROUND, Job
from sgica.ui.scheduler import Ticket, scheduler
from sgica.ui.session import session
from sgica.ui.waiting import as_finished

MAX_RUNS = 600
MAX_CELLS = 10**8  # r · max(r, s), summed over the runs
MAX_NUMBERS_DRAWN = 2 * 10**9  # n · (r + s), summed over the runs that draw real samples
MAX_PLACES = 10_000  # on the grid of a sweep that is only drawn
MAX_OPENED_BYTES = 100 * 10**6  # more than the most runs that a sweep can have
FIRST_ASKED = 12  # runs
ASKED_SECONDS = 2.0  # later, as many runs as take this long
FIRST_WAIT, LATER_WAIT = 0.3, 0.01  # seconds, so that the first figure need not be empty
READY = [it.spelling.sweep() for it in READY_MADE.values()]


def too_large(sweep: Sweep) -> str | None:
    """Why the app will not run this sweep, if it will not."""
    if len(sweep) > MAX_RUNS:
        return f"it has {len(sweep):,} runs, and the app makes at most {MAX_RUNS}"
    runs = [sweep.case(run).scenario for run in range(len(sweep))]
    if any(at.r > link.R.high or at.s > link.S.high for at in runs):
        return f"the app takes r up to {link.R.high:,} and s up to {link.S.high:,}"
    if (cells := sum(at.r * max(at.r, at.s) for at in runs)) > MAX_CELLS:
        return f"its matrices have {cells:,} entries in all, and the app takes {MAX_CELLS:,}"
    sampled = (at for at in runs if at.sources != "gaussian" and at.n < float("inf"))
    if (drawn := sum(at.n * (at.r + at.s) for at in sampled)) > MAX_NUMBERS_DRAWN:
        return f"it draws {drawn:,} random numbers, and the app draws {MAX_NUMBERS_DRAWN:,}"
    return None


def opened(content: bytes) -> OpenedSweep:
    """A visitor's sweep file, read once."""
    visitor = session()
    if visitor.sweep_file is None or visitor.sweep_file[0] != content:
        parse = partial(open_sweep, content, MAX_PLACES)
        visitor.sweep_file = content, parsed(content, parse, MAX_OPENED_BYTES)
    return visitor.sweep_file[1]


def outcomes_of(sweep: Sweep) -> list[Outcome]:
    keys = [(sweep, run) for run in range(len(sweep))]
    return list(scheduler.caches[BACKGROUND].among(keys).values())


def start(sweep: Sweep) -> None:
    visitor = session()
    visitor.sweep_running, visitor.sweep_pace, visitor.sweep_error = sweep, None, None


def stop() -> None:
    """What is done is kept. The rest lapses, unless another visitor wants it."""
    session().sweep_running = None


def is_running(sweep: Sweep) -> bool:
    return session().sweep_running == sweep


def keep_going(sweep: Sweep) -> str | None:
    """Ask for the sweep's next runs, and say how it stands. None means that it has ended."""
    visitor, now = session(), time.monotonic()
    finished = {outcome.run for outcome in outcomes_of(sweep)}
    missing, done = [run for run in range(len(sweep)) if run not in finished], len(finished)
    since, done_then = visitor.sweep_pace or (now, done)
    pace = (done - done_then) / (now - since) if done > done_then else 0.0  # runs a second
    # Only what the next moments can take, so that other visitors' work gets its turn.
    asked = missing[: 2 + math.ceil(ASKED_SECONDS * pace) if pace else FIRST_ASKED]
    jobs, unfinished = [_job(sweep, run) for run in asked], list[Ticket]()
    for ticket in as_finished(jobs, unfinished.append, LATER_WAIT if done else FIRST_WAIT):
        if isinstance(error := ticket.future.exception(), ValueError):
            visitor.sweep_error = f"The sweep stopped: {error}. Its runs are kept."
    if not missing or visitor.sweep_error:
        stop()
        return None
    begun = any(ticket.began for ticket in unfinished) or len(outcomes_of(sweep)) > done
    if visitor.sweep_pace is None and not begun:
        return "Waiting for a worker…"
    visitor.sweep_pace = since, done_then
    progress = f"{done:,} of {len(sweep):,} runs"
    return f"{progress}, about {len(missing) / pace:.0f} s left" if pace else progress


def _job(sweep: Sweep, run: int) -> Job[Outcome]:
    """A ready-made sweep's first run, and the opening sweep, are too small to queue for long."""
    short = sweep == READY[0] or (run == 0 and sweep in READY)
    work = partial(run_case, run, sweep.case(run).scenario, sweep.time_limit)
    return Job((sweep, run), work, BACKGROUND, short=short)
