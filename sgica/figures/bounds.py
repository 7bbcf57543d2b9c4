"""A scenario's place among the paper's bounds. Shapes without constants are drawn dashed."""

import math

import numpy as np

from sgica.figures import style
from sgica.figures.style import Spec
from sgica.theory.theorems import Theory, least_beta, theta_window
from sgica.views import palette
from sgica.wording import number

BOUNDARY_ALPHAS = [0.5, 2 / 3, 1.0]  # where the boundary begins, bends and ends
_FEW_TICKS = {"dtick": "D2", "tickformat": "~g"}  # at 1, 2 and 5


def alignment_figure(theory: Theory, height: int) -> Spec:
    """h_ε against ε. A square-root axis has room for both 0 and the small widths."""
    counts, used = theory.alignment.h, 2 * theory.epsilon
    x = np.sqrt(list(counts))
    name = f"h<sub>ε</sub>(A){', a lower bound' if theory.alignment.is_lower_bound else ''}"
    ticks = [0, 0.01, 0.1, 0.3, 1, 3]
    traces = [
        style.line(x, list(counts.values()), name, palette.L, 2) | {"mode": "lines+markers"},
        style.line([0, x[-1]], [theory.h("theorem")] * 2, "rθ/10", palette.INK, 1.3, "dash"),
        _here(math.sqrt(used), counts[used], "at this run's 2ε"),
    ]
    xaxis = style.axis("ε", tickvals=np.sqrt(ticks), ticktext=ticks)
    return _chart(traces, height, xaxis, style.axis("points in one cone", rangemode="tozero"))


def window_figure(theory: Theory, height: int) -> Spec:
    sources = np.geomspace(1, max(10 * theory.s, 1000), 40)
    low, high = np.transpose([theta_window(theory.r, s) for s in sources])
    traces = [
        style.line(sources, high, "1/(√s + log r)", palette.CONTAMINATED, 1.5, "dash"),
        style.line(sources, low, "log r / r", palette.NEGATIVE, 1.5, "dot"),
        _here(theory.s, theory.theta),
    ]
    return _chart(
        traces, height, style.log_axis("s, sources", dtick=1), style.log_axis("θ", **_FEW_TICKS)
    )


def exponents_figure(alpha: float, beta: float, height: int) -> Spec:
    top = 1.25 * max(1.0, beta if math.isfinite(beta) else 0)
    boundary = [least_beta(corner) for corner in BOUNDARY_ALPHAS]
    traces = [
        style.area(
            [*BOUNDARY_ALPHAS, 1, 0.5], [*boundary, top, top], "recovery", palette.CLEAN, 0.25
        ),
        style.line(BOUNDARY_ALPHAS, boundary, "boundary", palette.CLEAN, 2),
        _here(alpha, min(beta, top), "this scenario" + (", at β = ∞" if math.isinf(beta) else "")),
    ]
    xaxis = style.axis("α = log<sub>s</sub>(1/θ)", range=[-0.03, 1.08 * max(1, alpha)])
    return _chart(traces, height, xaxis, style.axis("β = ½ log<sub>s</sub> n", rangemode="tozero"))


def error_figure(theory: Theory, d: float, height: int) -> Spec:
    """The bound's slope, drawn through the run itself: its height is not known."""
    n = theory.n
    shape = style.line([n / 30, n * 30], [d * 30**0.5, d / 30**0.5], "", palette.INK, 1.3, "dash")
    shape |= {"name": "slope −½, through this run", "showlegend": True}
    return _chart(
        [shape, _here(n, d, "this run")],
        height,
        style.log_axis("n", dtick=1),
        style.log_axis("d", **_FEW_TICKS),
    )


def versus_figure(measured: tuple[str, float], stated: tuple[str, float], height: int) -> Spec:
    """A measured number beside the one that the paper states."""
    names, values = [stated[0], measured[0]], [stated[1], measured[1]]
    bars: Spec = {
        "type": "bar",
        "orientation": "h",
        "x": values,
        "y": names,
        "text": [number(value) for value in values],
        "textposition": "outside",
        "marker": {"color": [palette.MUTED, palette.L]},
        "hoverinfo": "skip",
    }
    return style.figure(
        [bars],
        title="",
        height=height,
        xaxis=style.axis(range=[0, 1.35 * max(values) or 1], visible=False),
        margin={"l": 80, "r": 10, "t": 10, "b": 10},
    )


def _here(x: float, y: float, name: str = "this scenario") -> Spec:
    return style.points([x], [y], name, palette.INK, "star", 13, cliponaxis=False)


def _chart(traces: list[Spec], height: int, xaxis: Spec, yaxis: Spec) -> Spec:
    return style.figure(
        traces,
        title="",
        height=height,
        xaxis=xaxis,
        yaxis=yaxis,
        showlegend=True,
        legend=style.LEGEND_ABOVE,
        margin={"l": 52, "r": 12, "t": 44, "b": 42},
    )
