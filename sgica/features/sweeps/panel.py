"""Sweeps in the app: the form, the runs that all visitors share as they arrive, and the results."""

import math
import time
from collections.abc import Iterable
from dataclasses import dataclass
from functools import partial
from heapq import nsmallest

import streamlit as st

from sgica.features.sweeps.figures import curves_figure, frontier_figure, map_figure
from sgica.features.sweeps.frontier import frontiers, has_frontiers
from sgica.features.sweeps.outcome import Outcome, run_case
from sgica.features.sweeps.ready_made import READY_MADE
from sgica.features.sweeps.summary import Measure, outcomes_csv, summarise
from sgica.features.sweeps.sweep import Sweep
from sgica.features.sweeps.sweep_file import OpenedSweep, open_sweep
from sgica.features.sweeps.text import sweep_caption
from sgica.runs import link
from sgica.runs.labels import value_name
from sgica.runs.link import Link, read_link, write_link
from sgica.solvers.methods import METHOD_NAMES
from sgica.ui import state, text
from sgica.ui.components import Click, chart
from sgica.ui.jobs import BACKGROUND, Job
from sgica.ui.scheduler import Ticket, scheduler
from sgica.ui.session import remembered, widget_value
from sgica.ui.waiting import as_finished, parsed

HEIGHT = 420
MAX_RUNS_LISTED = 1000


MAX_RUNS = 600
MAX_CELLS = 10**8  # r · max(r, s), summed over the runs
MAX_NUMBERS_DRAWN = 2 * 10**9  # n · (r + s), summed over the runs that draw real samples
MAX_PLACES = 10_000  # on the grid of a sweep that is only drawn
MAX_OPENED_BYTES = 100 * 10**6  # more than the most runs that a sweep can have
FIRST_ASKED = 12  # runs
ASKED_SECONDS = 2.0  # later, as many runs as take this long
FIRST_WAIT, LATER_WAIT = 0.3, 0.01  # seconds, so that the first figure need not be empty
READY = [ready.sweep_text.sweep() for ready in READY_MADE.values()]


@dataclass
class SweepState:
    shown: Sweep | None = None
    running: Sweep | None = None
    pace: tuple[float, int] | None = None  # a time, and the runs done by then
    error: str | None = None
    file: tuple[bytes, OpenedSweep] | None = None
    run_to_open: int | None = None


def show_results(sweep: Sweep, outcomes: Iterable[Outcome], measure: Measure) -> None:
    run, remembered(SweepState).run_to_open = remembered(SweepState).run_to_open, None
    if run is not None and run < len(sweep):
        _open(sweep, run)

    # Three maps side by side are hard to compare, so their frontiers come first.
    if has_frontiers(sweep) and measure.is_share and len(sweep.methods) > 2:
        shown = frontiers(sweep, outcomes)
        chart("frontier", frontier_figure(shown, HEIGHT), "Each method's frontier", _clicked)
        text.caption(shown.caption)
    by_method = summarise(sweep, outcomes, measure)
    if len(sweep.axes) == 1:
        chart("sweep", curves_figure(sweep, measure, by_method, HEIGHT), measure.name, _clicked)
    else:
        for method, column in zip(sweep.methods, st.columns(len(by_method)), strict=True):
            with column:
                figure = map_figure(sweep, measure, by_method, method, HEIGHT)
                description = f"{measure.name}: {METHOD_NAMES[method]}"
                chart(f"sweep_{method}", figure, description, _clicked)
    text.caption(sweep_caption(sweep, measure, by_method))


def take_away(sweep: Sweep, outcomes: Iterable[Outcome]) -> None:
    """The table, and a way to open a run without a pointer."""

    def name(run: int) -> str:
        cell, scenario = sweep.case(run)
        place = [f"{key} {value_name(value)}" for key, value in sweep.settings_at(cell).items()]
        return ", ".join([*place, scenario.method, f"seed {scenario.seed}"])

    with st.container(horizontal=True):
        table = partial(outcomes_csv, sweep, outcomes)
        st.download_button("Results as CSV", table, "sweep.csv", on_click="ignore")
        st.selectbox(
            "Open a run",
            nsmallest(MAX_RUNS_LISTED, (outcome.run for outcome in outcomes)),
            index=None,
            format_func=name,
            placeholder="Open a run in the explorer",
            label_visibility="collapsed",
            key="listed_run",
            on_change=lambda: _choose(widget_value("listed_run")),
            width=340,
        )


def _clicked(click: Click) -> None:
    if isinstance(click.tag, int):
        _choose(click.tag)


def _choose(run: int) -> None:
    """A callback cannot change the page, so the rerun that follows it does."""
    remembered(SweepState).run_to_open = run


def _open(sweep: Sweep, run: int) -> None:
    link, notices = read_link(write_link(Link(sweep.case(run).scenario)))
    if notices:
        st.warning(f"The explorer cannot open that run. {text.literal(notices[0].sentence())}")
        return
    kept = {name: state.link()[name] for name in ("sweep", "design", "measure")}
    state.open_link(link.with_values(**kept))
    state.go_to("home")


def too_large(sweep: Sweep) -> str | None:
    """Why the app will not run this sweep, if it will not."""
    if len(sweep) > MAX_RUNS:
        return f"it has {len(sweep):,} runs, and the app makes at most {MAX_RUNS}"
    runs = [sweep.case(run).scenario for run in range(len(sweep))]
    if any(scenario.r > link.R.high or scenario.s > link.S.high for scenario in runs):
        return f"the app takes r up to {link.R.high:,} and s up to {link.S.high:,}"
    if (cells := sum(scenario.r * max(scenario.r, scenario.s) for scenario in runs)) > MAX_CELLS:
        return f"its matrices have {cells:,} entries in all, and the app takes {MAX_CELLS:,}"
    sampled = [each for each in runs if each.sources != "gaussian" and each.n < math.inf]
    if (drawn := sum(each.n * (each.r + each.s) for each in sampled)) > MAX_NUMBERS_DRAWN:
        return f"it draws {drawn:,} random numbers, and the app draws {MAX_NUMBERS_DRAWN:,}"
    return None


def opened(content: bytes) -> OpenedSweep:
    """A visitor's sweep file, read once."""
    visitor = remembered(SweepState)
    if visitor.file is None or visitor.file[0] != content:
        parse = partial(open_sweep, content, MAX_PLACES)
        visitor.file = content, parsed(content, parse, MAX_OPENED_BYTES)
    return visitor.file[1]


def outcomes_of(sweep: Sweep) -> list[Outcome]:
    keys = [(sweep, run) for run in range(len(sweep))]
    return list(scheduler.caches[BACKGROUND].among(keys).values())


def start(sweep: Sweep) -> None:
    visitor = remembered(SweepState)
    visitor.running, visitor.pace, visitor.error = sweep, None, None


def stop() -> None:
    """What is done is kept. The rest lapses, unless another visitor wants it."""
    remembered(SweepState).running = None


def is_running(sweep: Sweep) -> bool:
    return remembered(SweepState).running == sweep


def keep_going(sweep: Sweep) -> str | None:
    """Ask for the sweep's next runs, and say how it stands. None means that it has ended."""
    visitor, now = remembered(SweepState), time.monotonic()
    finished = {outcome.run for outcome in outcomes_of(sweep)}
    missing, done = [run for run in range(len(sweep)) if run not in finished], len(finished)
    since, done_then = visitor.pace or (now, done)
    pace = (done - done_then) / (now - since) if done > done_then else 0.0  # runs a second
    # Only what the next moments can take, so that other visitors' work gets its turn.
    asked = missing[: 2 + math.ceil(ASKED_SECONDS * pace) if pace else FIRST_ASKED]
    jobs, unfinished = [_job(sweep, run) for run in asked], list[Ticket]()
    for ticket in as_finished(jobs, unfinished.append, LATER_WAIT if done else FIRST_WAIT):
        if isinstance(error := ticket.future.exception(), ValueError):
            visitor.error = f"The sweep stopped: {error}. Its runs are kept."
    if not missing or visitor.error:
        stop()
        return None
    begun = any(ticket.began for ticket in unfinished) or len(outcomes_of(sweep)) > done
    progress = f"{done:,} of {len(sweep):,} runs"
    if visitor.pace is None and not begun:
        return f"{progress}, waiting for a worker…"
    visitor.pace = since, done_then
    return f"{progress}, about {len(missing) / pace:.0f} s left" if pace else progress


def _job(sweep: Sweep, run: int) -> Job[Outcome]:
    """A ready-made sweep's first run, and the opening sweep, are too small to queue for long."""
    short = sweep == READY[0] or (run == 0 and sweep in READY)
    work = partial(run_case, run, sweep.case(run).scenario, sweep.time_limit)
    return Job((sweep, run), work, BACKGROUND, short=short)
