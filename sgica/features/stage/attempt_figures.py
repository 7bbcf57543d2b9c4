"""One attempt as Plotly figures: its points and cones, its sets K and L, and its column."""

import math

import numpy as np

from sgica.arrays import Indices, Matrix, Vector
from sgica.drawing import palette, style
from sgica.drawing.row_names import name, names, tick_names
from sgica.drawing.style import Spec
from sgica.features.stage.plane import Pen, Plane
from sgica.runs.attempt import AttemptContext
from sgica.wording import listing

MAX_INDICES_IN_FULL = 130  # beyond this, indices that play no part are left out


def cones_figure(view: Plane, height: int) -> Spec:
    context, (i1, i2) = view.context, view.context.attempt.pair
    divisor = " / √Σ(k, k)" if context.refined else ""
    across, up = (
        palette.swatch(colour, f"γ<sub>{index}</sub>(k){divisor}, row {name(i, context.labels)}")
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
    x, y = (
        [value for shape in axis for value in (*shape, None)] for axis in corners.T.swapaxes(1, 2)
    )
    if not pen.width:
        return style.area(x, y, pen.name, pen.colour, pen.opacity)
    line = style.line(x, y, pen.name, pen.colour, pen.width, "dash" if pen.dashed else "solid")
    return line | {"opacity": pen.opacity}


def _points(view: Plane) -> list[Spec]:
    K, L = view.context.K, view.context.L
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
            text=[_hover(view.context, k) for k in ks],
            hovertemplate="%{text}<br>(%{x:.3g}, %{y:.3g})<extra></extra>",
        )
        for ks, title, colour, symbol, size in groups
    ]


def _hover(context: AttemptContext, k: int) -> str:
    if context.mixing is None:
        return f"k = {name(k, context.labels)}"
    sources = np.flatnonzero(context.mixing[k]).tolist()
    return f"k = {k}<br>sources: {listing(sources) if sources else 'none'}"


def _diagonal_label(view: Plane, k: int, text: str) -> Spec:
    """These two points lie on Σ's diagonal, where D pushes them off the line."""
    x, y = float(view.x[k]), float(view.y[k])
    # The label stands at a right angle to the point's own ray, clear of the others on it.
    across = 38 / (math.hypot(x, y) or 1)
    arrow = {"ax": -y * across, "ay": -x * across, "arrowcolor": palette.MUTED, "arrowwidth": 1}
    visible = max(abs(x), abs(y)) < view.reach
    return {"x": x, "y": y, "text": text, "standoff": 6, "visible": visible} | arrow


def sets_figure(context: AttemptContext, height: int) -> Spec:
    a, L = context.true_column, context.L
    I = np.flatnonzero([] if a is None else a)
    rows = context.residual[list(context.attempt.pair)]
    shown = np.arange(rows.shape[1])
    if shown.size > MAX_INDICES_IN_FULL:
        shown = np.unique([*context.K, *context.attempt.pair, *I])
    size = float(np.clip(750 / shown.size, 4, 10))

    def marks(ks: Indices, level: float, name: str, colour: str, symbol: str) -> Spec:
        x, y = np.searchsorted(shown, ks), np.full(ks.size, level)
        hover = {
            "text": names(ks, context.labels),
            "hovertemplate": f"k = %{{text}}<extra>{name}</extra>",
        }
        return style.points(x, y, f"{name} ({ks.size})", colour, symbol, size, **hover)

    levels = {"γ<sub>i₁</sub>": 5.6, "γ<sub>i₂</sub>": 3.6, "K": 2, "L": 1}
    traces = [
        _row_bars(rows[0, shown], names(shown, context.labels), 5.6, palette.I1),
        _row_bars(rows[1, shown], names(shown, context.labels), 3.6, palette.I2),
        marks(context.K, 2, "K", palette.K, "circle"),
        marks(L, 1, "L", palette.L, "diamond"),
    ]
    if I.size:
        levels[f"I<sub>{context.source}</sub>"] = 0
        traces += [
            marks(np.intersect1d(L, I), 0, "hit: in L and I<sub>j</sub>", palette.CLEAN, "square"),
            marks(np.setdiff1d(I, L), 0, "miss: in I<sub>j</sub> only", palette.INK, "square-open"),
            marks(np.setdiff1d(L, I), 0, "intruder: in L only", palette.CONTAMINATED, "x"),
        ]

    in_full = shown.size == rows.shape[1]
    ticks = np.arange(0, shown.size, 10 if in_full and shown.size > 30 else 1 + shown.size // 31)
    return style.chart(
        traces,
        height,
        style.bare_axis(
            "k" if in_full else "k, only where it plays a part",
            range=[-1, shown.size],
            tickvals=ticks.tolist(),
            ticktext=tick_names(shown[ticks], context.labels),
            automargin=True,
        ),
        style.axis(
            range=[min(levels.values()) - 0.7, 6.7],
            tickvals=list(levels.values()),
            ticktext=list(levels),
            tickfont={"size": 14},
            zeroline=False,
            fixedrange=True,
        ),
        barmode="overlay",
    )


def _row_bars(values: Vector, ks: list[str], level: float, colour: str) -> Spec:
    """Each row is scaled to its own peak, so that proportional parts look alike."""
    return {
        "type": "bar",
        "y": values / (np.abs(values).max() or 1),
        "base": level,
        "width": 0.7,
        "marker": {"color": colour},
        "showlegend": False,
        "customdata": list(zip(ks, values.tolist(), strict=True)),
        "hovertemplate": "k = %{customdata[0]}<br>%{customdata[1]:.3g}<extra></extra>",
    }


def column_figure(context: AttemptContext, height: int) -> Spec:
    traces: list[Spec] = []

    def hover(rows: Indices) -> Spec:
        return {
            "hovertext": names(rows, context.labels),
            "hovertemplate": "i = %{hovertext}<br>%{y:.4g}",
        }

    if context.column is not None:
        for label, sign, colour in (
            ("â > 0", 1, palette.POSITIVE),
            ("â < 0", -1, palette.NEGATIVE),
        ):
            rows = np.flatnonzero(np.sign(context.column) == sign)
            # An outline keeps a bar visible when there are more rows than pixels.
            marker = {"color": colour, "line": {"color": colour, "width": 1}}
            bars = {"type": "bar", "x": rows, "y": context.column[rows], "width": 0.7}
            traces.append(bars | hover(rows) | {"name": label, "marker": marker})
    if (a := context.true_column) is not None:
        support = np.flatnonzero(a)
        name = f"true ±a<sub>{context.source}</sub>"
        traces.append(
            style.points(support, a[support], name, palette.INK, "circle-open", 8, **hover(support))
        )
    ticks: Spec = {}
    if context.labels:
        named = range(0, len(context.labels), 1 + len(context.labels) // 41)
        ticks = {
            "tickvals": list(named),
            "ticktext": tick_names(named, context.labels),
            "automargin": True,
        }
    return style.chart(
        traces,
        height,
        style.bare_axis("i", range=[-1, len(context.residual)], **ticks),
        style.axis(),
        barmode="overlay",
    )
