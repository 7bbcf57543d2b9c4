"""Sweeps in the app: their outcomes are shared by all visitors, and fill in as they arrive."""

import threading
import time
from collections.abc import Collection
from functools import partial

import streamlit as st
from cachetools import LRUCache

from sgica.runs import link
from sgica.sweeps.outcome import Outcome
from sgica.sweeps.ready_made import READY_MADE
from sgica.sweeps.runner import report_sweep
from sgica.sweeps.sweep import Sweep
from sgica.ui.background import jobs
from sgica.ui.background.waiting import visitor

MOST_RUNS = 600
MOST_CELLS = 10**8  # r · max(r, s), summed over the runs
MOST_NUMBERS_DRAWN = 2 * 10**9  # n · (r + s), summed over the runs that draw real samples
SWEEPS_KEPT = 200
PATIENCE = 6.0  # seconds after its last visitor has gone, a sweep pauses
OPENING = next(iter(READY_MADE.values())).spelling.sweep()

_outcomes: LRUCache[Sweep, dict[int, Outcome]] = LRUCache(SWEEPS_KEPT)
_lock = threading.Lock()


def too_large(sweep: Sweep) -> str | None:
    """Why the app will not run this sweep, if it will not."""
    if len(sweep) > MOST_RUNS:
        return f"it has {len(sweep):,} runs, and the app makes at most {MOST_RUNS}"
    runs = [case.scenario for case in sweep.cases]
    if any(at.r > link.R.high or at.s > link.S.high for at in runs):
        return f"the app takes r up to {link.R.high:,} and s up to {link.S.high:,}"
    if (cells := sum(at.r * max(at.r, at.s) for at in runs)) > MOST_CELLS:
        return f"its matrices have {cells:,} entries in all, and the app takes {MOST_CELLS:,}"
    sampled = (at for at in runs if at.sources != "gaussian" and at.n < float("inf"))
    if (drawn := sum(at.n * (at.r + at.s) for at in sampled)) > MOST_NUMBERS_DRAWN:
        return f"it draws {drawn:,} random numbers, and the app draws {MOST_NUMBERS_DRAWN:,}"
    return None


def outcomes_of(sweep: Sweep) -> list[Outcome]:
    with _lock:
        return list(_outcomes.get(sweep, {}).values())


def start(sweep: Sweep) -> None:
    stop()
    st.session_state["sweeping"] = sweep
    st.session_state["sweep_pace"] = None


def stop() -> None:
    """What is done is kept. The work itself goes on only if another visitor wants it."""
    st.session_state["sweeping"] = None
    if job := st.session_state.pop("sweep_job", None):
        job.leave(visitor())


def is_running(sweep: Sweep) -> bool:
    return bool(st.session_state.get("sweeping") == sweep)


def keep_going(sweep: Sweep) -> str | None:
    """Ask for the rest of the sweep, and say how it stands. None means that it has ended."""
    done = {outcome.run for outcome in outcomes_of(sweep)}
    last = st.session_state.get("sweep_job")
    if last and last.error and not isinstance(last.error, jobs.Abandoned):
        st.session_state["sweep_error"] = f"The sweep stopped: {last.error}. Its runs are kept."
    if len(done) == len(sweep) or "sweep_error" in st.session_state:
        stop()
        return None
    job = st.session_state["sweep_job"] = _watch(sweep, done)
    if job.began is None:
        return "Waiting for an earlier sweep to finish…"
    pace = st.session_state["sweep_pace"] = st.session_state["sweep_pace"] or (
        time.monotonic(),
        len(done),
    )
    progress = f"{len(done):,} of {len(sweep):,} runs"
    if len(done) == pace[1]:
        return progress
    left = (time.monotonic() - pace[0]) / (len(done) - pace[1]) * (len(sweep) - len(done))
    return f"{progress}, about {left:.0f} s left"


def _watch(sweep: Sweep, done: Collection[int]) -> jobs.Job:
    def keep(outcome: Outcome) -> None:
        with _lock:
            _outcomes.setdefault(sweep, {})[outcome.run] = outcome

    # The opening sweep is small, and must not queue behind a long one.
    lane = None if sweep == OPENING else "sweeps"
    work = partial(report_sweep, sweep, done)
    return jobs.watch(sweep, work, visitor(), lane=lane, patience=PATIENCE, on_report=keep)
