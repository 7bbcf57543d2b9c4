"""Each method's frontier in s and θ, beside the theorem's θ ∼ 1/√s."""

import math

from sgica.drawing import palette, style
from sgica.drawing.style import Spec
from sgica.features.sweeps.figures import LOOKS
from sgica.features.sweeps.frontier import Crossing, Frontiers
from sgica.runs.labels import METHOD_NAMES, PARAMETER_NAMES, value_name

MARGIN = 1.12  # times, around the values on a log axis


def frontier_figure(shown: Frontiers, height: int, *, clickable: bool = True) -> Spec:
    ends = [min(shown.sources) / MARGIN, max(shown.sources) * MARGIN]
    theorem = style.line(ends, [s**-0.5 for s in ends], "θ = 1/√s", palette.INK, 1.5, "dash")
    return style.figure(
        [*(trace for it in shown.by_method.items() for trace in _curve(*it, clickable)), theorem],
        title="",
        height=height,
        xaxis=_axis("s", shown.sources),
        yaxis=_axis("theta", shown.densities),
        showlegend=True,
        legend=style.LEGEND_ABOVE,
        margin={"l": 62, "r": 14, "t": 40, "b": 44},
    )


def _curve(method: str, crossings: list[Crossing], clickable: bool) -> list[Spec]:
    colour, symbol = LOOKS[method]
    x, y = [it.s for it in crossings], [it.theta for it in crossings]
    marks = style.points(x, y, "", colour, symbol, 11, showlegend=False)
    marks["marker"]["symbol"] = ["triangle-up" if it.at_least else symbol for it in crossings]
    marks["customdata"] = [it.run for it in crossings]
    hint = "<br>click to open a run" if clickable else ""
    marks["hovertemplate"] = "θ = %{y:.2~g} at s = %{x}" + hint + "<extra></extra>"
    return [style.line(x, y, METHOD_NAMES[method], colour, 2.5), marks]


def _axis(name: str, values: tuple[float, ...]) -> Spec:
    return style.log_axis(
        PARAMETER_NAMES[name],
        range=[math.log10(min(values) / MARGIN), math.log10(max(values) * MARGIN)],
        tickvals=values,
        ticktext=[value_name(value) for value in values],
    )
