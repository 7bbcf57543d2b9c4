"""The shapes with which one attempt sorted its points, for the figure and the player alike."""

import math
from dataclasses import dataclass

import numpy as np

from sgica.arrays import Vector
from sgica.events import ConesCounted, RunStarted, SetChosen
from sgica.trace.record import Attempt

MAX_RAYS = 60  # more would paint the plane grey
STEEPEST_RAY = 20  # steeper ones crowd against an axis


@dataclass(frozen=True, eq=False)
class Bins:
    excluded: tuple[float, float]  # a point with a smaller |x| or |y| is not in K
    rays: Vector  # slopes of the cones' edges, or of the candidate lines
    slope: float | None  # φ̂
    wedges: list[tuple[float, float]]  # the edges of the winning cone at 2ε, then at ε
    strip: float  # how far the refined method's band reaches above and below its line


def bins(attempt: Attempt, started: RunStarted) -> Bins:
    counted, chosen = attempt.find(ConesCounted), attempt.find(SetChosen)
    u1, u2 = started.units[list(attempt.pair)].tolist()
    epsilon, cones = started.epsilon, started.method == "paper" and not started.exact

    rays = np.zeros(0)
    if cones and (count := int(math.log(STEEPEST_RAY) / epsilon)) <= MAX_RAYS:
        edges = np.exp(epsilon * np.arange(-count, count + 1))
        rays = np.concatenate([edges, -edges])
    elif counted and not cones:
        rays = counted.slopes[np.argsort(-counted.votes)[:MAX_RAYS]]

    wedges, strip = [], 0.0
    if chosen and cones:
        wedges = [
            (chosen.slope * math.exp(-width), chosen.slope * math.exp(width))
            for width in (2 * epsilon, epsilon)
        ]
    elif chosen and started.method == "refined":
        # The band is ε wide once x and y are divided by their rows' units.
        strip = epsilon * math.hypot(u2, chosen.slope * u1)
    slope = chosen.slope if chosen else None
    return Bins((started.c * u1, started.c * u2), rays, slope, wedges, strip)
