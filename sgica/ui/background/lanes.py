"""Queues of work, each with worker processes that take neither the server's GIL nor its turn."""

import threading
from collections.abc import Callable
from concurrent.futures import CancelledError, ThreadPoolExecutor, wait
from functools import partial
from typing import Any

from joblib.externals import loky

from sgica.workers import IDLE_SECONDS, failures_named, process_pool

CHECK_EVERY = 0.25  # seconds


class Lane:
    """Work waits in a pool of threads, because what loky has been given cannot be taken back."""

    def __init__(self, niceness: int, workers: int = 1, idle: float = IDLE_SECONDS) -> None:
        self.queue = ThreadPoolExecutor(workers)
        self._start_worker = partial(process_pool, 1, niceness, idle)
        self._own = threading.local()

    def run_in_worker(self, work: Callable[[], Any], wanted: Callable[[], bool]) -> Any:
        """Call this through `queue`. The worker is ended as soon as its work is not `wanted`."""
        with failures_named():
            future = self._submit(work)
            while not wait([future], CHECK_EVERY).done:
                if not wanted():
                    self._end_worker()
                    raise CancelledError
            return future.result()

    def _submit(self, work: Callable[[], Any]) -> Any:
        if hasattr(self._own, "worker"):
            try:
                return self._own.worker.submit(work)
            except loky.BrokenProcessPool:  # it died before this work came
                self._end_worker()
        self._own.worker = self._start_worker()
        return self._own.worker.submit(work)

    def _end_worker(self) -> None:
        self._own.worker.shutdown(kill_workers=True)
        del self._own.worker


QUICK = Lane(2, workers=2)  # a page is waiting for it, and it takes a fraction of a second
RUNS = Lane(4, workers=2)  # likewise, but it may take seconds
LARGE = Lane(10)  # likewise, and much memory too
SOON = Lane(12)  # a page is drawn, and fills this in
SLOW = Lane(15)  # it was asked for with a button: a sweep, a long explanation
PEERS = Lane(15, workers=2, idle=15)  # scikit-learn: it is large, and only force stops it
AHEAD = Lane(19)  # nobody has asked for it yet
