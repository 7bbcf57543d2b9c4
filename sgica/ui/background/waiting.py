"""Waiting for a job: on a page with a progress bar, or in a request."""

import asyncio
import time
from collections.abc import Callable, Hashable
from concurrent.futures import CancelledError, wait
from contextlib import suppress
from typing import Any, TypeVar

import streamlit as st

from sgica.ui.background import jobs
from sgica.ui.background.lanes import Lane

PROGRESS_EVERY = 0.4  # seconds

_Result = TypeVar("_Result")


def wait_for(
    key: Hashable,
    work: Callable[[], _Result],
    lane: Lane,
    doing: str,
    *,
    seconds: float = 5.0,
    private: bool = False,
) -> _Result:
    """The result of `work`. The bar only shows time passing, and is half full after `seconds`."""
    slot = st.empty()
    while True:
        job = jobs.ask(key, work, lane, private=private)
        while not wait([jobs.renewed(job).future], PROGRESS_EVERY).done:
            # Drawing is also where Streamlit ends this wait, if the visitor has moved on.
            if job.began is None:
                slot.progress(0, "Waiting for other visitors' work to finish…")
            else:
                age = time.monotonic() - job.began
                slot.progress(age / (age + seconds), f"{doing}: {age:.0f} s")
        if isinstance(error := job.future.exception(), ValueError):
            slot.error(f"This could not be computed: {error}.")
            st.stop()
        if not isinstance(error, CancelledError):
            if job.began is not None:
                slot.empty()
            result: _Result = job.future.result()
            return result


async def result_of(
    key: Hashable,
    work: Callable[[], _Result],
    lane: Lane,
    *,
    private: bool = False,
    brief: bool = False,
) -> _Result:
    """Like `wait_for`. When the browser hangs up, Starlette cancels this, and the job lapses."""
    while True:
        job = jobs.ask(key, work, lane, private=private, brief=brief)
        if not job.future.done():
            finished = _event_for(job)
            while not finished.is_set():
                jobs.renewed(job)
                with suppress(TimeoutError):
                    await asyncio.wait_for(finished.wait(), 1)
        if not isinstance(job.future.exception(), CancelledError):
            result: _Result = job.future.result()
            return result


def _event_for(job: jobs.Job) -> asyncio.Event:
    """Not `asyncio.wrap_future`, whose cancelling would cancel the job for all who share it."""
    event, loop = asyncio.Event(), asyncio.get_running_loop()

    def tell(_: Any) -> None:
        if not loop.is_closed():
            loop.call_soon_threadsafe(event.set)

    job.future.add_done_callback(tell)
    return event
