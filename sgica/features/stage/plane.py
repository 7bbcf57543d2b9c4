"""Two rows as points in the plane, and the shapes with which an attempt sorted them."""

import math
from dataclasses import dataclass
from typing import NamedTuple

import numpy as np

from sgica.arrays import Matrix, Vector
from sgica.drawing import palette
from sgica.events import ConesCounted, Event, RunStarted, SetChosen, SupportsIntersected
from sgica.runs.attempt import AttemptContext
from sgica.solvers.methods import method_named
from sgica.trace.record import Attempt

MAX_RAYS = 60  # more would paint the plane grey
STEEPEST_RAY = 20  # steeper ones crowd against an axis
MARGIN = 1.12  # the axes reach this far past the farthest point of K


class Pen(NamedTuple):
    name: str
    since: type[Event]  # the event that makes it known
    colour: str
    opacity: float
    width: float = 0  # of a line; 0 fills an area
    dashed: bool = False


EXCLUDED = Pen("within c of an axis", SupportsIntersected, palette.K, 0.2)
RAYS = Pen("slopes counted", ConesCounted, palette.MUTED, 0.3, 1)
WIDENED = Pen("widened to 2ε", SetChosen, palette.L, 0.14)
CONE = Pen("winner at ε", SetChosen, palette.L, 0.26)
BAND = Pen("agreement band", SetChosen, palette.L, 0.26)
LINE = Pen("winner", SetChosen, palette.L, 1, 2)
TRUTH = Pen("true slope", SetChosen, palette.INK, 1, 1.3, dashed=True)


def sectors(attempt: Attempt, started: RunStarted, true_slopes: list[float]) -> dict[Pen, Matrix]:
    """Every shape is a row of three: what lies between two angles, or this near to them."""
    counted, chosen = attempt.find(ConesCounted), attempt.find(SetChosen)
    u1, u2 = started.units[list(attempt.pair)].tolist()
    epsilon, cones = started.epsilon, method_named(started.method).runs_scip and not started.exact

    def around(slopes: Vector | list[float], spread: float = 0, near: float = 0) -> Matrix:
        angles = np.arctan(np.outer(slopes, np.exp([-spread, spread])))
        return np.column_stack([angles, np.full(len(angles), near)])

    slope = chosen.slope if chosen else None
    shapes = {EXCLUDED: np.array([[0, 0, started.c * u2], [np.pi / 2, np.pi / 2, started.c * u1]])}
    if "choose_set" in started.replaced:  # It names no cone, so only its L can be drawn.
        return {TRUTH: around(true_slopes)} if true_slopes else {}
    if cones and (count := int(math.log(STEEPEST_RAY) / epsilon)) <= MAX_RAYS:
        edges = np.exp(epsilon * np.arange(-count, count + 1))
        shapes[RAYS] = around(np.concatenate([edges, -edges]))
    elif counted and not cones:
        shapes[RAYS] = around(counted.slopes[np.argsort(-counted.votes)[:MAX_RAYS]])
    if slope is not None and cones:
        shapes[WIDENED] = around([slope], 2 * epsilon)
        shapes[CONE] = around([slope], epsilon)
    elif slope is not None:
        # The band is ε wide once x and y are divided by their rows' units.
        near = epsilon * math.hypot(u2, slope * u1) / math.hypot(1, slope)
        shapes |= {BAND: around([slope], near=near), LINE: around([slope])}
    return shapes | ({TRUTH: around(true_slopes)} if true_slopes else {})


@dataclass(frozen=True, eq=False)
class Plane:
    """Point k is (γ_{i₁}(k), γ_{i₂}(k)). The refined method divides both by k's unit."""

    context: AttemptContext
    x: Vector
    y: Vector
    reach: float  # both axes run from −reach to reach
    shapes: dict[Pen, Matrix]  # (count, corners, 2): an area's four corners, or a line's two ends


def plane(context: AttemptContext) -> Plane:
    points = context.residual[list(context.attempt.pair)] / context.started.units
    reach = MARGIN * float(np.abs(points[:, context.K] if context.K.size else points).max()) or 1.0
    shapes = {}
    for pen, rows in sectors(context.attempt, context.started, context.true_slopes()).items():
        if pen in (EXCLUDED, BAND) and rows[:, 2].max() < 1e-3 * reach:
            continue  # too thin to see
        a, b = np.exp(1j * rows[:, :2].T)  # directions, as complex numbers
        far, side = 3 * reach, 1j * a * rows[:, 2]
        corners = np.column_stack([-far * a - side, far * a - side, far * b + side, side - far * b])
        shapes[pen] = np.dstack([corners.real, corners.imag])[:, : 2 if pen.width else 4]
    return Plane(context, points[0], points[1], reach, shapes)
