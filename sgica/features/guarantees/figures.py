"""A scenario's place among the paper's bounds. Shapes without constants are drawn dashed."""

import math

import numpy as np

from sgica.drawing import palette, style
from sgica.drawing.style import Spec
from sgica.theory.theorems import Theory, least_beta, theta_window
from sgica.wording import number

BOUNDARY_ALPHAS = [0.5, 2 / 3, 1.0]  # where the boundary begins, bends and ends
MAX_BETA = 1.5  # above 1 the region no longer changes
_DASHED = palette.INK, 1.3, "dash"
_FEW_TICKS = {"dtick": "D2", "tickformat": "~g"}  # at 1, 2 and 5


def alignment_figure(theory: Theory, height: int) -> Spec:
    """h_ε against ε. A square-root axis has room for both 0 and the small widths."""
    used, x = 2 * theory.epsilon, np.sqrt(list(theory.alignment.h))
    ticks = [0, 0.01, 0.1, 0.3, 1, 3]
    traces = []
    for alignment, name, colour, dash in (
        (theory.alignment, "h over clean pairs", palette.CLEAN, "solid"),
        (theory.printed_alignment, "h as printed", palette.CONTAMINATED, "dot"),
    ):
        label = name + (", a lower bound" if alignment.is_lower_bound else "")
        curve = style.line(x, list(alignment.h.values()), label, colour, 2, dash)
        traces.append(curve | {"mode": "lines+markers"})
    counts = [theory.h("chance"), theory.h("printed")]
    traces += [
        style.line([0, x[-1]], [theory.h("theorem")] * 2, "rθ/10", *_DASHED),
        _here([math.sqrt(used)] * 2, counts, "at this run's 2ε"),
    ]
    xaxis = style.axis("ε", tickvals=np.sqrt(ticks), ticktext=ticks)
    return chart_frame(traces, height, xaxis, style.axis("points in one cone", rangemode="tozero"))


def window_figure(theory: Theory, height: int) -> Spec:
    sources = np.geomspace(1, max(10 * theory.s, 1000), 40)
    low, high = np.transpose([theta_window(theory.r, s) for s in sources])
    traces = [
        style.line(sources, high, "the upper shape, c′ = 1", palette.CONTAMINATED, 1.5, "dash"),
        style.line(sources, low, "the lower shape, C = 1", palette.NEGATIVE, 1.5, "dot"),
        _here([theory.s], [theory.theta]),
    ]
    return chart_frame(
        traces, height, style.log_axis("s, sources", dtick=1), style.log_axis("θ", **_FEW_TICKS)
    )


def exponents_figure(alpha: float, beta: float, height: int) -> Spec:
    here = "this scenario" + (f", further up at β = {number(beta, 2)}" if beta > MAX_BETA else "")
    boundary = [least_beta(corner) for corner in BOUNDARY_ALPHAS]
    traces = [
        style.area(
            [*BOUNDARY_ALPHAS, 1, 0.5],
            [*boundary, MAX_BETA, MAX_BETA],
            "recovery, by Corollary 2",
            palette.CLEAN,
            0.25,
        ),
        style.line(BOUNDARY_ALPHAS, boundary, "", palette.CLEAN, 2),
        style.line([0, 1], [1, 0], "β = 1 − α: n is a column's nonzeros, squared", *_DASHED),
        _here([alpha], [min(beta, MAX_BETA)], here),
    ]
    xaxis = style.axis(
        "α = log<sub>s</sub>(1/θ): sparser to the right", range=[-0.03, 1.08 * max(1, alpha)]
    )
    return chart_frame(
        traces,
        height,
        xaxis,
        style.axis("β = ½ log<sub>s</sub> n: more samples", rangemode="tozero"),
    )


def input_figure(theory: Theory, height: int) -> Spec:
    """The largest error of the input, beside what Theorem 7 allows."""
    names, values = ["allowed", "here"], [theory.allowed_error, theory.input_error]
    colour = palette.CLEAN if theory.input_error <= theory.allowed_error else palette.CONTAMINATED
    bars: Spec = {
        "type": "bar",
        "orientation": "h",
        "x": values,
        "y": names,
        "text": [number(value, 2) for value in values],
        "textposition": "outside",
        "marker": {"color": [palette.MUTED, colour]},
        "hoverinfo": "skip",
    }
    return style.figure(
        [bars],
        title="The largest entry of |Σ̄ − Σ|",
        height=height,
        xaxis=style.axis(range=[0, 1.35 * max(values) or 1], visible=False),
        margin={"l": 70, "r": 10, "t": 34, "b": 10},
    )


def _here(x: list[float], y: list[float], name: str = "this scenario") -> Spec:
    return style.points(x, y, name, palette.INK, "star", 13, cliponaxis=False)


def chart_frame(traces: list[Spec], height: int, xaxis: Spec, yaxis: Spec) -> Spec:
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
