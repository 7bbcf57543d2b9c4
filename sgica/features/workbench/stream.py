"""The frames and curves along Home's sliders, sent to the browser as a worker finishes them."""

from collections.abc import AsyncIterator
from functools import partial
from typing import Any

from sgica.features.workbench.prefetch import Prefetch, for_a_while
from sgica.runs.link import link_from
from sgica.ui.jobs import BACKGROUND, Job
from sgica.ui.scheduler import result_of, scheduler

JOB_SECONDS = 0.1  # of processor time: so long may the next visitor's work have to wait
MAX_TASKS_A_JOB = 60
MAX_JOBS = 400  # for one link, so that a tab left open on slow runs does not hold a core for long
# In a crowd the frames come after all but the costliest verdicts, and the curves come last.
FRAMES_DELAY, CURVES_DELAY = 30.0, 60.0  # seconds


async def prefetched_frames(query: dict[str, str]) -> AsyncIterator[str | dict[str, Any]]:
    plan = Prefetch(link_from(query.get("link", "")))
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
