"""A sweep's grid as curves along one axis, or as a map over two."""

import math
from collections.abc import Callable
from itertools import cycle

import numpy as np

from sgica.arrays import Vector
from sgica.drawing import palette, style
from sgica.drawing.style import Spec
from sgica.features.sweeps.edges import Edge
from sgica.features.sweeps.summary import MAX_MARKS, Cell, Cells, Measure
from sgica.features.sweeps.sweep import Axis, Sweep, Value
from sgica.features.sweeps.text import setting_name
from sgica.runs.labels import PARAMETER_NAMES, value_name
from sgica.solvers.methods import METHOD_NAMES, METHODS
from sgica.theory.theorems import expected_attempts, least_beta
from sgica.wording import counted, number

_COLOURS = (*palette.SERIES, palette.K)
_SYMBOLS = ("circle", "diamond", "square", "x", "cross", "star")
LOOKS = dict(zip(METHODS, zip(cycle(_COLOURS), cycle(_SYMBOLS)), strict=False))
_RUN_HOVER = "%{text}<br>%{y:.3~g}<br>click to open<extra></extra>"
MAX_CELLS_ACROSS_WITH_TEXT = 10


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
    highest = max((max(cell.values.values(), default=0) for cell in _every(by_method)), default=0)
    shares = style.axis(measure.name, range=[-0.05, 1.08 * max(highest, 1)], tickformat=".0%")
    return style.chart(
        traces,
        height,
        xaxis,
        shares if measure.is_share else style.log_axis(measure.name),
        yaxis2={"overlaying": "y", "range": [0, 1], "visible": False},
    )


def _every(by_method: dict[str, Cells]) -> list[Cell]:
    return [cell for cells in by_method.values() for cell in cells.values()]


def _curve(sweep: Sweep, method: str, cells: dict[float, Cell]) -> list[Spec]:
    colour, symbol = LOOKS[method]
    measured = {x: cell for x, cell in cells.items() if cell.values}
    xs = list(measured)
    lows, highs = ([end(cell.values.values()) for cell in measured.values()] for end in (min, max))

    def runs(marks: list[tuple[float, float, int]], name: str, symbol: str, size: int) -> Spec:
        x, y, run = ([mark[part] for mark in marks] for part in range(3))
        seeds = [f"{METHOD_NAMES[method]}, seed {sweep.place(run)[2]}" for *_, run in marks]
        return style.points(x, y, name, colour, symbol, size, customdata=run, text=seeds)

    each = [(x, y, run) for x, cell in measured.items() for run, y in cell.marked().items()]
    late = [(x, 0.99, run) for x, cell in cells.items() for run in cell.out_of_time[:MAX_MARKS]]
    centres = [cell.centre for cell in measured.values()]
    return [
        style.area(xs + xs[::-1], lows + highs[::-1], "", colour, 0.13),
        style.line(
            xs,
            centres,
            METHOD_NAMES[method],
            colour,
            2.5,
            "solid" if METHODS[method].runs_scip else "dash",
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
        (position,), cell = cells[-1]
        y = [cell.centre / 2 * math.sqrt(x[position] / n) for n in x]
        return [style.line(x, y, "slope −½, at any height", palette.INK, 1.3, "dot")]
    return []


def map_figure(
    sweep: Sweep,
    measure: Measure,
    by_method: dict[str, Cells],
    method: str,
    height: int,
    panel: Value | None = None,
    edge: Edge | None = None,
) -> Spec:
    across, up = sweep.axes[:2]
    title, cells = METHOD_NAMES[method], by_method[method]
    if sweep.panels and panel is not None:
        title += f", {setting_name(sweep.panels.name, panel)}"
        index = sweep.panels.values.index(panel)
        cells = {place[:2]: cell for place, cell in cells.items() if place[2] == index}
    # One colour range for all methods, so that their maps can be compared.
    every = [_shade(cell) for cell in _every(by_method)]
    finite = [shade for shade in every if math.isfinite(shade)] or [0.0]
    low, high = (0, 1) if measure.is_share else (min(finite), max(finite) + 1e-9)
    hue = palette.CLEAN if measure.goal else palette.CONTAMINATED

    def table(entry: Callable[[Cell], object], missing: object) -> list[list[object]]:
        return [
            [entry(cells[x, y]) if (x, y) in cells else missing for x in range(len(across.values))]
            for y in range(len(up.values))
        ]

    heatmap: Spec = {
        "type": "heatmap",
        "z": table(lambda cell: _shade(cell) if math.isfinite(_shade(cell)) else low, None),
        "zmin": low,
        "zmax": high,
        "colorscale": [[0, palette.translucent(hue, 0.04)], [1, palette.translucent(hue, 0.75)]],
        "showscale": False,
        "xgap": 2,
        "ygap": 2,
        "text": table(_label, ""),
        "texttemplate": "%{text}" if len(across.values) <= MAX_CELLS_ACROSS_WITH_TEXT else "",
        "textfont": {"color": palette.INK, "size": 12},
        "customdata": table(lambda cell: cell.typical_run, None),
        "hovertext": table(lambda cell: _hover(sweep, cell), ""),
        "hoverinfo": "text",
        "hoverongaps": False,
    }
    return style.chart(
        [heatmap, *_boundaries(sweep), *_edge_on_cells(sweep, edge)],
        height,
        _map_axis(across),
        _map_axis(up),
        title,
    )


def _edge_on_cells(sweep: Sweep, edge: Edge | None) -> list[Spec]:
    """Where it lies outside the range, a triangle at the border points to it."""
    across, up = sweep.axes[:2]
    if edge is None or not edge.points:
        return []
    x = [across.values.index(point.across) for point in edge.points]
    values = np.array([point.value for point in edge.points])
    inside = np.isfinite(values)
    y = np.where(values > 0, len(up.sizes) - 0.65, -0.35)
    y[inside] = _places(Axis(up.name, tuple(up.sizes)), values[inside])
    line = style.line(x, y, "the edge", palette.INK, 2.5) | {"mode": "lines+markers"}
    arrows = np.where(values > 0, "triangle-up", "triangle-down")
    marker = {"symbol": arrows.tolist(), "size": np.where(inside, 0, 11).tolist()}
    return [line | {"marker": marker | {"opacity": 1}}]


def _shade(cell: Cell) -> float:
    if cell.measure.is_share:
        return cell.centre
    return math.log(cell.centre) if cell.centre > 0 else math.nan


def _written(value: float, measure: Measure) -> str:
    """Only all is 100%, and only none is 0%."""
    if not measure.is_share:
        return number(value, 2)
    return f"{min(max(value, 0.01), 0.99) if 0 < value < 1 else value:.0%}"


def _label(cell: Cell) -> str:
    label = _written(cell.centre, cell.measure) if cell.values else "–"
    return f"{label}*" if cell.out_of_time else label


def _hover(sweep: Sweep, cell: Cell) -> str:
    lines = [f"click to open seed {sweep.case(cell.typical_run).scenario.seed}"]
    if cell.values:
        least, most = (_written(end(cell.values.values()), cell.measure) for end in (min, max))
        lines.append(f"{counted(len(cell.values), 'seed')}, from {least} to {most}")
    s = sweep.case(cell.typical_run).scenario.s
    if cell.measure.is_share and cell.values and min(cell.counted) < s:
        lines.append(f"{min(cell.counted)} to {max(cell.counted)} of the {s} sources count")
    if cell.out_of_time:
        lines.append(f"{len(cell.out_of_time)} out of time, not counted")
    if cell.empty:
        lines.append(f"{len(cell.empty)} with no identifiable column")
    return "<br>".join(lines)


def _map_axis(axis: Axis) -> Spec:
    return style.bare_axis(
        PARAMETER_NAMES[axis.name],
        range=[-0.5, len(axis.values) - 0.5],
        tickvals=list(range(len(axis.values))),
        ticktext=[value_name(value) for value in axis.values],
    )


def _boundaries(sweep: Sweep) -> list[Spec]:
    across, up = sweep.axes[:2]
    axes = {across.name: across, up.name: up}
    if min(len(across.values), len(up.values)) < 2:
        return []
    curves: list[tuple[str, str, dict[str, Vector]]] = []
    if axes.keys() == {"s", "theta"}:
        s = np.geomspace(0.1, 10**5, 200)
        floor = np.full(s.size, math.log(sweep.base.r) / sweep.base.r)
        curves = [("θ = 1/√s", "dash", {"s": s, "theta": s**-0.5})]
        if sweep.panels is None or sweep.panels.name != "r":
            curves.append(("θ = log r / r", "dot", {"s": s, "theta": floor}))
    elif axes.keys() == {"alpha", "beta"}:
        alpha = np.linspace(0.5, 1, 31)
        beta = np.array([least_beta(each) for each in alpha])
        wall = {"alpha": np.array([0.5, 0.5]), "beta": np.array([1.0, 9.0])}
        curves = [
            ("β = max(3 − 4α, 1 − α)", "dash", {"alpha": alpha, "beta": beta}),
            ("α = ½", "dot", wall),
        ]
    lines = []
    for name, dash, curve in curves:
        x, y = _places(across, curve[across.name]), _places(up, curve[up.name])
        if _in_view(across, x) and _in_view(up, y):  # else the legend would name an unseen line
            lines.append(style.line(x, y, name, palette.INK, 1.5, dash) | {"opacity": 0.55})
    return lines


def _in_view(axis: Axis, places: Vector) -> bool:
    return bool(places.max() > -0.5 and places.min() < len(axis.values) - 0.5)


def _places(axis: Axis, values: Vector) -> Vector:
    """Where values fall between the cells, and beyond them at the pace of the outer ones."""
    grid = np.array(axis.values, dtype=float)
    if axis.is_log:
        grid, values = np.log(grid), np.log(values)
    below = np.clip(np.searchsorted(grid, values) - 1, 0, grid.size - 2)
    places: Vector = below + (values - grid[below]) / np.diff(grid)[below]
    return places
