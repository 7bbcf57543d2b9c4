"""A sweep over two axes: one method's map, with the paper's boundaries drawn on it."""

import math
from collections.abc import Callable

import numpy as np

from sgica.arrays import Vector
from sgica.drawing import palette, style
from sgica.drawing.style import Spec
from sgica.features.sweeps.summary import Cell, Cells, Measure
from sgica.features.sweeps.sweep import Axis, Sweep
from sgica.runs.labels import METHOD_NAMES, PARAMETER_NAMES, value_name
from sgica.theory.theorems import least_beta
from sgica.wording import counted, number

MAX_CELLS_ACROSS_WITH_TEXT = 10


def map_figure(
    sweep: Sweep, measure: Measure, by_method: dict[str, Cells], method: str, height: int
) -> Spec:
    across, up = sweep.axes
    cells = by_method[method]
    # One colour range for all methods, so that their maps can be compared.
    every = [_shade(cell) for each in by_method.values() for cell in each.values()]
    finite = [shade for shade in every if math.isfinite(shade)] or [0.0]
    low, high = (0, 1) if measure.is_share else (min(finite), max(finite) + 1e-9)
    hue = palette.CLEAN if measure.is_share else palette.POSITIVE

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
    return style.figure(
        [heatmap, *_boundaries(sweep)],
        title=METHOD_NAMES[method],
        height=height,
        xaxis=_axis(across),
        yaxis=_axis(up),
        showlegend=True,
        legend=style.LEGEND_ABOVE,
        margin={"l": 62, "r": 10, "t": 54, "b": 44},
    )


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
    if cell.out_of_time:
        lines.append(f"{len(cell.out_of_time)} out of time, not counted")
    if cell.empty:
        lines.append(f"{len(cell.empty)} with no identifiable column")
    return "<br>".join(lines)


def _axis(axis: Axis) -> Spec:
    return style.axis(
        PARAMETER_NAMES[axis.name],
        range=[-0.5, len(axis.values) - 0.5],
        tickvals=list(range(len(axis.values))),
        ticktext=[value_name(value) for value in axis.values],
        showgrid=False,
        zeroline=False,
    )


def _boundaries(sweep: Sweep) -> list[Spec]:
    axes = {axis.name: axis for axis in sweep.axes}
    if min(len(axis.values) for axis in sweep.axes) < 2:
        return []
    curves: list[tuple[str, str, dict[str, Vector]]] = []
    if axes.keys() == {"s", "theta"}:
        s = np.geomspace(0.1, 10**5, 200)
        floor = np.full(s.size, math.log(sweep.base.r) / sweep.base.r)
        curves = [
            ("θ = 1/√s", "dash", {"s": s, "theta": s**-0.5}),
            ("θ = log r / r", "dot", {"s": s, "theta": floor}),
        ]
    elif axes.keys() == {"alpha", "beta"}:
        alpha = np.linspace(0.5, 1, 31)
        beta = np.array([least_beta(each) for each in alpha])
        wall = {"alpha": np.array([0.5, 0.5]), "beta": np.array([1.0, 9.0])}
        curves = [
            ("β = max(3 − 4α, 1 − α)", "dash", {"alpha": alpha, "beta": beta}),
            ("α = ½", "dot", wall),
        ]
    across, up = sweep.axes
    lines = []
    for name, dash, at in curves:
        x, y = _places(across, at[across.name]), _places(up, at[up.name])
        if _in_view(across, x) and _in_view(up, y):  # else the legend would name an unseen line
            lines.append(style.line(x, y, name, palette.INK, 1.5, dash) | {"opacity": 0.55})
    return lines


def _in_view(axis: Axis, places: Vector) -> bool:
    return bool(places.max() > -0.5 and places.min() < len(axis.values) - 0.5)


def _places(axis: Axis, values: Vector) -> Vector:
    """Where values fall between the cells, and beyond them at the pace of the outer ones."""
    grid = np.array(axis.values, dtype=float)
    if axis.name in ("s", "theta"):
        grid, values = np.log(grid), np.log(values)
    below = np.clip(np.searchsorted(grid, values) - 1, 0, grid.size - 2)
    places: Vector = below + (values - grid[below]) / np.diff(grid)[below]
    return places
