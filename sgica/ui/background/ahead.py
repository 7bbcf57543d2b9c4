"""The frames and curves along Home's sliders, sent to the browser as a worker finishes them."""

import asyncio
from collections.abc import AsyncIterator
from contextlib import nullcontext
from functools import partial
from typing import Any

from cachetools import LRUCache

from sgica.runs.link import link_from
from sgica.ui.background import lanes
from sgica.ui.background.waiting import result_of
from sgica.views.ahead import Ahead, Outcome, Task, for_a_while

CACHE_BYTES = 36_000_000  # about 6,000 frames like the opening scene's
KEY_BYTES = 500  # what an entry costs besides its frame
JOB_SECONDS = 0.1  # of processor time: so long may the next visitor's frames have to wait
MAX_TASKS_A_JOB = 60
MAX_JOBS = 400  # for one link, so that a tab left open on slow runs does not hold a core for long

# Only the server's event loop touches these.
_outcomes: LRUCache[Task, Outcome] = LRUCache(CACHE_BYTES, lambda it: KEY_BYTES + len(str(it)))
# Visitors queue here and not in the lane, so that one who moves on leaves the queue at once.
_turn = asyncio.Lock()
_turn_for_trials = asyncio.Lock()  # the queue holds one job of trials at most, so frames get ahead


async def ahead(query: dict[str, str]) -> AsyncIterator[str | dict[str, Any]]:
    plan = Ahead(link_from(query.get("link", "")))
    for _ in range(MAX_JOBS):
        for record in plan.take(_outcomes):
            yield record
        if not (tasks := plan.next_tasks(MAX_TASKS_A_JOB)):
            return
        async with _turn_for_trials if tasks[0].kind == "trial" else nullcontext():
            await _turn.acquire()
            # A job that has begun is short: finishing it costs less than replacing its worker.
            await asyncio.shield(_take_turn(tasks))


async def _take_turn(tasks: tuple[Task, ...]) -> None:
    try:
        if tasks[0] not in _outcomes:  # another visitor's turn may have done it
            tasks = tuple(task for task in tasks if task not in _outcomes)
            work = partial(for_a_while, tasks, JOB_SECONDS)
            done = await result_of(tasks, work, lanes.AHEAD, private=True)
            _outcomes.update(zip(tasks, done, strict=False))
    finally:
        _turn.release()
