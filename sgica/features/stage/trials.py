"""Step 1 of one attempt, run again by the real solver for each stop of c and ε."""

import math
from typing import Any

from sgica.arrays import Matrix
from sgica.drawing.shading import covariance_scale
from sgica.events import Emitter, Event, SetChosen, SupportsIntersected
from sgica.runs.run import Run
from sgica.solvers.paper.scip import choose_set

EPSILON_STOPS = [0.0, 0.02, 0.05, 0.1, 0.15, 0.2, 0.3, 0.4, 0.5, 0.7, 1.0]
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
    if "choose_set" in run.started.replaced:  # A trace does not hold a student's code.
        return {}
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
