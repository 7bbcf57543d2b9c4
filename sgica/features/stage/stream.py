"""What the stage fetches beside Streamlit's own traffic: other runs, and other thresholds."""

import asyncio
import secrets
from collections.abc import AsyncIterator
from dataclasses import replace
from functools import partial
from weakref import WeakKeyDictionary

from sgica.features.stage.holding import (
    Frame,
    Held,
    Hold,
    first_hold,
    held_run,
    own_index,
    quick_frame,
    stage_link,
    whole_frame,
)
from sgica.features.stage.prefetch import MAX_SECONDS, MakeFrame, Prefetch, for_a_while
from sgica.features.stage.slider_links import held_links, replaces_a
from sgica.features.stage.trials import Record, threshold_trials
from sgica.runs.link import Link, link_from
from sgica.runs.parameters import Number
from sgica.runs.run import TIME_BUDGET, Run
from sgica.runs.scenario import Scenario
from sgica.runs.sliders import can_prefetch
from sgica.ui.jobs import BACKGROUND, Job, is_short, queue_of, run_job
from sgica.ui.scheduler import result_of, scheduler

JOB_SECONDS = 0.1  # of processor time: so long may the next visitor's work have to wait
MAX_TASKS_A_JOB = 60
MAX_JOBS = 400  # for one link, so that a tab left open on slow runs does not hold a core for long
# In a crowd the frames come after the verdicts, and the curves come last.
FRAMES_DELAY, CURVES_DELAY = 50.0, 60.0  # seconds
# Around a larger run, large recordings are sent only for the nearest stops, or when asked for.
MOST_ROWS_UNASKED = 150

# No link names a visitor's own data, so its runs go by tokens that only that visitor is given.
_tokens: WeakKeyDictionary[Run, str] = WeakKeyDictionary()


async def prefetched(plan: Prefetch) -> AsyncIterator[str | Record]:
    """The records of a plan, as a worker finishes them."""
    for _ in range(MAX_JOBS):
        if not (tasks := plan.next_tasks(MAX_TASKS_A_JOB)):
            return
        if not (outcomes := scheduler.caches[BACKGROUND].among(tasks)):
            work = partial(for_a_while, tasks, JOB_SECONDS)
            delay = CURVES_DELAY if tasks[0].kind == "trial" else FRAMES_DELAY
            # Whoever needs the same task next joins this job.
            job = Job(tasks[0], work, BACKGROUND, short=True, delay=delay, batch=True)
            outcomes = await result_of(job)
        for record in plan.take(outcomes):
            yield record


async def recordings(query: dict[str, str]) -> AsyncIterator[str | Record]:
    """Those along the sliders, or with `only` just the link's own.

    Unless the query asks for `whole` runs, they end with the held attempt, and a link that holds no
    pair gets its first one held along the sliders.
    """
    link = stage_link(link_from(query.get("link", "")))
    scenario, new_hold = link.scenario, link.view.hold
    if "only" in query:
        frame = await result_of(_frame_job(quick_frame, link))
        yield {"frame": frame}
        if "whole" in query and not frame["whole"]:
            yield {"frame": await result_of(_frame_job(whole_frame, link))}
        return
    if not can_prefetch(scenario):
        return
    if "whole" not in query:
        link = link.with_values(hold=link.view.hold or await _first_hold(scenario))
        new_hold = link.view.hold
        if replaces_a(scenario):
            new_hold = await _first_hold(replace(scenario, draw="nested", moves=()))
            yield {"newHold": link.with_values(hold=new_hold).text("hold")}
    along = {
        stop: there
        for stop, there in held_links(link, new_hold).items()
        if min(scenario.r, there["r"]) <= MOST_ROWS_UNASKED or abs(stop.away) == 1
    }
    async for record in prefetched(Prefetch(along, quick_frame, curves=False)):
        yield record


def _frame_job(make_frame: MakeFrame, link: Link) -> Job[Frame]:
    work = partial(make_frame, link, TIME_BUDGET)
    return Job((make_frame, link), work, queue_of(link.scenario), short=is_short(link.scenario))


async def _first_hold(scenario: Scenario) -> Hold:
    work = partial(first_hold, scenario, MAX_SECONDS)
    return await result_of(Job(("first pair", scenario), work, BACKGROUND, short=True))


def held_job(link: Link) -> Job[Held]:
    scenario, hold = link.scenario, link.view.hold
    work = partial(held_run, scenario, hold, TIME_BUDGET)
    return Job(("held", scenario, hold), work, queue_of(scenario), short=is_short(scenario))


async def trials(query: dict[str, str]) -> AsyncIterator[Record]:
    link = link_from(query.get("link", ""))
    run = _own_run(query["run"]) if "run" in query else await result_of(run_job(link.scenario))
    if link.view.hold and own_index(run.trace, link.view.hold) is None:
        run = (await result_of(held_job(link))).run
    last = len(run.trace.attempts) - 1
    index = int(Number(0, last, whole=True).read(query.get("attempt", "")))
    if run.method.runs_scip:
        # It needs the run, and takes less time than sending that to a worker would.
        tried = link.view.try_c, link.view.try_eps
        yield await asyncio.to_thread(threshold_trials, run, index, *tried)


def token_of(run: Run) -> str:
    return _tokens.setdefault(run, secrets.token_urlsafe())


def _own_run(token: str) -> Run:
    for run, known in list(_tokens.items()):
        if secrets.compare_digest(known.encode(), token.encode()):
            return run
    raise ValueError("the run is no longer held")
