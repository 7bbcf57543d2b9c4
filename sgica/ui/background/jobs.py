"""Background work that visitors share. It is done once, and stops when nobody waits for it."""

import threading
import time
from collections.abc import Callable, Hashable
from contextlib import nullcontext
from typing import Any

from sgica.ui.background.worker import Work, call_apart

# Work in a lane runs in a process of its own, one job at a time: memory and cores stay bounded.
LANES = {"runs": threading.Lock(), "sweeps": threading.Lock(), "peers": threading.Lock()}

_jobs: dict[Hashable, "Job"] = {}
_lock = threading.Lock()


class Abandoned(Exception):
    """Nobody is waiting any more."""


class Job:
    def __init__(self) -> None:
        self.latest: Any = None  # the last report
        self.began: float | None = None  # None while it waits for its lane
        self.result: Any = None
        self.error: Exception | None = None
        self.done = threading.Event()
        self.wanted_until: dict[str, float] = {}  # by visitor

    def leave(self, visitor: str) -> None:
        with _lock:
            self.wanted_until.pop(visitor, None)


def watch(
    key: Hashable,
    work: Work,
    visitor: str,
    *,
    lane: str | None,
    patience: float,
    on_report: Callable[[Any], None] = lambda _: None,
    on_result: Callable[[Any], None] = lambda _: None,
) -> Job:
    """Start the job with this key, or join it. Call again within `patience` seconds."""
    with _lock:
        if fresh := key not in _jobs:
            _jobs[key] = Job()
        job = _jobs[key]
        job.wanted_until[visitor] = time.monotonic() + patience

    def stop_if_unwanted() -> None:
        with _lock:
            if max(job.wanted_until.values(), default=0) < time.monotonic():
                del _jobs[key]
                raise Abandoned

    def report(value: Any) -> None:
        job.latest = value
        on_report(value)
        stop_if_unwanted()

    def carry_out() -> None:
        try:
            with LANES[lane] if lane else nullcontext():
                stop_if_unwanted()
                job.began = time.monotonic()
                job.result = call_apart(work, report, stop_if_unwanted) if lane else work(report)
            on_result(job.result)
        except Exception as error:
            job.error = error
        with _lock:
            if _jobs.get(key) is job:
                del _jobs[key]
        job.done.set()

    if fresh:
        threading.Thread(target=carry_out, daemon=True).start()
    return job
