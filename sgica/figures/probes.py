"""SCIP and the test of its column, tried on a matrix's pairs. Each point carries its pair."""

import math

from sgica.drawing import palette, style
from sgica.drawing.style import Spec
from sgica.events import AcceptanceTest
from sgica.features.guarantees.figures import chart_frame
from sgica.features.guarantees.theory_check import Examination, Probe

LEAST_ENTRY_ERROR = 1e-16  # a logarithmic axis has no place for 0
LEAST_ERROR = 1e-4
MAX_SHARE = 1.5  # a wrong column can fill its block many times over


def column_error_figure(seen: Examination, height: int) -> Spec:
    """Each clean pair's error, against the size that Theorem 7 asks of its entries."""
    probes = [it for it in seen.clean.tried if math.isfinite(it.error)]
    traces = []
    for right, name, colour, symbol in (
        (True, "a true column", palette.CLEAN, "circle"),
        (False, "a wrong one", palette.CONTAMINATED, "x"),
    ):
        group = [it for it in probes if it.right == right]
        x = [it.weaker_entry for it in group]
        y = [max(it.entry_error, LEAST_ENTRY_ERROR) for it in group]
        traces.append(_pairs(group, x, y, name, colour, symbol))
    errors = [max(it.entry_error, LEAST_ENTRY_ERROR) for it in probes]
    low, high = min([0.1, *errors]) / 2, max([1.0, *errors]) * 2
    if seen.theory.epsilon > 0:
        threshold = [10 * seen.theory.c] * 2
        traces.append(style.line(threshold, [low, high], "10c", palette.INK, 1.3, "dash"))
    sizes: Spec = {"tickvals": [0.001, 0.01, 0.1, 0.3, 1, 3, 10], "tickformat": "~g"}
    decades: Spec = {"range": [math.log10(low), math.log10(high)], "dtick": 1 if low > 1e-8 else 4}
    return chart_frame(
        traces,
        height,
        style.log_axis("the smaller of |a<sub>j</sub>(i₁)| and |a<sub>j</sub>(i₂)|", **sizes),
        style.log_axis("the largest error in â", **decades),
    )


def acceptance_figure(seen: Examination, test: AcceptanceTest, height: int) -> Spec:
    """A column passes a test if it lies below that test's line."""
    traces = []
    right = [it for it in seen.clean.tried + seen.contaminated.tried if it.right]
    for group, name, colour, symbol in (
        (right, "true", palette.CLEAN, "circle"),
        (
            [it for it in seen.wrong if not it.passes(test)],
            "wrong, rejected",
            palette.K,
            "square-open",
        ),
        (
            [it for it in seen.wrong if it.passes(test)],
            "wrong, accepted",
            palette.CONTAMINATED,
            "x",
        ),
    ):
        x = [max(it.error, LEAST_ERROR) for it in group]
        y = [min(it.after / it.before, MAX_SHARE) if it.before else MAX_SHARE for it in group]
        traces.append(_pairs(group, x, y, name, colour, symbol))
    ends = [LEAST_ERROR / 2, 2 * max([1.0] + [it.error for it in seen.wrong])]
    traces += [
        style.line(ends, [1, 1], "the paper's test", palette.INK, 1.3, "dash"),
        style.line(ends, [0.5, 0.5], "the half test", palette.INK, 1.3, "dot"),
    ]
    errors = {
        "tickvals": [LEAST_ERROR, 1e-3, 0.01, 0.1, 1, 10],
        "ticktext": ["≤ 0.01%", "0.1%", "1%", "10%", "100%", "1,000%"],
    }
    shares = {"tickvals": [0, 0.5, 1, MAX_SHARE], "ticktext": ["0", "½", "1", "≥ 1½"]}
    return chart_frame(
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
        customdata=[it.pair for it in probes],
        text=[f"pair {it.pair}: {it.before:,} nonzeros, then {it.after:,}" for it in probes],
        hoverinfo="text",
    )
