"""Queues of work, each with worker processes that take neither the server's GIL nor its turn."""

import threading
from collections.abc import Callable
from concurrent.futures import CancelledError, ThreadPoolExecutor, wait
from typing import Any

from joblib.externals import loky

from sgica.workers import failures_named, process_pool

CHECK_EVERY = 0.25  # seconds


class Lane:
    """Work waits in a pool of threads, because what loky has been given cannot be taken back."""

    def __init__(self, niceness: int, workers: int = 1) -> None:
        self.queue = ThreadPoolExecutor(workers)
        self._niceness = niceness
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
        self._own.worker = process_pool(1, self._niceness)
        return self._own.worker.submit(work)

    def _end_worker(self) -> None:
        self._own.worker.shutdown(kill_workers=True)
        del self._own.worker


RUNS = Lane(2, workers=2)  # a page is waiting for it
LARGE = Lane(10)  # likewise, but it takes seconds and much memory
SOON = Lane(12)  # a page is drawn, and fills this in
SLOW = Lane(15)  # it was asked for with a button: a sweep, a long explanation
PEERS = Lane(15, workers=2)  # another library's method, which can only be stopped by force
AHEAD = Lane(19)  # nobody has asked for it yet
