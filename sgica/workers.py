"""Worker processes, for the app and for sweeps: started safely, and never left behind."""

import os
import signal
import sys
import threading
import time
from collections.abc import Iterator
from contextlib import contextmanager, suppress
from typing import Any

from joblib.externals import loky

WATCH_EVERY = 0.25  # seconds
IDLE_SECONDS = 300  # after which a worker gives its memory back
SPARE_TIME = 12  # the niceness from which a worker gets only the time that others leave


def process_pool(workers: int, niceness: int = 0, idle: float = IDLE_SECONDS) -> Any:
    """A loky executor whose workers have one BLAS thread each."""
    # Else Python would import a random.py in the start folder in place of its own.
    os.environ["PYTHONSAFEPATH"] = "1"
    return loky.ProcessPoolExecutor(
        workers,
        timeout=idle,
        initializer=_settle_in,
        initargs=(niceness, os.getpid()),
        env=dict.fromkeys(("OMP_NUM_THREADS", "OPENBLAS_NUM_THREADS", "MKL_NUM_THREADS"), "1"),
    )


@contextmanager
def failures_named() -> Iterator[None]:
    """Turn a worker's death, or a lack of memory, into a ValueError that says so."""
    try:
        yield
    except loky.BrokenProcessPool as error:
        hint = ", as happens when memory runs out" if "SIGKILL" in str(error) else ""
        raise ValueError(f"its worker process was killed{hint}") from error
    except MemoryError:
        raise ValueError("there is not enough memory") from None


def _settle_in(niceness: int, parent: int) -> None:
    def leave_with_the_parent() -> None:
        while os.getppid() == parent:
            time.sleep(WATCH_EVERY)
        os._exit(1)

    signal.signal(signal.SIGINT, signal.SIG_IGN)  # Ctrl-C reaches all, and the parent acts on it
    if sys.platform != "win32":
        os.nice(niceness)
        if niceness >= SPARE_TIME and sys.platform == "linux":
            # However nice, it would finish its slice while the server's threads wait for the GIL.
            with suppress(OSError):  # a sandbox may forbid it
                os.sched_setscheduler(0, os.SCHED_IDLE, os.sched_param(0))
        threading.Thread(target=leave_with_the_parent, daemon=True).start()
