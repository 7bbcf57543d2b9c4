"""Two rows as points in the plane, and the cones or the band that bin them."""

import math
from dataclasses import dataclass

import numpy as np

from sgica.arrays import Indices, Pair, Vector
from sgica.figures import style
from sgica.figures.names import name
from sgica.figures.style import Spec
from sgica.runs.scene import Scene
from sgica.views import palette
from sgica.views.bins import Bins, bins
from sgica.wording import listing

_Path = list[float | None]


@dataclass(frozen=True, eq=False)
class Plane:
    """Point k is (γ_{i₁}(k), γ_{i₂}(k)). The refined method divides both by k's unit."""

    x: Vector
    y: Vector
    pair: Pair
    K: Indices
    L: Indices
    bins: Bins
    true_slopes: list[float]
    hover: list[str]
    axis_titles: list[str]
    reach: float  # both axes run from −reach to reach


def plane(scene: Scene) -> Plane:
    pair = scene.attempt.pair
    x, y = scene.residual[list(pair)] / scene.started.units
    shown = scene.K if scene.K.size else slice(None)
    reach = 1.12 * float(max(np.abs(x[shown]).max(), np.abs(y[shown]).max())) or 1.0
    divisor = " / √Σ(k, k)" if scene.refined else ""
    titles = [
        palette.swatch(colour, f"γ<sub>{index}</sub>(k){divisor}, row {name(i, scene.labels)}")
        for i, index, colour in zip(pair, ("i₁", "i₂"), (palette.I1, palette.I2), strict=True)
    ]
    hover = [_hover(scene, k) for k in range(len(x))]
    binned = bins(scene.attempt, scene.started)
    return Plane(x, y, pair, scene.K, scene.L, binned, scene.true_slopes(), hover, titles, reach)


def cones_figure(view: Plane, height: int) -> Spec:
    traces = _bins(view.bins, view.reach)
    if view.true_slopes:
        truth = _through_origin(view.true_slopes, view.reach)
        traces.append(style.line(*truth, "true slope", palette.INK, 1.3, "dash"))

    i1, i2 = view.pair
    square = {"range": [-view.reach, view.reach], "constrain": "domain", "showgrid": False}
    return style.figure(
        traces + _points(view),
        title="One point for each k",
        height=height,
        xaxis=style.axis(view.axis_titles[0], **square),
        yaxis=style.axis(view.axis_titles[1], scaleanchor="x", **square),
        showlegend=True,
        legend={"font": {"size": 12}, "traceorder": "reversed"},
        annotations=[_diagonal_label(view, *label) for label in ((i1, "k = i₁"), (i2, "k = i₂"))],
    )


def _bins(binned: Bins, reach: float) -> list[Spec]:
    traces = [
        style.line(*_through_origin(binned.rays.tolist(), reach), "slopes counted", palette.GRID, 1)
    ]
    shades = (("widened to 2ε", 0.14), ("winner at ε", 0.26))
    for slopes, (title, alpha) in zip(binned.wedges, shades, strict=False):
        traces.append(style.area(*_double_wedge(slopes, reach), title, palette.L, alpha))
    if binned.slope is not None and not binned.wedges:
        if binned.strip > 1e-3 * reach:
            strip = _strip(binned.slope, binned.strip, reach)
            traces.append(style.area(*strip, "agreement band", palette.L, 0.26))
        traces.append(style.line(*_through_origin([binned.slope], reach), "winner", palette.L, 2))
    if max(binned.excluded) > 1e-3 * reach:
        cross = _cross(*binned.excluded, 2 * reach)
        traces.append(style.area(*cross, "within c of an axis", palette.K, 0.2))
    return traces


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
            f"{title} ({ks.size})",
            colour,
            symbol,
            size,
            text=[view.hover[k] for k in ks],
            hovertemplate="%{text}<br>(%{x:.3g}, %{y:.3g})<extra></extra>",
        )
        for ks, title, colour, symbol, size in groups
    ]


def _hover(scene: Scene, k: int) -> str:
    if scene.mixing is None:
        return f"k = {name(k, scene.labels)}"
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


def _far_point(slope: float, reach: float) -> tuple[float, float]:
    """A point on the line, safely outside the picture."""
    x = 3 * reach / math.hypot(1, slope)
    return x, slope * x


def _through_origin(slopes: list[float], reach: float) -> tuple[_Path, _Path]:
    ends = [_far_point(slope, reach) for slope in slopes]
    return [v for x, _ in ends for v in (-x, x, None)], [v for _, y in ends for v in (-y, y, None)]


def _double_wedge(slopes: tuple[float, float], reach: float) -> tuple[_Path, _Path]:
    (x0, y0), (x1, y1) = (_far_point(slope, reach) for slope in slopes)
    return [x0, x1, -x1, -x0, x0], [y0, y1, -y1, -y0, y0]


def _strip(slope: float, half_height: float, reach: float) -> tuple[_Path, _Path]:
    xs = [-reach, reach, reach, -reach, -reach]
    sides = (1, 1, -1, -1, 1)
    return [*xs], [slope * x + side * half_height for x, side in zip(xs, sides, strict=True)]


def _cross(w: float, h: float, far: float) -> tuple[list[float], list[float]]:
    x = [w, far, far, w, w, -w, -w, -far, -far, -w, -w, w, w]
    y = [h, h, -h, -h, -far, -far, -h, -h, h, h, far, far, h]
    return x, y
