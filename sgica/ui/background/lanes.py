"""Queues of work, each with worker processes that take neither the server's GIL nor its turn."""

import os
import sys
import threading
import time
from collections.abc import Callable
from concurrent.futures import CancelledError, ThreadPoolExecutor, wait
from typing import Any

from joblib.externals import loky

CHECK_EVERY = 0.25  # seconds
IDLE_SECONDS = 300  # after which a worker gives its memory back


class Lane:
    """Work waits in a pool of threads, because what loky has been given cannot be taken back."""

    def __init__(self, niceness: int, workers: int = 1) -> None:
        self.queue = ThreadPoolExecutor(workers)
        self._niceness = niceness
        self._own = threading.local()

    def run_in_worker(self, work: Callable[[], Any], wanted: Callable[[], bool]) -> Any:
        """Call this through `queue`. The worker is ended as soon as its work is not `wanted`."""
        try:
            future = self._submit(work)
            while not wait([future], CHECK_EVERY).done:
                if not wanted():
                    self._end_worker()
                    raise CancelledError
            return future.result()
        except loky.BrokenProcessPool as error:
            hint = ", as happens when memory runs out" if "SIGKILL" in str(error) else ""
            raise ValueError(f"its worker process was killed{hint}") from error
        except MemoryError:
            raise ValueError("there is not enough memory") from None

    def _submit(self, work: Callable[[], Any]) -> Any:
        if hasattr(self._own, "worker"):
            try:
                return self._own.worker.submit(work)
            except loky.BrokenProcessPool:  # it died before this work came
                self._end_worker()
        # Else Python would import a random.py in the start folder in place of its own.
        os.environ["PYTHONSAFEPATH"] = "1"
        self._own.worker = loky.ProcessPoolExecutor(
            1,
            timeout=IDLE_SECONDS,
            initializer=_settle_in,
            initargs=(self._niceness, os.getpid()),
            env=dict.fromkeys(("OMP_NUM_THREADS", "OPENBLAS_NUM_THREADS", "MKL_NUM_THREADS"), "1"),
        )
        return self._own.worker.submit(work)

    def _end_worker(self) -> None:
        self._own.worker.shutdown(kill_workers=True)
        del self._own.worker


def _settle_in(niceness: int, server: int) -> None:
    def leave_with_the_server() -> None:
        while os.getppid() == server:
            time.sleep(CHECK_EVERY)
        os._exit(1)

    if sys.platform != "win32":
        os.nice(niceness)
        threading.Thread(target=leave_with_the_server, daemon=True).start()


RUNS = Lane(2, workers=2)  # a page is waiting for it
LARGE = Lane(10)  # likewise, but it takes seconds and much memory
SOON = Lane(12)  # a page is drawn, and fills this in
SLOW = Lane(15)  # it was asked for with a button: a sweep, a slow peer, a long explanation
AHEAD = Lane(19)  # nobody has asked for it yet
