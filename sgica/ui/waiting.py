"""How a page waits for a job: for a run, for an upload to be parsed, or for any other."""

import math
import time
from collections.abc import Callable, Hashable, Iterable, Iterator
from concurrent.futures import FIRST_COMPLETED, wait
from contextlib import suppress
from dataclasses import replace
from functools import partial
from typing import Any, TypeVar

import streamlit as st

from sgica.io import limits
from sgica.runs.run import TIME_BUDGET, Run, run_on, with_truth
from sgica.runs.scenario import Scenario
from sgica.ui import text
from sgica.ui.jobs import HEAVY, PAGES, Job, Prepare, Queue, queue_for, run_job
from sgica.ui.scheduler import PATIENCE, Ticket, scheduler
from sgica.ui.session import OwnData, session
from sgica.workers import Caps, PastCap, WorkerDied

PROGRESS_EVERY = 0.4  # seconds
HALF_FULL = 5.0  # seconds. The bar only shows time passing

_Result = TypeVar("_Result")

OWN_RUNS_KEPT = 2
SOLVING = f"Solving, with {TIME_BUDGET:.0f} s of processor time at most"


# A file's size says little of what it unpacks to. So each is first tried as a small one.
SMALL_FILE = Caps(seconds=5, memory=500 * 10**6)


def as_finished(
    jobs: Iterable[Job[Any]], draw: Callable[[Ticket], None], seconds: float = math.inf
) -> Iterator[Ticket]:
    """Yield each job's ticket when it is done, for up to `seconds`.

    Now and then `draw` is given each that is not. It should draw something, because that is where
    Streamlit ends the script of a visitor who has moved on.
    """
    ends = time.monotonic() + seconds
    with scheduler.wanting(jobs, PATIENCE) as tickets:
        while tickets and (left := ends - time.monotonic()) > 0:
            futures = [ticket.future for ticket in tickets]
            with scheduler.rerun_asleep():
                done = wait(futures, min(left, PROGRESS_EVERY), FIRST_COMPLETED).done
            yield from (ticket for ticket in tickets if ticket.future in done)
            tickets = [ticket for ticket in tickets if ticket.future not in done]
            for ticket in () if done else tickets:
                draw(ticket)


def wait_for(job: Job[_Result], doing: str, *, explained: bool = False) -> _Result:
    """One job's result, behind a progress bar. A failure ends the page, and says why.

    If the caller will have it `explained`, a failure is raised as a ValueError instead. The bar
    takes a place on the page. So if only some reruns wait, do it in a container that all of them
    make, or the browser builds everything below it anew.
    """
    slot, drawn = st.empty(), False

    def draw(ticket: Ticket) -> None:
        nonlocal drawn
        drawn = True
        if (age := ticket.age) is None:
            slot.progress(0, "Waiting for other visitors' work to finish…")
        else:
            slot.progress(age / (age + HALF_FULL), text.literal(f"{doing}: {age:.0f} s"))

    if (result := scheduler.cached(job)) is None:
        (ticket,) = as_finished([job], draw)
        if drawn:
            slot.empty()
        if isinstance(error := ticket.future.exception(), ValueError) and not explained:
            slot.error(text.literal(f"This could not be computed: {error}."))
            st.stop()
        result = ticket.future.result()
    return result  # type: ignore[no-any-return]


def run_for(scenario: Scenario, prepare: Prepare | None = None, *, pinned: bool = False) -> Run:
    return wait_for(run_job(scenario, prepare, pinned=pinned), SOLVING)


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


def parsed(key: Hashable, parse: Callable[[], _Result], most_bytes: float) -> _Result:
    """What `parse` returns, if that is within `most_bytes`. A refusal is raised as a ValueError."""

    def job(queue: Queue, caps: Caps) -> Job[_Result]:
        own_key, caps = (id(session()), key, queue), caps._replace(answer=most_bytes)
        return Job(own_key, parse, queue, private=True, caps=caps, untrusted=True)

    try:
        with suppress(PastCap):
            return wait_for(job(PAGES, SMALL_FILE), "Reading", explained=True)
        return wait_for(job(HEAVY, limits.READING), "Reading a large file", explained=True)
    except (WorkerDied, PastCap) as error:
        raise ValueError(limits.why_stopped(error)) from None
