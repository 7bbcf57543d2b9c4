"""Keeping BLAS to one thread.

The fits make many small calls, for which waking a second thread costs more than it gives. On a busy
machine the threads wait for each other, and a run takes up to ten times as long.
"""

import threading
from collections.abc import Iterator
from contextlib import ExitStack, contextmanager
from functools import cache
from typing import Any

_lock = threading.Lock()


@contextmanager
def one_thread() -> Iterator[None]:
    """Hold BLAS to one thread for a while. It also serves as a decorator.

    The setting may be the whole process's. So a caller that finds it at one leaves it alone: it
    would otherwise "restore" another thread's limit, after that thread had lifted it.
    """
    with ExitStack() as limit:
        with _lock:
            blas = _controller().select(user_api="blas")
            if any(library["num_threads"] != 1 for library in blas.info()):
                limit.enter_context(blas.limit(limits=1))
        yield


@cache
def _controller() -> Any:
    import scipy.linalg  # noqa: F401  (SciPy has its own BLAS, which is seen only once loaded)
    from threadpoolctl import ThreadpoolController

    return ThreadpoolController()
