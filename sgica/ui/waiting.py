"""Waiting for jobs: `as_finished` on a page, and `result_of` in a stream."""

import asyncio
import math
import time
from collections.abc import Callable, Iterable, Iterator
from concurrent.futures import FIRST_COMPLETED, wait
from typing import Any, TypeVar

import streamlit as st

from sgica.ui import text
from sgica.ui.jobs import Job
from sgica.ui.scheduler import PATIENCE, Ticket, scheduler

PROGRESS_EVERY = 0.4  # seconds
HALF_FULL = 5.0  # seconds. The bar only shows time passing

_Result = TypeVar("_Result")


def as_finished(
    jobs: Iterable[Job[Any]], draw: Callable[[Ticket], None], seconds: float = math.inf
) -> Iterator[Ticket]:
    """Yield each job's ticket when it is done, for up to `seconds`.

    Now and then `draw` is given each that is not. It should draw something, because that is where
    Streamlit ends the script of a visitor who has moved on.
    """
    ends = time.monotonic() + seconds
    with scheduler.wanting(jobs, PATIENCE) as tickets:
        while tickets and (left := ends - time.monotonic()) > 0:
            futures = [ticket.future for ticket in tickets]
            with scheduler.rerun_asleep():
                done = wait(futures, min(left, PROGRESS_EVERY), FIRST_COMPLETED).done
            yield from (ticket for ticket in tickets if ticket.future in done)
            tickets = [ticket for ticket in tickets if ticket.future not in done]
            for ticket in () if done else tickets:
                draw(ticket)


def wait_for(job: Job[_Result], doing: str, *, explained: bool = False) -> _Result:
    """One job's result, behind a progress bar. A failure ends the page, and says why.

    If the caller will have it `explained`, a failure is raised as a ValueError instead.
    """
    slot, drawn = st.empty(), False

    def draw(ticket: Ticket) -> None:
        nonlocal drawn
        drawn = True
        if (age := ticket.age) is None:
            slot.progress(0, "Waiting for other visitors' work to finish…")
        else:
            slot.progress(age / (age + HALF_FULL), text.literal(f"{doing}: {age:.0f} s"))

    if (result := scheduler.known(job)) is None:
        (ticket,) = as_finished([job], draw)
        if drawn:
            slot.empty()
        if isinstance(error := ticket.future.exception(), ValueError) and not explained:
            slot.error(text.literal(f"This could not be computed: {error}."))
            st.stop()
        result = ticket.future.result()
    return result  # type: ignore[no-any-return]


async def result_of(job: Job[_Result]) -> _Result:
    """When the browser hangs up, Starlette cancels this, and the job leaves its queue at once."""
    finished, loop = asyncio.Event(), asyncio.get_running_loop()

    def tell(_: Any) -> None:
        if not loop.is_closed():
            loop.call_soon_threadsafe(finished.set)

    with scheduler.wanting([job], patience=0) as (ticket,):
        if not ticket.future.done():
            # Not `asyncio.wrap_future`, whose cancelling would cancel the job for all who share it.
            ticket.future.add_done_callback(tell)
            await finished.wait()
    result: _Result = ticket.future.result()
    return result
