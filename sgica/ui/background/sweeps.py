"""Sweeps in the app: their outcomes are shared by all visitors, and fill in as they arrive."""

import time
from concurrent.futures import wait
from functools import partial

from sgica.runs import link
from sgica.sweeps.outcome import Outcome, run_case
from sgica.sweeps.ready_made import READY_MADE
from sgica.sweeps.sweep import Sweep
from sgica.sweeps.sweep_file import SavedSweep, read_sweep
from sgica.ui.background import jobs, lanes
from sgica.ui.shell.session import session

MAX_RUNS = 600
MAX_CELLS = 10**8  # r · max(r, s), summed over the runs
MAX_NUMBERS_DRAWN = 2 * 10**9  # n · (r + s), summed over the runs that draw real samples
MAX_PLACES = 10_000  # on the grid of a sweep that is only drawn
FIRST_ASKED = 12  # runs
FIRST_WAIT = 0.3  # seconds, so that the first figure need not be empty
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


def opened(content: bytes) -> SavedSweep:
    """A visitor's sweep file, read once."""
    it = session()
    if it.sweep_file is None or it.sweep_file[0] != content:
        it.sweep_file = content, read_sweep(content)
    saved = it.sweep_file[1]
    if saved.sweep.cell_count > MAX_PLACES:
        raise ValueError(
            f"its grid has {saved.sweep.cell_count:,} cells, and the page draws {MAX_PLACES:,}. "
            "The command's --csv writes it as a table"
        )
    return saved


def outcomes_of(sweep: Sweep) -> list[Outcome]:
    return [it for run in range(len(sweep)) if (it := jobs.known((sweep, run))) is not None]


def start(sweep: Sweep) -> None:
    it = session()
    it.sweep_running, it.sweep_jobs, it.sweep_pace, it.sweep_error = sweep, [], None, None


def stop() -> None:
    """What is done is kept. The rest lapses, unless another visitor wants it."""
    session().sweep_running = None


def is_running(sweep: Sweep) -> bool:
    return session().sweep_running == sweep


def keep_going(sweep: Sweep) -> str | None:
    """Ask for the sweep's next runs, and say how it stands. None means that it has ended."""
    it = session()
    for job in it.sweep_jobs:
        if job.future.done() and isinstance(error := job.future.exception(), ValueError):
            it.sweep_error = f"The sweep stopped: {error}. Its runs are kept."
    missing = [run for run in range(len(sweep)) if jobs.known((sweep, run)) is None]
    done = len(sweep) - len(missing)
    if not missing or it.sweep_error:
        stop()
        return None
    # Only what the next moments can take, so that other visitors' work gets its turn.
    finished = sum(job.future.done() for job in it.sweep_jobs)
    asked = missing[: 2 + 3 * finished if it.sweep_jobs else FIRST_ASKED]
    it.sweep_jobs = [
        jobs.ask(
            (sweep, run),
            partial(run_case, run, sweep.case(run).scenario, sweep.time_limit),
            _lane(sweep, run),
        )
        for run in asked
    ]
    if not done:
        wait([it.sweep_jobs[0].future], FIRST_WAIT)
    if it.sweep_pace is None and all(job.began is None for job in it.sweep_jobs):
        return "Waiting for a worker…"
    since, done_then = it.sweep_pace = it.sweep_pace or (time.monotonic(), done)
    progress = f"{done:,} of {len(sweep):,} runs"
    if done == done_then:
        return progress
    left = (time.monotonic() - since) / (done - done_then) * (len(sweep) - done)
    return f"{progress}, about {left:.0f} s left"


def _lane(sweep: Sweep, run: int) -> lanes.Lane:
    """A ready-made sweep's first run, and the opening sweep, are too small to queue for long."""
    if run == 0 and sweep in READY:
        return lanes.RUNS
    return lanes.SOON if sweep == READY[0] else lanes.SLOW
