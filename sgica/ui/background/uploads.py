"""Parsing what a visitor uploaded. The server itself never looks inside a file."""

from collections.abc import Callable, Hashable
from contextlib import suppress
from typing import TypeVar

from sgica.io import limits
from sgica.ui.jobs import HEAVY, PAGES, Job, Queue
from sgica.ui.session import session
from sgica.ui.waiting import wait_for
from sgica.workers import Caps, PastCap, WorkerDied

# A file's size says little of what it unpacks to. So each is first tried as a small one.
SMALL_FILE = Caps(seconds=5, memory=500 * 10**6)

_Result = TypeVar("_Result")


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
