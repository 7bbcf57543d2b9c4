"""Runs that tell of their progress now and then, to whoever waits for them."""

import time
from collections.abc import Callable
from typing import NamedTuple

from sgica.events import ColumnWithdrawn, Deflated, Event, Listener, RunStarted
from sgica.runs.run import Run

REPORT_EVERY = 0.25  # seconds


class Progress(NamedTuple):
    columns: int
    nonzeros: int
    nonzeros_at_start: int
    seconds: float


def run_reporting(run: Callable[[Listener], Run], report: Callable[[Progress], None]) -> Run:
    began = reported = time.monotonic()
    columns = nonzeros = at_start = 0

    def listen(event: Event) -> None:
        nonlocal began, reported, columns, nonzeros, at_start
        now = time.monotonic()
        if isinstance(event, RunStarted):
            began, at_start = now, event.nonzeros
        nonzeros = getattr(event, "nonzeros", nonzeros)
        columns += isinstance(event, Deflated) - isinstance(event, ColumnWithdrawn)
        if now - reported > REPORT_EVERY:
            reported = now
            report(Progress(columns, nonzeros, at_start, now - began))

    return run(listen)
