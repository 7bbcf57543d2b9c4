"""Two rows as points in the plane, and the cones or the band that bin them."""

import math

import numpy as np

from sgica.arrays import Matrix
from sgica.drawing import palette, style
from sgica.drawing.row_names import name
from sgica.drawing.style import Spec
from sgica.features.stage.plane import Pen, Plane
from sgica.runs.attempt import Scene
from sgica.wording import listing


def cones_figure(view: Plane, height: int) -> Spec:
    scene, (i1, i2) = view.scene, view.scene.attempt.pair
    divisor = " / √Σ(k, k)" if scene.refined else ""
    across, up = (
        palette.swatch(colour, f"γ<sub>{index}</sub>(k){divisor}, row {name(i, scene.labels)}")
        for i, index, colour in ((i1, "i₁", palette.I1), (i2, "i₂", palette.I2))
    )
    square = {"range": [-view.reach, view.reach], "constrain": "domain", "showgrid": False}
    return style.figure(
        [_shapes(pen, corners) for pen, corners in view.shapes.items()] + _points(view),
        title="One point for each k",
        height=height,
        xaxis=style.axis(across, **square),
        yaxis=style.axis(up, scaleanchor="x", **square),
        showlegend=True,
        legend={"font": {"size": 12}, "traceorder": "reversed"},
        annotations=[_diagonal_label(view, *label) for label in ((i1, "k = i₁"), (i2, "k = i₂"))],
    )


def _shapes(pen: Pen, corners: Matrix) -> Spec:
    x, y = ([at for shape in axis for at in (*shape, None)] for axis in corners.T.swapaxes(1, 2))
    if not pen.width:
        return style.area(x, y, pen.name, pen.colour, pen.opacity)
    line = style.line(x, y, pen.name, pen.colour, pen.width, "dash" if pen.dashed else "solid")
    return line | {"opacity": pen.opacity}


def _points(view: Plane) -> list[Spec]:
    K, L = view.scene.K, view.scene.L
    groups = [
        (np.setdiff1d(np.arange(view.x.size), K), "not in K", palette.MUTED, "circle-open", 5),
        (np.setdiff1d(K, L), "in K only", palette.K, "circle", 9),
        (L, "in L", palette.L, "diamond", 11),
    ]
    return [
        style.points(
            view.x[ks],
            view.y[ks],
            f"{title} ({ks.size})",
            colour,
            symbol,
            size,
            text=[_hover(view.scene, k) for k in ks],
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
