"""A run as a trace file, with what the app needs to show it again."""

import math
import re
from dataclasses import replace
from typing import Any
from urllib.parse import parse_qsl

import numpy as np

from sgica import events
from sgica.model.problem import Problem
from sgica.runs.link import read_link, scenario_query
from sgica.runs.run import Run, recorded_run, with_truth
from sgica.runs.scenario import Scenario
from sgica.solvers.doubts import with_doubts
from sgica.solvers.methods import METHODS
from sgica.solvers.options import WIDEST_CONE
from sgica.solvers.rotation.search import MAX_SOURCES_A_SENSOR
from sgica.trace.file import trace_from_bytes, trace_lines
from sgica.trace.record import Trace

_LETTERS = {
    events.RunStarted: "<",
    events.PairChosen: "p",
    events.SupportsIntersected: "k",
    events.ConesCounted: "c",
    events.SetChosen: "l",
    events.ColumnEstimated: "e",
    events.ColumnVerified: "v",
    events.Deflated: "D",
    events.Rejected: "R",
    events.FactorChosen: "F",
    events.FactorTurned: "t",
    events.ColumnsRefitted: "f",
    events.RunFinished: ">",
}
# The grammar of `sgica.events`. The other events that stand between attempts are all "o".
_ATTEMPTS = r"<(?:pk(?:cl(?:ev?)?)?R|pkclevD|f|o)*+>"
_WITH_OWN_STEPS = r"<(?:pkc?(?:l(?:ev?)?)?R|pkc?levD|o)*+>"
_WHOLE_RUNS = {
    name: _ATTEMPTS if method.makes_attempts else r"<Ft*f?>"
    for name, method in METHODS.items()
    if not method.delegates and not method.replaced
}


def run_to_bytes(run: Run, simulated: Scenario | None) -> bytes:
    link = simulated and scenario_query(simulated)
    about = {"n": "inf" if run.n == math.inf else run.n, "labels": run.labels, "link": link}
    return "".join(trace_lines(run.trace, about)).encode()


def run_from_bytes(content: bytes, most_rows: int) -> tuple[Run, str | None]:
    """The run, without its truth, and its link. A damaged or newer file raises a ValueError."""
    trace, about = trace_from_bytes(content, most_rows)
    _check_story(trace)
    n, labels, link = (about.get(name) for name in ("n", "labels", "link"))
    _require(n in (None, "inf") or (type(n) in (int, float) and 1 <= n < 1e300), "its n")
    _require(labels is None or _is_texts(labels, len(trace.covariance)), "its labels")
    _require(link is None or isinstance(link, str), "its link")
    run = recorded_run(trace, math.inf if n == "inf" else n)
    return replace(run, labels=labels and tuple(labels)), link


def restored_run(content: bytes, most_rows: int) -> tuple[Run, Scenario, Problem | None]:
    """The run with its doubts, and its solver. For a simulation, also its truth and its problem."""
    run, query = run_from_bytes(content, most_rows)
    # The file holds the steps. The doubts follow from the columns that they end in.
    run = replace(run, result=with_doubts(run.result, run.trace.covariance, run.n))
    method = run.started.method
    texts = dict(parse_qsl(query or ""))
    # The problem needs no code, so a run of someone's own steps keeps its truth anywhere.
    if run.started.replaced and texts.get("method") not in METHODS:
        texts["method"] = method
    link, notices = read_link(texts)
    linked = METHODS[link.scenario.method]
    is_same = link.scenario.method == method or linked.replaced == run.started.replaced != ()
    if query and not notices and link.scenario.r == run.started.r and (is_same or linked.delegates):
        # The file holds no truth. Its scenario gives it back, if that still draws the same matrix.
        problem = link.scenario.problem()
        if np.allclose(problem.covariance, run.trace.covariance):
            return with_truth(run, problem), link.scenario, problem
    return run, Scenario(method=method, seed=0), None


def _check_story(trace: Trace) -> None:
    """Each line may be sound, and the whole still be no run that a solver could have made."""
    letters = "".join(_LETTERS.get(type(event), "o") for event in trace)
    _require(letters.startswith("<"), "the order of its events")
    started = trace[0]
    assert isinstance(started, events.RunStarted)
    known = started.method in _WHOLE_RUNS and started.r == len(trace.covariance)
    _require(known, "its method or size")
    _require(not started.replaced or started.method == "paper", "its own steps")
    grammar = _WITH_OWN_STEPS if started.replaced else _WHOLE_RUNS[started.method]
    _require(bool(re.fullmatch(grammar, letters)), "the order of its events")
    in_range = started.c > 0 and 0 <= started.epsilon <= WIDEST_CONE
    _require(in_range and bool((started.units > 0).all()), "its thresholds")
    accepted = 0
    for step, event in enumerate(trace):
        match event:
            case events.Deflated():
                _require(event.column_id == accepted, f"the column's id at step {step}")
                accepted += 1
            case events.ColumnRevised() | events.ColumnWithdrawn():
                _require(0 <= event.column_id < accepted, f"the column's id at step {step}")
            case events.ColumnsRefitted():
                _require(bool((event.ids < accepted).all()), f"the columns' ids at step {step}")
            case events.FactorChosen():
                accepted = event.width
                _require(0 <= event.width <= MAX_SOURCES_A_SENSOR * started.r, "the factor's width")
            case events.FactorTurned():
                sound = event.turns >= 0 and 0 <= event.density <= 1 and event.quantum > 0
                _require(sound and event.levels.shape[1] <= accepted, f"the factor at step {step}")
            case events.SetChosen():
                has_line = event.slope is not None or event.papers_L is not None
                _require(has_line, f"the slope at step {step}")
            case events.ConesCounted():
                sizes = {event.slopes.size, event.counts.size, event.votes.size}
                sound = len(sizes) == 1 and 0 not in sizes and bool(event.slopes.all())
                _require(sound, f"the cones at step {step}")


def _is_texts(value: Any, length: int) -> bool:
    return type(value) is list and len(value) == length and all(type(v) is str for v in value)


def _require(holds: bool, what: str) -> None:
    if not holds:
        raise ValueError(f"the trace is damaged: {what} cannot be right")
