"""A scenario among the paper's bounds, and SCIP tried on its pairs. Dashes lack their constants."""

import math

import numpy as np

from sgica.drawing import palette, style
from sgica.drawing.style import Spec
from sgica.events import AcceptanceTest
from sgica.features.guarantees.theory_check import Probe, TheoryCheck
from sgica.theory.theorems import Theory, least_beta, theta_window
from sgica.wording import number

BOUNDARY_ALPHAS = [0.5, 2 / 3, 1.0]  # where the boundary begins, bends and ends
MAX_BETA = 1.5  # above 1 the region no longer changes
_DASHED = palette.INK, 1.3, "dash"
_FEW_TICKS = {"dtick": "D2", "tickformat": "~g"}  # at 1, 2 and 5

LEAST_ENTRY_ERROR = 1e-16  # a logarithmic axis has no place for 0
LEAST_ERROR = 1e-4
MAX_SHARE = 1.5  # a wrong column can fill its block many times over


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
    return style.chart(traces, height, xaxis, style.axis("points in one cone", rangemode="tozero"))


def window_figure(theory: Theory, height: int) -> Spec:
    sources = np.geomspace(1, max(10 * theory.s, 1000), 40)
    low, high = np.transpose([theta_window(theory.r, s) for s in sources])
    traces = [
        style.line(sources, high, "the upper shape, c′ = 1", palette.INK, 1.5, "dash"),
        style.line(sources, low, "the lower shape, C = 1", palette.K, 1.5, "dot"),
        _here([theory.s], [theory.theta]),
    ]
    return style.chart(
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
    return style.chart(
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
        title="The largest entry of |Σ̄ − (AAᵀ + D)|",
        height=height,
        xaxis=style.axis(range=[0, 1.35 * max(values) or 1], visible=False),
        margin={"l": 70, "r": 10, "t": 34, "b": 10},
    )


def _here(x: list[float], y: list[float], name: str = "this scenario") -> Spec:
    return style.points(x, y, name, palette.INK, "star", 13, cliponaxis=False)


def column_error_figure(seen: TheoryCheck, height: int) -> Spec:
    """Each clean pair's error, against the size that Theorem 7 asks of its entries."""
    probes = [probe for probe in seen.clean.tried if math.isfinite(probe.error)]
    traces = []
    for right, name, colour, symbol in (
        (True, "a true column", palette.CLEAN, "circle"),
        (False, "a wrong one", palette.CONTAMINATED, "x"),
    ):
        group = [probe for probe in probes if probe.right == right]
        x = [probe.weaker_entry for probe in group]
        y = [max(probe.entry_error, LEAST_ENTRY_ERROR) for probe in group]
        traces.append(_pairs(group, x, y, name, colour, symbol))
    errors = [max(probe.entry_error, LEAST_ENTRY_ERROR) for probe in probes]
    low, high = min([0.1, *errors]) / 2, max([1.0, *errors]) * 2
    if seen.theory.epsilon > 0:
        threshold = [10 * seen.theory.c] * 2
        traces.append(style.line(threshold, [low, high], "10c", palette.INK, 1.3, "dash"))
    sizes: Spec = {"tickvals": [0.001, 0.01, 0.1, 0.3, 1, 3, 10], "tickformat": "~g"}
    decades: Spec = {"range": [math.log10(low), math.log10(high)], "dtick": 1 if low > 1e-8 else 4}
    return style.chart(
        traces,
        height,
        style.log_axis("the smaller of |a<sub>j</sub>(i₁)| and |a<sub>j</sub>(i₂)|", **sizes),
        style.log_axis("the largest error in â", **decades),
    )


def acceptance_figure(seen: TheoryCheck, test: AcceptanceTest, height: int) -> Spec:
    """A column passes a test if it lies below that test's line."""
    traces = []
    right = [probe for probe in seen.clean.tried + seen.contaminated.tried if probe.right]
    for group, name, colour, symbol in (
        (right, "true", palette.CLEAN, "circle"),
        (
            [probe for probe in seen.wrong if not probe.passes(test)],
            "wrong, rejected",
            palette.K,
            "square-open",
        ),
        (
            [probe for probe in seen.wrong if probe.passes(test)],
            "wrong, accepted",
            palette.CONTAMINATED,
            "x",
        ),
    ):
        x = [max(probe.error, LEAST_ERROR) for probe in group]
        y = [
            min(probe.after / probe.before, MAX_SHARE) if probe.before else MAX_SHARE
            for probe in group
        ]
        traces.append(_pairs(group, x, y, name, colour, symbol))
    ends = [LEAST_ERROR / 2, 2 * max([1.0] + [probe.error for probe in seen.wrong])]
    traces += [
        style.line(ends, [1, 1], "the paper's test", palette.INK, 1.3, "dash"),
        style.line(ends, [0.5, 0.5], "the half test", palette.INK, 1.3, "dot"),
    ]
    errors = {
        "tickvals": [LEAST_ERROR, 1e-3, 0.01, 0.1, 1, 10],
        "ticktext": ["≤ 0.01%", "0.1%", "1%", "10%", "100%", "1,000%"],
    }
    shares = {"tickvals": [0, 0.5, 1, MAX_SHARE], "ticktext": ["0", "½", "1", "≥ 1½"]}
    return style.chart(
        traces,
        height,
        style.log_axis("how far â is from the nearest column of A", **errors),
        style.axis("nonzeros of its block, after ÷ before", range=[-0.06, 1.56], **shares),
    )


def _pairs(
    probes: list[Probe], x: list[float], y: list[float], name: str, colour: str, symbol: str
) -> Spec:
    return style.points(
        x,
        y,
        name,
        palette.translucent(colour, 0.75),
        symbol,
        9,
        customdata=[probe.pair for probe in probes],
        text=[
            f"pair {probe.pair}: {probe.before:,} nonzeros, then {probe.after:,}"
            for probe in probes
        ],
        hoverinfo="text",
    )
