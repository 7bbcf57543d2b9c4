"""Results that take a while: kept for all visitors within a budget, and awaited with progress."""

import threading
import time
import uuid
from collections.abc import Callable, Hashable
from typing import Any

import streamlit as st
from cachetools import LRUCache

from sgica.ui.background import jobs
from sgica.ui.background.worker import Work

CACHE_BYTES = 400_000_000  # three or so runs at r = 2,000, or thousands of small ones
PROGRESS_EVERY = 0.3  # seconds
PATIENCE = 3.0  # seconds after its last visitor has moved on, a job stops

_cache: LRUCache[Hashable, Any] = LRUCache(CACHE_BYTES, lambda kept: min(kept.nbytes, CACHE_BYTES))
_lock = threading.Lock()


def visitor() -> str:
    return str(st.session_state.setdefault("visitor", uuid.uuid4().hex))


def known(key: Hashable) -> Any:
    with _lock:
        return _cache.get(key)


def wait_for(
    key: Hashable,
    work: Work,
    describe: Callable[[Any, float], tuple[float, str]],
    *,
    lane: str | None,
    private: bool = False,
) -> Any:
    """The result of `work`. `describe` turns its last report and its age into a progress bar."""

    def keep(result: Any) -> None:
        if not private:
            with _lock:
                _cache[key] = result

    slot, me = st.empty(), visitor()
    name = (me, key) if private else key
    while (result := known(name)) is None:
        job = jobs.watch(name, work, me, lane=lane, patience=PATIENCE, on_result=keep)
        while not job.done.wait(PROGRESS_EVERY):
            job.wanted_until[me] = time.monotonic() + PATIENCE
            # Drawing is also where Streamlit ends this wait, if the visitor has moved on.
            if job.began is None:
                slot.progress(0, "Waiting for another large computation to finish…")
            else:
                share, text = describe(job.latest, time.monotonic() - job.began)
                slot.progress(min(max(share, 0), 1.0), text)
        if isinstance(job.error, ValueError | MemoryError):
            slot.error(f"This could not be computed: {job.error}.")
            st.stop()
        if job.error is None:
            result = job.result
            break
        if not isinstance(job.error, jobs.Abandoned):
            raise job.error
    slot.empty()
    return result
