"""Step 1 of one attempt, run again by the real solver for each stop of the sliders on Cones."""

import math
from contextlib import suppress
from dataclasses import replace
from typing import Any

import numpy as np

from sgica.arrays import Matrix
from sgica.drawing.shading import covariance_scale
from sgica.events import Emitter, Event, Rejected, RunStarted, SetChosen, SupportsIntersected
from sgica.runs.run import Run
from sgica.runs.scenario import Scenario
from sgica.runs.sliders import can_prefetch, stops, written
from sgica.solvers.methods import METHODS
from sgica.solvers.options import Move
from sgica.solvers.paper.scip import choose_set
from sgica.trace.record import Trace

EPSILON_STOPS = [0.0, 0.02, 0.05, 0.1, 0.15, 0.2, 0.3, 0.4, 0.5, 0.7, 1.0]
SECONDS_A_STOP = 0.5  # of processor time, to reach the attempt with another n
LARGEST_C = 1e6  # that a link can hold

Record = dict[str, Any]


def c_stops(run: Run) -> list[float]:
    """Round values, from a hundredth of a large entry up to one."""
    large = covariance_scale(run.trace.covariance).limit
    power = math.floor(math.log10(large))
    values = (float(f"{digit}e{power + shift}") for shift in (-2, -1, 0) for digit in (1, 2, 3, 5))
    return [c for c in values if large / 100 <= c <= min(large, LARGEST_C)]


def threshold_trials(run: Run, index: int, c: float | None, epsilon: float | None) -> Record:
    """For every c and ε among the stops, the run's own and the two given."""
    attempt, started = run.trace.attempts[index], run.started
    mixing, pair = run.trace.mixing_at(attempt.first_step), list(attempt.pair)
    rows = run.trace.covariance[pair] - mixing[pair] @ mixing.T
    cs = sorted({*c_stops(run), started.c, c or started.c})
    epsilons = sorted({*EPSILON_STOPS, started.epsilon, epsilon or 0.0})
    sets: dict[tuple[int, ...], int] = {}  # most choices share their sets, which are sent once

    def numbered(choice: Record) -> Record:
        names = ("K", "winners", "L")
        return choice | {name: sets.setdefault(tuple(choice[name]), len(sets)) for name in names}

    grid = [[numbered(_step_one(rows, c, epsilon)) for epsilon in epsilons] for c in cs]
    return {"thresholds": {"c": cs, "epsilon": epsilons, "grid": grid, "sets": list(sets)}}


def moves_up_to(run: Run, index: int) -> tuple[Move, ...]:
    """The pairs that lead straight to this attempt: those accepted before it, and its own."""
    *earlier, attempt = run.trace.attempts[: index + 1]
    return (*(Move(each.pair) for each in earlier if each.accepted), Move(attempt.pair))


def sample_trials(
    scenario: Scenario, method: str, moves: tuple[Move, ...], c: float | None, epsilon: float | None
) -> Record:
    """For every stop of n, the last move's two rows and what the method's step 1 makes of them."""
    others = {n: replace(scenario, n=n, method=method, moves=moves) for n in stops(scenario, "n")}
    trials = {
        written(n): _last_move(other, c, epsilon)
        for n, other in others.items()
        if n != scenario.n and can_prefetch(other)
    }
    return {"samples": {n: trial for n, trial in trials.items() if trial}}


class _HeardEnough(Exception):
    pass


def _last_move(scenario: Scenario, c: float | None, epsilon: float | None) -> Record | None:
    covariance, pair = scenario.problem().covariance, list(scenario.moves[-1].pair)
    trace = Trace(covariance)

    def listen(event: Event) -> None:
        trace.record(event)
        if len(trace.attempts) == len(scenario.moves) and isinstance(event, SetChosen | Rejected):
            raise _HeardEnough

    with suppress(_HeardEnough):
        scenario.solve(covariance, scenario.n, SECONDS_A_STOP, listen)
    started, mixing = trace[0], trace.mixing_at(-1)
    assert isinstance(started, RunStarted)
    rows = covariance[pair] - mixing[pair] @ mixing.T
    c, epsilon = c or started.c, started.epsilon if epsilon is None else epsilon
    if len(trace.attempts) == len(scenario.moves) and (c, epsilon) == (started.c, started.epsilon):
        choice = _choice(trace.attempts[-1].later)
    elif METHODS[started.method].runs_scip:  # with few samples, it may stop before this pair
        choice = _step_one(rows, c, epsilon)
    else:
        return None
    return choice | {"c": c, "epsilon": epsilon, "rows": _rounded(rows)}


def _step_one(rows: Matrix, c: float, epsilon: float) -> Record:
    heard: list[Event] = []
    choose_set(rows[0], rows[1], c, epsilon, Emitter(heard.append))
    return _choice(heard)


def _choice(heard: list[Event]) -> Record:
    choice: Record = {"K": [], "winners": [], "L": [], "slope": None}
    for event in heard:
        match event:
            case SupportsIntersected(K):
                choice["K"] = K.tolist()
            case SetChosen(slope, winners, L):
                choice |= {"slope": slope, "winners": winners.tolist(), "L": L.tolist()}
    return choice


def _rounded(rows: Matrix) -> list[list[float]]:
    return [[float(f"{value:.10g}") for value in row] for row in np.asarray(rows).tolist()]
