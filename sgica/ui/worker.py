"""Work in a process of its own, so that it takes neither the server's GIL nor its priority."""

import os
import pickle
import subprocess
import sys
from collections.abc import Callable
from typing import Any, TypeAlias

Report: TypeAlias = Callable[[Any], None]
Work: TypeAlias = Callable[[Report], Any]  # tells of its progress, and returns its result


def call_apart(work: Work, report: Report) -> Any:
    """Like `work(report)`. If `report` raises, the process is ended."""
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
                report(value)
        except (EOFError, pickle.UnpicklingError, BrokenPipeError):
            raise ValueError("the computation ended early, probably for lack of memory") from None
        finally:
            process.kill()


def _serve_one_call() -> None:
    if sys.platform != "win32":
        os.nice(10)
    channel, sys.stdout = sys.stdout.buffer, sys.stderr

    def send(kind: str, value: Any) -> None:
        pickle.dump((kind, value), channel, protocol=5)
        channel.flush()

    try:
        send("result", pickle.load(sys.stdin.buffer)(lambda value: send("report", value)))
    except BrokenPipeError:
        pass  # the server has gone
    except Exception as error:
        send("error", error)


if __name__ == "__main__":
    _serve_one_call()
