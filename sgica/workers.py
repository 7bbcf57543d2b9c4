"""Worker processes: started safely, ended at any moment, and never left behind.

The pools of loky and of `concurrent.futures` can neither end one piece of work nor cap it, and
they copy each message whole, which for an upload or a large run is hundreds of megabytes. Here
work, and an answer's large arrays, are pickled straight into a pipe.
"""

import os
import pickle
import signal
import subprocess
import sys
import threading
import time
import traceback
from collections.abc import Callable, Iterator
from contextlib import contextmanager, suppress
from pathlib import Path
from typing import IO, Any, NamedTuple

import psutil

from sgica.allocator import keep_one_small_heap, release_freed_memory
from sgica.caches import size_of
from sgica.memory import free_in_container, free_on_machine

# A worker checks that its parent is alive at intervals of this many seconds.
WATCH_EVERY = 0.25
# The parent measures capped work at intervals of this many seconds.
MEASURE_EVERY = 0.03
# A worker that holds more than this after a job is ended. Only that is sure to free its memory.
MAX_KEPT_BYTES = 400 * 10**6
# An array larger than this is sent apart from the rest of an answer.
LARGE_ARRAY_BYTES = 10**7
# Capped work may take at most this share of the free memory.
FREE_SHARE = 0.75
LONGEST_MESSAGE = 4000  # characters of an error

_ONE_THREAD = dict.fromkeys(("OMP_NUM_THREADS", "OPENBLAS_NUM_THREADS", "MKL_NUM_THREADS"), "1")
# Ctrl-C reaches every process, and only the parent acts on it.
_START = (
    "import signal, sys; signal.signal(signal.SIGINT, signal.SIG_IGN); sys.path[:] = sys.argv[2:]; "
    "from sgica.workers import serve; serve(int(sys.argv[1]))"
)


class Caps(NamedTuple):
    """What one piece of work may take. Its memory is also held to most of what is free."""

    seconds: float  # of processor time
    memory: float = float("inf")  # bytes, of the whole worker
    answer: float = float("inf")  # bytes, of what comes back


class Answer(NamedTuple):
    value: Any
    size: int  # in bytes


class WorkerDied(ValueError):
    """It crashed, or was ended from outside."""


class WorkerCrashed(WorkerDied):
    """It died of its own work, as by a segmentation fault."""


class PastCap(ValueError):
    """Its work took more than its `Caps` allow."""


class Worker:
    """A process with one BLAS thread. One thread at a time may give it work, and any may end it."""

    def __init__(self) -> None:
        # Without -P, Python would import a random.py in the start folder in place of its own.
        command = [sys.executable, "-P", "-c", _START, str(os.getpid()), *map(str, sys.path)]
        self._child = subprocess.Popen(
            command, stdin=subprocess.PIPE, stdout=subprocess.PIPE, env=os.environ | _ONE_THREAD
        )
        self._process: psutil.Process | None = None  # once it has started
        self._past_cap: PastCap | None = None

    def run(self, work: Callable[[], Any], caps: Caps | None = None) -> Answer:
        """Return what `work` returns, and raise what it raises. Both are pickled."""
        requests, answers = self._child.stdin, self._child.stdout
        assert requests and answers
        try:
            if requests.closed:
                raise EOFError
            if self._process is None:
                # The worker first sends its own id, since on Windows the child may be a launcher.
                self._process = psutil.Process(pickle.load(answers))
            with self._capped(self._process, caps):
                _send(requests, (work, caps))
                arrays = [pickle.load(answers) for _ in range(pickle.load(answers))]
                outcome: Answer | Exception = pickle.load(answers, buffers=arrays)
        except (EOFError, OSError, pickle.UnpicklingError, psutil.Error):
            # Give it a moment to exit by itself, so that its exit code shows the cause.
            with suppress(subprocess.TimeoutExpired):
                self._child.wait(1)
            self.close()
            raise self._past_cap or _error_of_death(self._child.returncode) from None
        except BaseException:  # such as Ctrl-C, or work that cannot be pickled
            self.close()
            raise
        if isinstance(outcome, Exception):
            raise outcome
        return outcome

    def can_go_on(self, most_bytes: int = MAX_KEPT_BYTES) -> bool:
        """Whether it is alive, and small enough to be worth keeping."""
        if self._child.poll() is not None:
            return False
        try:
            return self._process is None or self._process.memory_info().rss < most_bytes
        except psutil.Error:
            return False

    def kill(self) -> None:
        """End it at once. A thread that is in `run` then gets `WorkerDied`."""
        if self._process:
            with suppress(psutil.Error):
                self._process.kill()
        self._child.kill()

    def close(self) -> None:
        """End it, and wait until it is gone. No other thread may be in `run`."""
        self.kill()
        self._child.wait()
        for pipe in filter(None, (self._child.stdin, self._child.stdout)):
            with suppress(OSError):
                pipe.close()

    @contextmanager
    def _capped(self, process: psutil.Process, caps: Caps | None) -> Iterator[None]:
        """End the worker if it passes its caps during the `with` block.

        It is measured from outside, since that works on every system and whatever the work does.
        """
        if caps is None:
            yield
            return
        finished = threading.Event()
        before = _seconds_of(process)

        def measure() -> None:
            with suppress(psutil.Error):
                while not finished.wait(MEASURE_EVERY):
                    if problem := _exceeded_cap(caps, _seconds_of(process) - before, process):
                        self._past_cap = PastCap(problem)
                        self.kill()
                        return

        threading.Thread(target=measure, daemon=True).start()
        try:
            yield
        finally:
            finished.set()


def _seconds_of(process: psutil.Process) -> float:
    times = process.cpu_times()
    return float(times.user + times.system)


def _exceeded_cap(caps: Caps, seconds: float, process: psutil.Process) -> str | None:
    """Which cap the worker has passed, as part of a message, or None."""
    if seconds > caps.seconds:
        return f"it takes more than {caps.seconds:g} s of processor time"
    taken = process.memory_info().rss
    # A machine that is short of memory can swap, but a container past its limit is ended.
    on_machine = max(FREE_SHARE * (taken + free_on_machine()), MAX_KEPT_BYTES)
    in_container = FREE_SHARE * (taken + free_in_container())
    allowed = min(caps.memory, on_machine, in_container)
    return f"it takes more than {allowed / 1e6:,.0f} MB of memory" if taken > allowed else None


def _error_of_death(code: int) -> WorkerDied:
    if sys.platform != "win32" and code == -signal.SIGKILL:
        return WorkerDied("its worker process was killed, as happens when memory runs out")
    return WorkerCrashed("its worker process crashed")


def _send(pipe: IO[bytes], message: object) -> None:
    pickle.dump(message, pipe, protocol=5)
    pipe.flush()


def serve(parent: int) -> None:
    """The worker's side: answer requests until the parent closes the pipe, or dies."""
    keep_one_small_heap()
    answers = os.fdopen(os.dup(1), "wb")
    # Answers now have their own handle, so that nothing a library prints can get among them.
    os.dup2(os.open(os.devnull, os.O_WRONLY), 1)
    # If memory runs out, Linux should end this process and not the server.
    with suppress(OSError):
        Path("/proc/self/oom_score_adj").write_text("1000")
    threading.Thread(target=_exit_with_parent, args=(parent,), daemon=True).start()
    with suppress(EOFError, OSError, pickle.UnpicklingError):
        _send(answers, os.getpid())
        while True:
            _answer(answers, _outcome(*pickle.load(sys.stdin.buffer)))
    os._exit(0)


def _answer(pipe: IO[bytes], outcome: Answer | Exception) -> None:
    """Send the outcome to the parent.

    Large arrays go first. Each is freed once it is sent, so that both processes never hold them
    all.
    """
    arrays: list[pickle.PickleBuffer] = []

    def stays_inside(array: pickle.PickleBuffer) -> bool:
        if array.raw().nbytes <= LARGE_ARRAY_BYTES:
            return True
        arrays.append(array)
        return False

    rest = pickle.dumps(outcome, protocol=5, buffer_callback=stays_inside)
    del outcome
    if arrays:
        release_freed_memory()
    _send(pipe, len(arrays))
    while arrays:
        _send(pipe, arrays.pop(0))
    pipe.write(rest)
    pipe.flush()


def _outcome(work: Callable[[], Any], caps: Caps | None) -> Answer | Exception:
    try:
        value = work()
    except MemoryError:
        return ValueError("there is not enough memory")
    except Exception as error:
        message = str(error)
        if len(message) > LONGEST_MESSAGE:
            # An error may quote a whole file.
            error.args = (f"{message[:LONGEST_MESSAGE]}…",)
        error.add_note(f"In the worker:\n{''.join(traceback.format_tb(error.__traceback__))}")
        try:
            copy: Exception = pickle.loads(pickle.dumps(error))
        except Exception:
            # Some libraries' errors cannot be pickled.
            return RuntimeError(f"{error!r}\n{error.__notes__[-1]}")
        return copy
    size = size_of(value)
    if caps and size > caps.answer:
        return PastCap(f"what it holds takes more than {caps.answer / 1e6:,.0f} MB of memory")
    if size > MAX_KEPT_BYTES / 4:
        # Pickling is about to copy much of the value, so make room first.
        release_freed_memory()
    return Answer(value, size)


def _exit_with_parent(parent: int) -> None:
    with suppress(psutil.NoSuchProcess):
        process = psutil.Process(parent)
        while process.is_running() and process.status() != psutil.STATUS_ZOMBIE:
            time.sleep(WATCH_EVERY)
    os._exit(1)
