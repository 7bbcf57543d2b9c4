"""Two rows as points in the plane, and the cones that bin them."""

import math
from dataclasses import dataclass

import numpy as np
import plotly.graph_objects as go

from sgica.analysis.scene import Scene
from sgica.arrays import Indices, Pair, Vector
from sgica.events import ConesCounted, SetChosen
from sgica.figures import palette, style
from sgica.figures.style import Spec
from sgica.wording.numbers import listing

MOST_RAYS = 60  # more would paint the plane grey

_Path = list[float | None]


@dataclass(frozen=True, eq=False)
class Plane:
    """Point k is (γ_{i₁}(k), γ_{i₂}(k))."""

    x: Vector
    y: Vector
    pair: Pair
    K: Indices
    L: Indices
    c: float
    epsilon: float
    rays: Vector  # slopes of the cones' edges, or of the lines if ε = 0
    slope: float | None  # φ̂
    true_slopes: list[float]
    hover: list[str]
    reach: float  # both axes run from −reach to reach


def plane(scene: Scene) -> Plane:
    i1, i2 = scene.attempt.pair
    x, y = scene.residual[i1], scene.residual[i2]
    c, epsilon = scene.started.c, scene.started.epsilon
    shown = scene.K if scene.K.size else slice(None)
    reach = 1.12 * float(max(np.abs(x[shown]).max(), np.abs(y[shown]).max())) or 1.0

    counted, chosen = scene.attempt.find(ConesCounted), scene.attempt.find(SetChosen)
    rays = _cone_edges(epsilon, max(reach / c, 10))
    if epsilon == 0 and counted:
        rays = counted.slopes[np.argsort(-counted.counts)[:MOST_RAYS]]
    return Plane(
        x,
        y,
        (i1, i2),
        scene.K,
        scene.L,
        c,
        epsilon,
        rays,
        chosen.slope if chosen else None,
        scene.true_slopes(),
        [_hover(scene, k) for k in range(len(x))],
        reach,
    )


def cones_figure(view: Plane, height: int) -> go.Figure:
    reach = view.reach
    traces = [style.line(*_through_origin(view.rays.tolist(), reach), "", palette.GRID, 1)]
    if view.slope is not None and view.epsilon > 0:
        for width, name, alpha in ((2, "widened to 2ε", 0.14), (1, "winner at ε", 0.26)):
            wedge = _double_wedge(view.slope, width * view.epsilon, reach)
            traces.append(style.area(*wedge, name, palette.L, alpha))
    elif view.slope is not None:
        traces.append(style.line(*_through_origin([view.slope], reach), "winner", palette.L, 3))
    if view.c > 1e-3 * reach:
        traces.append(style.area(*_cross(view.c, 2 * reach), "within c of an axis", palette.K, 0.2))
    if view.true_slopes:
        truth = _through_origin(view.true_slopes, reach)
        traces.append(style.line(*truth, "true slope", palette.INK, 1.3, "dash"))
    traces += _points(view)

    i1, i2 = view.pair
    square = {"range": [-reach, reach], "constrain": "domain", "showgrid": False}
    return style.figure(
        traces,
        title="One point for each k",
        height=height,
        xaxis=style.axis(style.swatch(palette.I1, f"γ<sub>i₁</sub>(k), row {i1}"), **square),
        yaxis=style.axis(
            style.swatch(palette.I2, f"γ<sub>i₂</sub>(k), row {i2}"), scaleanchor="x", **square
        ),
        showlegend=True,
        legend={"font": {"size": 12}, "traceorder": "reversed"},
        annotations=[_diagonal_label(view, *label) for label in ((i1, "k = i₁"), (i2, "k = i₂"))],
    )


def _points(view: Plane) -> list[Spec]:
    groups = [
        (np.setdiff1d(np.arange(view.x.size), view.K), "not in K", palette.MUTED, "circle-open", 5),
        (np.setdiff1d(view.K, view.L), "in K only", palette.K, "circle", 9),
        (view.L, "in L", palette.L, "diamond", 11),
    ]
    return [
        style.points(
            view.x[ks],
            view.y[ks],
            f"{name} ({ks.size})",
            colour,
            symbol,
            size,
            text=[view.hover[k] for k in ks],
            hovertemplate="%{text}<br>(%{x:.3g}, %{y:.3g})<extra></extra>",
        )
        for ks, name, colour, symbol, size in groups
    ]


def _hover(scene: Scene, k: int) -> str:
    if scene.mixing is None:
        return f"k = {k}"
    sources = np.flatnonzero(scene.mixing[k]).tolist()
    return f"k = {k}<br>sources: {listing(sources) if sources else 'none'}"


def _diagonal_label(view: Plane, k: int, text: str) -> Spec:
    """These two points lie on Σ's diagonal, where D pushes them off the line."""
    x, y = float(view.x[k]), float(view.y[k])
    # The label stands at a right angle to the point's own ray, clear of the others on it.
    across = 38 / (math.hypot(x, y) or 1)
    arrow = {"ax": -y * across, "ay": -x * across, "arrowcolor": palette.MUTED, "arrowwidth": 1}
    visible = max(abs(x), abs(y)) < view.reach
    return {"x": x, "y": y, "text": text, "standoff": 6, "visible": visible} | arrow


def _cone_edges(epsilon: float, steepest: float) -> Vector:
    """±e^{εm}, as far as a point of K can reach. Nothing, if they are too many to tell apart."""
    count = math.log(min(steepest, 50)) / epsilon if epsilon else math.inf
    if count > MOST_RAYS:
        return np.zeros(0)
    slopes = np.exp(epsilon * np.arange(-int(count), int(count) + 1))
    return np.concatenate([slopes, -slopes])


def _far_point(slope: float, reach: float) -> tuple[float, float]:
    """A point on the line, safely outside the picture."""
    x = 3 * reach / math.hypot(1, slope)
    return x, slope * x


def _through_origin(slopes: list[float], reach: float) -> tuple[_Path, _Path]:
    ends = [_far_point(slope, reach) for slope in slopes]
    return [v for x, _ in ends for v in (-x, x, None)], [v for _, y in ends for v in (-y, y, None)]


def _double_wedge(slope: float, half_width: float, reach: float) -> tuple[_Path, _Path]:
    (x0, y0), (x1, y1) = (_far_point(slope * math.exp(w), reach) for w in (-half_width, half_width))
    return [x0, x1, -x1, -x0, x0], [y0, y1, -y1, -y0, y0]


def _cross(c: float, far: float) -> tuple[list[float], list[float]]:
    x = [c, far, far, c, c, -c, -c, -far, -far, -c, -c, c, c]
    y = [c, c, -c, -c, -far, -far, -c, -c, c, c, far, far, c]
    return x, y
