"""Work that visitors share. It is done once, kept for all, and dropped when nobody waits for it."""

import threading
import time
from collections.abc import Callable, Hashable
from concurrent.futures import CancelledError, Future
from dataclasses import dataclass, field
from typing import Any

from cachetools import LRUCache

from sgica.ui.background.lanes import Lane

CACHE_BYTES = 150_000_000  # two or so runs at r = 2,000, or hundreds of small ones
RECORDS_KEPT = 50_000
PATIENCE = 3.0  # seconds for which a job goes on after it was last asked for


@dataclass
class Job:
    future: Future[Any] = field(default_factory=Future)
    began: float | None = None  # None while it waits in its lane
    wanted_until: float = 0.0
    private: bool = False
    brief: bool = False

    def wanted(self) -> bool:
        return time.monotonic() < self.wanted_until


# Results without `nbytes` are small records, which one large run must not push out.
_large: LRUCache[Hashable, Any] = LRUCache(CACHE_BYTES, lambda it: min(it.nbytes, CACHE_BYTES))
_records: LRUCache[Hashable, Any] = LRUCache(RECORDS_KEPT)
_jobs: dict[Hashable, Job] = {}
_lock = threading.RLock()


def known(key: Hashable) -> Any:
    with _lock:
        return _large.get(key, _records.get(key))


def keep(key: Hashable, result: Any) -> None:
    with _lock:
        (_large if hasattr(result, "nbytes") else _records)[key] = result


def ask(
    key: Hashable,
    work: Callable[[], Any],
    lane: Lane,
    *,
    private: bool = False,
    brief: bool = False,
) -> Job:
    """Start the job with this key, or join it. A `private` result is not kept.

    A `brief` job that has begun is always finished: that costs less than replacing its worker.
    """
    with _lock:
        if (result := known(key)) is not None:
            finished = Job()
            finished.future.set_result(result)
            return finished
        if key not in _jobs:
            _jobs[key] = Job(private=private, brief=brief)
            _jobs[key].future = lane.queue.submit(_carry_out, key, work, lane)
        return renewed(_jobs[key])


def renewed(job: Job) -> Job:
    job.wanted_until = time.monotonic() + PATIENCE
    return job


def _carry_out(key: Hashable, work: Callable[[], Any], lane: Lane) -> Any:
    with _lock:
        job = _jobs[key]
    try:
        if not job.wanted():
            raise CancelledError
        job.began = time.monotonic()
        result = lane.run_in_worker(work, lambda: job.brief or job.wanted())
        if not job.private:
            keep(key, result)
        return result
    finally:
        with _lock:
            del _jobs[key]
