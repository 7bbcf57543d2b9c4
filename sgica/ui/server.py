"""What the server adds to Streamlit: its routes, and a head start for the first visitor."""

import gc
import threading
import time
import webbrowser
from collections.abc import AsyncIterator
from contextlib import asynccontextmanager
from functools import partial
from typing import Any

import streamlit as st

from sgica.runs.run import TIME_BUDGET, run_scenario
from sgica.runs.scenario import OPENING
from sgica.ui import routes
from sgica.ui.background import jobs, lanes
from sgica.ui.background.ahead import ahead
from sgica.ui.background.explanations import explanation
from sgica.ui.background.unmixing import prepare_opening, unmix_explanation

HEAD_START = 3.0  # seconds in which the first picture has the cores to itself

STREAMS: dict[str, routes.Stream] = {
    "explanation": explanation,
    "ahead": ahead,
    "unmix": unmix_explanation,
}


def app_options() -> dict[str, Any]:
    """The arguments of `st.App`."""
    return {"routes": routes.routes(STREAMS), "lifespan": _lifespan}


@asynccontextmanager
async def _lifespan(_app: st.App) -> AsyncIterator[None]:
    # The cached runs are a million small objects, which Python would go through again and again.
    gc.set_threshold(50_000)
    threading.Thread(target=_get_ready, daemon=True).start()
    yield


def _get_ready() -> None:
    if not st.get_option("server.headless"):  # Streamlit opens no browser for an st.App
        webbrowser.open(_address())
    jobs.keep(OPENING, run_scenario(OPENING, TIME_BUDGET))
    prepare_opening()
    _start_workers(lanes.SOON, lanes.AHEAD)
    time.sleep(HEAD_START)
    routes.packed_plotly()
    _start_workers(lanes.QUICK, lanes.RUNS)


def _start_workers(*these: lanes.Lane) -> None:
    for lane in these:
        jobs.ask(lane, partial(run_scenario, OPENING, 1), lane, private=True)


def _address() -> str:
    host = st.get_option("server.address")
    host = "localhost" if host in (None, "0.0.0.0", "::") else f"[{host}]" if ":" in host else host
    scheme = "https" if st.get_option("server.sslCertFile") else "http"
    base = st.get_option("server.baseUrlPath").strip("/")
    return f"{scheme}://{host}:{st.get_option('server.port')}/{base}"
