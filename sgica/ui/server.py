"""What the server adds to Streamlit: its routes, a head start, and a prompt stop."""

import asyncio
import gc
import os
import signal
import threading
import time
import webbrowser
from collections.abc import AsyncIterator, Sequence
from contextlib import asynccontextmanager
from dataclasses import replace
from functools import partial
from types import FrameType
from typing import Any

import streamlit as st

from sgica.allocator import keep_one_small_heap
from sgica.runs.scenario import OPENING
from sgica.ui import routes
from sgica.ui.jobs import BACKGROUND, Job, run_job
from sgica.ui.scheduler import scheduler

HEAD_START = 3.0  # seconds in which the first picture has the cores to itself
PREFETCH_SECONDS = 60.0  # for which work is wanted that no visitor has asked for yet
STOP_SECONDS = 2.0  # from Ctrl-C to the end of the process, at most


def app_options(streams: dict[str, routes.Stream], prefetch: Sequence[Job[Any]]) -> dict[str, Any]:
    """The arguments of `st.App`. The jobs in `prefetch` are done before any visitor asks."""
    return {"routes": routes.routes(streams), "lifespan": partial(_lifespan, prefetch)}


@asynccontextmanager
async def _lifespan(prefetch: Sequence[Job[Any]], _app: st.App) -> AsyncIterator[None]:
    # The cached runs are a million small objects, which Python would go through again and again.
    gc.set_threshold(50_000)
    keep_one_small_heap()
    threading.Thread(target=_get_ready, args=[prefetch], daemon=True).start()
    if threading.current_thread() is threading.main_thread():  # no other gets signals
        for number in (signal.SIGINT, signal.SIGTERM):
            _stop_on(number)
    yield
    scheduler.stop()


def _stop_on(number: int) -> None:
    """Uvicorn ends the lifespan only after every stream has ended, so they must hear sooner."""
    tell_uvicorn, loop = signal.getsignal(number), asyncio.get_running_loop()
    if not callable(tell_uvicorn):
        return

    def stop() -> None:
        # A stalled download or a busy script would still be waited for, and nothing is unsaved.
        last_resort = threading.Timer(STOP_SECONDS, os._exit, [128 + number])
        last_resort.daemon = True
        last_resort.start()
        scheduler.stop()

    def handle(number: int, frame: FrameType | None) -> None:
        tell_uvicorn(number, frame)
        loop.call_soon_threadsafe(stop)

    signal.signal(number, handle)


def _get_ready(prefetch: Sequence[Job[Any]]) -> None:
    if not st.get_option("server.headless"):  # Streamlit opens no browser for an st.App
        webbrowser.open(_address())
    opening = run_job(OPENING, pinned=True)
    _prefetch(opening, replace(opening, key="start a worker", queue=BACKGROUND))
    time.sleep(HEAD_START)
    _prefetch(*prefetch)
    routes.packed_plotly()


def _prefetch(*jobs: Job[Any]) -> None:
    with scheduler.wanting(jobs, PREFETCH_SECONDS):
        pass


def _address() -> str:
    host = st.get_option("server.address")
    host = "localhost" if host in (None, "0.0.0.0", "::") else f"[{host}]" if ":" in host else host
    scheme = "https" if st.get_option("server.sslCertFile") else "http"
    base = st.get_option("server.baseUrlPath").strip("/")
    return f"{scheme}://{host}:{st.get_option('server.port')}/{base}"
