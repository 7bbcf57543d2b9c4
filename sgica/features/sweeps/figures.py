"""A sweep along one axis: a curve for each method, with every run and their spread."""

import math

from sgica.drawing import palette, style
from sgica.drawing.style import Spec
from sgica.features.sweeps.summary import Cell, Cells, Measure
from sgica.features.sweeps.sweep import Sweep
from sgica.runs.labels import METHOD_NAMES, PARAMETER_NAMES, value_name
from sgica.theory.theorems import expected_attempts

LOOKS = {
    "paper": (palette.NEGATIVE, "circle"),
    "refined": (palette.POSITIVE, "diamond"),
    "rotation": (palette.CLEAN, "square"),
    "auto": (palette.K, "x"),
}
_RUN_HOVER = "%{text}<br>%{y:.3~g}<br>click to open<extra></extra>"


def curves_figure(sweep: Sweep, measure: Measure, by_method: dict[str, Cells], height: int) -> Spec:
    name, values = sweep.axes[0]
    sizes = [value for value in values if not isinstance(value, str) and 0 < value < math.inf]
    # Values that a log axis cannot hold, such as 0, "exact" or a law, stand at even steps.
    to_scale = len(sizes) == len(values) and name not in ("alpha", "beta")
    x = sizes if to_scale else list(range(len(values)))
    traces = [
        trace
        for method, cells in by_method.items()
        for trace in _curve(sweep, method, {x[place[0]]: cell for place, cell in cells.items()})
    ]
    if to_scale:
        traces += _guides(name, measure, sizes, by_method)
    xaxis = style.axis(
        PARAMETER_NAMES[name],
        type="log" if to_scale else "linear",
        range=[math.log10(x[0] / 1.2), math.log10(x[-1] * 1.2)]
        if to_scale
        else [-0.4, len(x) - 0.6],
        tickvals=x,
        ticktext=[value_name(value) for value in values],
        zeroline=False,
    )
    shares = style.axis(measure.name, range=[-0.05, 1.08], tickformat=".0%")
    return style.figure(
        traces,
        title="",
        height=height,
        xaxis=xaxis,
        yaxis=shares if measure.is_share else style.log_axis(measure.name),
        yaxis2={"overlaying": "y", "range": [0, 1], "visible": False},
        showlegend=True,
        legend=style.LEGEND_ABOVE,
        margin={"l": 62, "r": 14, "t": 40, "b": 44},
    )


def _curve(sweep: Sweep, method: str, cells: dict[float, Cell]) -> list[Spec]:
    colour, symbol = LOOKS[method]
    measured = {x: cell for x, cell in cells.items() if cell.values}
    xs = list(measured)
    lows, highs = ([end(cell.values.values()) for cell in measured.values()] for end in (min, max))

    def runs(marks: list[tuple[float, float, int]], name: str, symbol: str, size: int) -> Spec:
        x, y, run = ([mark[part] for mark in marks] for part in range(3))
        seeds = [f"{METHOD_NAMES[method]}, seed {sweep.place(at)[2]}" for *_, at in marks]
        return style.points(x, y, name, colour, symbol, size, customdata=run, text=seeds)

    each = [(x, y, run) for x, cell in measured.items() for run, y in cell.values.items()]
    late = [(x, 0.99, run) for x, cell in cells.items() for run in cell.out_of_time]
    centres = [cell.centre for cell in measured.values()]
    return [
        style.area(xs + xs[::-1], lows + highs[::-1], "", colour, 0.13),
        style.line(
            xs, centres, METHOD_NAMES[method], colour, 2.5, "solid" if method == "paper" else "dash"
        ),
        runs(each, "", f"{symbol}-open", 8) | {"showlegend": False, "hovertemplate": _RUN_HOVER},
        runs(late, "out of time, not counted", "hourglass", 11)
        | {"yaxis": "y2", "hoverinfo": "text"},
    ]


def _guides(name: str, measure: Measure, x: list[float], by_method: dict[str, Cells]) -> list[Spec]:
    """What the paper says of this curve, if anything."""
    if (name, measure.field) == ("s", "attempts"):
        return [style.line(x, [expected_attempts(s) for s in x], "6s/5", palette.INK, 1.3, "dot")]
    cells = [item for cells in by_method.values() for item in cells.items() if item[1].centre > 0]
    if (name, measure.field) == ("n", "distance") and cells:
        (at,), cell = cells[-1]
        y = [cell.centre / 2 * math.sqrt(x[at] / n) for n in x]
        return [style.line(x, y, "slope −½, at any height", palette.INK, 1.3, "dot")]
    return []
