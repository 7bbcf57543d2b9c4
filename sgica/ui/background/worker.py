"""Work in a process of its own, so that it takes neither the server's GIL nor its priority."""

import os
import pickle
import subprocess
import sys
import threading
import time
from collections.abc import Callable
from functools import partial
from typing import Any, TypeAlias

Report: TypeAlias = Callable[[Any], None]
Work: TypeAlias = Callable[[Report], Any]  # tells of its progress, and returns its result


HEARTBEAT = 0.5  # seconds


def silent(function: Callable[..., Any], *arguments: Any) -> Work:
    """Work that has no progress to tell of."""
    return partial(_call_silently, function, arguments)


def _call_silently(function: Callable[..., Any], arguments: tuple[Any, ...], _: Report) -> Any:
    return function(*arguments)


def call_apart(work: Work, report: Report, check: Callable[[], None]) -> Any:
    """Like `work(report)`. `check` is called twice a second: if it raises, the process is ended."""
    environment = os.environ | {"PYTHONPATH": os.pathsep.join(sys.path), "OMP_NUM_THREADS": "1"}
    command, pipe = [sys.executable, "-m", __name__], subprocess.PIPE
    with subprocess.Popen(command, stdin=pipe, stdout=pipe, env=environment) as process:
        assert process.stdin is not None and process.stdout is not None
        try:
            pickle.dump(work, process.stdin)
            process.stdin.close()
            while True:
                kind, value = pickle.load(process.stdout)
                if kind == "error":
                    raise value
                if kind == "result":
                    return value
                if kind == "report":
                    report(value)
                check()
        except (EOFError, pickle.UnpicklingError, BrokenPipeError):
            raise ValueError("the computation ended early, probably for lack of memory") from None
        finally:
            process.kill()


def _serve_one_call() -> None:
    if sys.platform != "win32":
        os.nice(10)
    channel, sys.stdout = sys.stdout.buffer, sys.stderr

    one_at_a_time = threading.Lock()

    def send(kind: str, value: Any) -> None:
        with one_at_a_time:
            try:
                pickle.dump((kind, value), channel, protocol=5)
                channel.flush()
            except OSError:
                os._exit(1)  # the server has gone

    def beat() -> None:
        while True:
            time.sleep(HEARTBEAT)
            send("alive", None)

    threading.Thread(target=beat, daemon=True).start()
    try:
        send("result", pickle.load(sys.stdin.buffer)(lambda value: send("report", value)))
    except Exception as error:
        send("error", error)


if __name__ == "__main__":
    _serve_one_call()
