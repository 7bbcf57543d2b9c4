"""The fits make many small BLAS calls, for which waking a second thread costs more than it gives.

On a busy machine they then wait for each other, and a run takes up to ten times as long.
"""

from collections.abc import Iterator
from contextlib import contextmanager
from functools import cache
from typing import Any


@contextmanager
def one_thread() -> Iterator[None]:
    """Hold BLAS to one thread for a while. It also serves as a decorator."""
    with _controller().limit(limits=1, user_api="blas"):
        yield


@cache
def _controller() -> Any:
    import scipy.linalg  # noqa: F401  (SciPy has its own BLAS, which is seen only once loaded)
    from threadpoolctl import ThreadpoolController

    return ThreadpoolController()
