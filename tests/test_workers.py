"""Worker processes that fail, take too much, or lose their parent."""

import os
import signal
import subprocess
import sys
from contextlib import closing
from functools import partial

import numpy as np
import pytest

from sgica.io import ReadError
from sgica.workers import Caps, PastCap, Worker, WorkerDied


def refuse():
    print("what a library prints is no answer")
    raise ReadError("Name the codes.", "missing", ("99",))


def test_an_error_comes_back_whole_and_the_worker_goes_on():
    with closing(Worker()) as worker:
        with pytest.raises(ReadError, match="Name the codes") as refused:
            worker.run(refuse)
        assert (refused.value.option, refused.value.values) == ("missing", ("99",))
        with pytest.raises(ValueError, match="not enough memory"):
            worker.run(partial(bytearray, 10**17))
        with pytest.raises(PastCap, match="what it holds takes more than 1 MB"):
            worker.run(partial(np.ones, 10**6), Caps(60, answer=10**6))
        matrix, size = worker.run(partial(np.eye, 100))
        assert (matrix.trace(), size // 1000, worker.can_go_on()) == (100, 80, True)


def arrays():
    large = np.arange(2e6).reshape(1000, -1)
    frozen = -large
    frozen.flags.writeable = False
    return [large, np.eye(3), (2 * large).T, frozen, large[::2], large]


def test_large_and_small_arrays_come_back_as_they_were():
    with closing(Worker()) as worker:
        for _ in range(2):
            answer = worker.run(arrays).value
            for back, sent in zip(answer, arrays(), strict=True):
                assert np.array_equal(back, sent)
                assert back.flags.writeable == sent.flags.writeable
            assert answer[0] is answer[-1]


@pytest.mark.parametrize(
    ("work", "caps", "kind", "cause"),
    [
        (partial(signal.raise_signal, signal.SIGKILL), None, WorkerDied, "when memory runs out"),
        (partial(os._exit, 3), None, WorkerDied, "crashed"),
        # These two never leave C, where no thread of the worker's own could stop them.
        (partial(sum, range(10**15)), Caps(0.1), PastCap, "more than 0.1 s of processor time"),
        (partial(list, range(10**8)), Caps(60, 2e8), PastCap, "more than 200 MB of memory"),
    ],
)
def test_a_workers_end_names_its_cause(work, caps, kind, cause):
    with closing(Worker()) as worker:
        with pytest.raises(kind, match=cause):
            worker.run(work, caps)
        assert not worker.can_go_on()


def test_a_busy_worker_ignores_the_start_folder_and_leaves_with_its_parent(tmp_path):
    (tmp_path / "random.py").write_text("raise SystemExit('the wrong random')")
    work = "import sys, time; print('at work', file=sys.stderr, flush=True); time.sleep(600)"
    script = (
        "from functools import partial; from sgica.workers import Worker\n"
        f"Worker().run(partial(exec, {work!r}))"
    )
    command = [sys.executable, "-P", "-c", script]
    with subprocess.Popen(command, cwd=tmp_path, text=True, stderr=subprocess.PIPE) as parent:
        assert parent.stderr.readline() == "at work\n"
        parent.kill()
        # The pipe closes only when every process that inherited it has gone.
        assert parent.communicate(timeout=30)[1] == ""
