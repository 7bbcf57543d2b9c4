"""Where success ends, and the power law that this follows. It serves searches and grids alike.

Each seed gives one crossing for each value across. Crossings are averaged in *heights*, which are
logarithms on a log axis. One that lies outside the range has an infinite height.
"""

import math
from collections import defaultdict
from collections.abc import Iterable, Sequence
from typing import NamedTuple, TypeAlias

import numpy as np
from scipy.special import bdtr, stdtrit

from sgica.features.sweeps.outcome import Outcome
from sgica.features.sweeps.search import is_finished, task_with
from sgica.features.sweeps.sweep import EASIER_WHEN_LARGER, Goal, Sweep, Value

CONFIDENCE = 0.95
# A power law fits if no point is further from it than this factor, or than its own interval.
LARGEST_MISFIT = 1.25
FEWEST_POINTS = 3

# One seed's runs along the upright axis, with their values there. The hardest comes first.
Line: TypeAlias = list[tuple[float, Outcome]]


class Crossing(NamedTuple):
    height: float
    gap: float  # between the success and the failure that enclose it, in height
    success: Outcome | None  # the hardest
    relapses: int  # runs that fail, though a harder one succeeds


class Point(NamedTuple):
    """The edge at one value across. Outside the range, a value is infinite or minus that."""

    across: float | None
    value: float  # the median over the seeds
    low: float
    high: float
    crossings: dict[int, Crossing]  # by seed

    @property
    def typical(self) -> Outcome | None:
        """The last success of the middle seed."""
        ranked = sorted(self.crossings.values(), key=lambda crossing: crossing.height)
        return ranked[len(ranked) // 2].success


class PowerLaw(NamedTuple):
    exponent: float
    margin: float  # half of its interval. It is infinite with one seed
    fits: bool


class Edge(NamedTuple):
    method: str
    panel: Value | None
    goal: Goal
    points: list[Point]
    law: PowerLaw | None  # None unless both axes are logarithmic, with enough points in range


def has_edges(sweep: Sweep) -> bool:
    across = sweep.across
    return len(sweep.up.sizes) > 1 and (across is None or len(across.sizes) == len(across.values))


def edges_of(sweep: Sweep, outcomes: Iterable[Outcome], goal: Goal) -> list[Edge]:
    """One for each panel and method. Only lines whose runs have all been made count."""
    crossings: dict[tuple[object, ...], dict[int, Crossing]] = defaultdict(dict)
    for (*place, seed), line in _finished_lines(sweep, outcomes).items():
        if any(outcome.identifiable for _, outcome in line):
            crossings[*place][seed] = _crossing(sweep, line, goal)
    edges = []
    for panel in sweep.panels.values if sweep.panels else [None]:
        for method in sweep.methods:
            points = [
                _point(sweep, across, crossings[panel, method, across])
                for across in (sweep.across.sizes if sweep.across else [None])
                if (panel, method, across) in crossings
            ]
            edges.append(Edge(method, panel, goal, points, _power_law(sweep, points)))
    return edges


def _finished_lines(
    sweep: Sweep, outcomes: Iterable[Outcome]
) -> dict[tuple[Value | None, str, Value | None, int], Line]:
    """By panel, method, value across and seed."""
    lines: dict[tuple[Value | None, str, Value | None, int], Line] = defaultdict(list)
    for outcome in outcomes:
        cell, method, seed = sweep.place(outcome.run)
        settings = sweep.settings_at(cell)
        panel, across = (axis and settings[axis.name] for axis in (sweep.panels, sweep.across))
        if (value := float(settings[sweep.up.name])) < math.inf:
            lines[panel, method, across, seed].append((value, outcome))
    for line in lines.values():
        line.sort(key=lambda run: run[0], reverse=sweep.up.name not in EASIER_WHEN_LARGER)
    return {place: line for place, line in lines.items() if _is_whole(sweep, line)}


def _is_whole(sweep: Sweep, line: Line) -> bool:
    if sweep.goal is None:
        return len(line) == len(sweep.up.sizes)
    known = {outcome.run: outcome for _, outcome in line}
    return is_finished(sweep, task_with(sweep, line[0][1].run), known)


def _crossing(sweep: Sweep, line: Line, goal: Goal) -> Crossing:
    harder = -math.inf if sweep.up.name in EASIER_WHEN_LARGER else math.inf
    first = next((place for place, run in enumerate(line) if run[1].reaches(goal)), None)
    if first is None:
        return Crossing(-harder, 0, None, 0)
    easier = [outcome for _, outcome in line[first:] if outcome.identifiable]
    relapses = sum(not outcome.reaches(goal) for outcome in easier)
    good, success = line[first]
    if first == 0:
        return Crossing(harder, 0, success, relapses)
    bad, failure = line[first - 1]
    way = (success.share - 0.5) / (success.share - failure.share) if goal == "half" else 0.5
    gap = _height(sweep, bad) - _height(sweep, good)
    return Crossing(_height(sweep, good) + way * gap, abs(gap), success, relapses)


def _height(sweep: Sweep, value: float) -> float:
    return math.log(value) if sweep.up.is_log else value


def _point(sweep: Sweep, across: float | None, crossings: dict[int, Crossing]) -> Point:
    """The interval lies between two of the sorted crossings, as in the sign test."""
    heights = sorted(crossing.height for crossing in crossings.values())
    count = len(heights)
    middle = heights[(count - 1) // 2 : count // 2 + 1]
    # If the two middle seeds leave the range at opposite ends, the lower one stands for both.
    median = middle[0] if math.isinf(middle[0]) else sum(middle) / len(middle)
    tails = bdtr(np.arange(count), count, 0.5)
    skipped = max(int(np.count_nonzero(tails <= (1 - CONFIDENCE) / 2)) - 1, 0)
    value, low, high = (
        math.exp(height) if sweep.up.is_log and math.isfinite(height) else height
        for height in (median, heights[skipped], heights[-1 - skipped])
    )
    return Point(across, value, low, high, crossings)


def _power_law(sweep: Sweep, points: Sequence[Point]) -> PowerLaw | None:
    """Each seed gets its own slope, since its crossings share their random numbers."""
    if not (sweep.across and sweep.across.is_log and sweep.up.is_log):
        return None
    inside = {math.log(each.across): each for each in points if each.across and _is_inside(each)}
    by_seed: dict[int, dict[float, float]] = defaultdict(dict)
    for x, point in inside.items():
        for seed, crossing in point.crossings.items():
            if math.isfinite(crossing.height):
                by_seed[seed][x] = crossing.height
    slopes = [_slope(heights) for heights in by_seed.values() if len(heights) >= FEWEST_POINTS]
    if not slopes:
        return None
    exponent = float(np.mean(slopes))
    return PowerLaw(exponent, _margin(slopes, inside), _fits(exponent, inside))


def _is_inside(point: Point) -> bool:
    return math.isfinite(point.value)


def _slope(heights: dict[float, float]) -> float:
    return float(np.polyfit(list(heights), list(heights.values()), 1)[0])


def _margin(slopes: list[float], points: dict[float, Point]) -> float:
    """Student's interval. Seeds can all err alike within a gap, so that adds to it."""
    if len(slopes) < 2:
        return math.inf
    quantile = stdtrit(len(slopes) - 1, (1 + CONFIDENCE) / 2)
    of_seeds = quantile * np.std(slopes, ddof=1) / math.sqrt(len(slopes))
    gaps = [crossing.gap for point in points.values() for crossing in point.crossings.values()]
    spread = np.var(list(points)) * len(points)
    of_gaps = 2 * math.sqrt(np.mean(np.square(gaps)) / 12 / spread)
    return math.hypot(of_seeds, of_gaps)


def _fits(exponent: float, points: dict[float, Point]) -> bool:
    intercept = np.mean([math.log(point.value) - exponent * x for x, point in points.items()])
    for x, point in points.items():
        fitted = math.exp(intercept + exponent * x)
        is_close = 1 / LARGEST_MISFIT <= fitted / point.value <= LARGEST_MISFIT
        if not (is_close or point.low <= fitted <= point.high):
            return False
    return True
