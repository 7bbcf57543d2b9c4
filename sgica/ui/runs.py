"""Runs, computed once for all visitors and kept within a memory budget."""

import threading
import time

import streamlit as st
from cachetools import LRUCache

from sgica.analysis.run import Run, Scenario, run_scenario
from sgica.events import Deflated, Event, RunStarted

TIME_BUDGET = 15.0  # seconds for the solver
CACHE_BYTES = 400_000_000  # three or so runs at r = 2,000, or thousands of small ones
PROGRESS_EVERY = 0.3  # seconds

_cache: LRUCache[Scenario, Run] = LRUCache(CACHE_BYTES, lambda run: min(run.nbytes, CACHE_BYTES))
_lock = threading.Lock()


def run_for(scenario: Scenario) -> Run:
    with _lock:
        run = _cache.get(scenario)
    slot = st.empty()
    if run is None:
        with slot, st.spinner("Drawing A and its covariance…"):
            run = run_scenario(scenario, TIME_BUDGET, _Progress(st.empty()))
        with _lock:
            run = _cache.setdefault(scenario, run)
    slot.empty()
    return run


class _Progress:
    """A listener that moves a bar. Streamlit also uses these moments to cancel a stale run."""

    def __init__(self, slot: st.delta_generator.DeltaGenerator) -> None:
        self.slot = slot
        self.began = self.drawn = time.monotonic()
        self.at_start = self.left = self.columns = 0

    def __call__(self, event: Event) -> None:
        now = time.monotonic()
        if isinstance(event, RunStarted):
            self.began, self.at_start = now, event.nonzeros
        self.left = getattr(event, "nonzeros", self.left)
        self.columns += isinstance(event, Deflated)
        if now - self.drawn > PROGRESS_EVERY:
            self.drawn, elapsed = now, now - self.began
            done = max(1 - self.left / max(self.at_start, 1), elapsed / TIME_BUDGET)
            self.slot.progress(
                min(done, 1.0),
                f"{self.columns:,} columns accepted, {self.left:,} nonzeros left, "
                f"{elapsed:.0f} s of at most {TIME_BUDGET:.0f}",
            )
