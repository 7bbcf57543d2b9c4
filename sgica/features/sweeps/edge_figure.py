"""A map of the runs that a search has made, with the edge that they enclose."""

import math
from collections.abc import Iterable, Sequence

from sgica.drawing import palette, style
from sgica.drawing.style import Spec
from sgica.features.sweeps.edge_text import THEORY
from sgica.features.sweeps.edges import Edge, Point
from sgica.features.sweeps.figures import LOOKS
from sgica.features.sweeps.outcome import Outcome
from sgica.features.sweeps.sweep import Axis, Sweep
from sgica.features.sweeps.text import run_name, setting_name
from sgica.runs.labels import PARAMETER_NAMES, value_name
from sgica.solvers.methods import METHOD_NAMES
from sgica.wording import counted

MOST_MARKS = 5000  # A browser cannot draw many more.
PADDING = 0.06  # of an axis, at each end
SEEDS_WIDTH = 0.05  # of the axis across. The seeds stand side by side in so much
KINDS = {
    "half": ("half of the columns or more", "fewer"),
    "all": ("works", "fails"),
}


def search_figure(
    sweep: Sweep,
    edge: Edge,
    outcomes: Iterable[Outcome],
    height: int,
    own: tuple[float, float] | None = None,
) -> Spec:
    """`own` is the place of the visitor's setting."""
    traces = [
        *_runs(sweep, edge, outcomes),
        *_theory(sweep, [edge]),
        *_edge(sweep, edge, "the edge", palette.INK),
    ]
    if own:
        star = style.points([own[0]], [own[1]], "your setting", palette.INK, "star", 17)
        label = {"mode": "markers+text", "text": [" your setting"], "textposition": "middle right"}
        traces.append(star | label | {"showlegend": False, "hoverinfo": "skip"})
    has_company = sweep.panels or len(sweep.methods) > 1
    return _chart(sweep, traces, height, edge_title(sweep, edge) if has_company else "")


def edges_figure(sweep: Sweep, edges: Sequence[Edge], height: int) -> Spec:
    """Several edges together: those of the methods, or else those of the panels."""
    traces = _theory(sweep, edges)
    for edge, (colour, _) in zip(edges, LOOKS.values(), strict=False):
        traces += _edge(sweep, edge, edge_title(sweep, edge), colour)
    return _chart(sweep, traces, height)


def edge_title(sweep: Sweep, edge: Edge) -> str:
    if sweep.panels is None or edge.panel is None:
        return METHOD_NAMES[edge.method]
    panel = setting_name(sweep.panels.name, edge.panel)
    return f"{METHOD_NAMES[edge.method]}, {panel}" if len(sweep.methods) > 1 else panel


def _chart(sweep: Sweep, traces: list[Spec], height: int, title: str = "") -> Spec:
    seeds = style.bare_axis("seeds, side by side", range=[-1, 1], showticklabels=False)
    across = _axis(sweep.across, ticks=True) if sweep.across else seeds
    return style.chart(traces, height, across, _axis(sweep.up, ticks=not sweep.goal), title)


def _axis(axis: Axis, *, ticks: bool) -> Spec:
    low, high = _ends(axis)
    padding = PADDING * (high - low) or 0.1
    values = axis.sizes if ticks else _round_values(axis)
    return style.axis(
        PARAMETER_NAMES[axis.name],
        type="log" if axis.is_log else "linear",
        range=[low - padding, high + padding],
        zeroline=False,
        **({"tickvals": values, "ticktext": list(map(value_name, values))} if values else {}),
    )


def _ends(axis: Axis) -> tuple[float, float]:
    """In Plotly's units, which are powers of ten on a log axis."""
    low, high = min(axis.sizes), max(axis.sizes)
    return (math.log10(low), math.log10(high)) if axis.is_log else (low, high)


def _round_values(axis: Axis) -> list[float]:
    if not axis.is_log:
        return []
    low, high = _ends(axis)
    factors = (1, 2, 5) if high - low < 4 else (1,)
    powers = range(math.floor(low), math.ceil(high) + 1)
    return [factor * 10.0**power for power in powers for factor in factors]


def _runs(sweep: Sweep, edge: Edge, outcomes: Iterable[Outcome]) -> list[Spec]:
    good, bad = KINDS[edge.goal]
    looks = {
        good: (palette.CLEAN, "circle"),
        bad: (palette.CONTAMINATED, "x-thin-open"),
        "nothing to find": (palette.K, "circle-open"),
    }
    marks: dict[str, list[tuple[float, float, int, str]]] = {kind: [] for kind in looks}
    for outcome in outcomes:
        cell, method, seed = sweep.place(outcome.run)
        settings = sweep.settings_at(cell)
        if (method, sweep.panels and settings[sweep.panels.name]) != (edge.method, edge.panel):
            continue
        kind = good if outcome.reaches(edge.goal) else bad
        across = float(settings[sweep.across.name]) if sweep.across else 0
        x, y = _beside(sweep, across, seed), float(settings[sweep.up.name])
        chosen = marks[kind if outcome.identifiable else "nothing to find"]
        if len(chosen) < MOST_MARKS:
            chosen.append((x, y, outcome.run, _told(sweep, outcome)))
    traces = []
    for kind, (colour, symbol) in looks.items():
        if marks[kind]:
            xs, ys, runs, texts = map(list, zip(*marks[kind], strict=True))
            hover = {"customdata": runs, "hovertext": texts, "hoverinfo": "text"}
            traces.append(style.points(xs, ys, kind, colour, symbol, 7, opacity=0.75, **hover))
    return traces


def _beside(sweep: Sweep, across: float, seed: int) -> float:
    share = (seed + 0.5) / sweep.seeds - 0.5
    if sweep.across is None:
        return share
    low, high = _ends(sweep.across)
    shift = share * SEEDS_WIDTH * (high - low or 1)
    return float(across * 10**shift) if sweep.across.is_log else across + shift


def _told(sweep: Sweep, outcome: Outcome) -> str:
    s = sweep.case(outcome.run).scenario.s
    lines = [
        run_name(sweep, outcome.run),
        f"found {outcome.found} of {counted(outcome.identifiable, 'column')}",
        f"{s - outcome.identifiable} more are too short to count" * (s > outcome.identifiable),
        f"returned {outcome.surplus} spurious" * bool(outcome.surplus),
        "ran out of time" * outcome.out_of_time,
        "click to open",
    ]
    return "<br>".join(filter(None, lines))


def _edge(sweep: Sweep, edge: Edge, name: str, colour: str) -> list[Spec]:
    low, high = min(sweep.up.sizes), max(sweep.up.sizes)

    def in_range(value: float) -> float:
        return min(max(value, low), high)

    inside = [point for point in edge.points if math.isfinite(point.value)]
    if sweep.across is None:  # Its one point is drawn as a level.
        inside = [point._replace(across=end) for point in inside for end in (-1, 1)]
    x = [point.across for point in inside]
    band = [in_range(point.low) for point in inside] + [in_range(p.high) for p in inside[::-1]]
    outside = [point for point in edge.points if math.isinf(point.value)]
    arrows = style.points(
        [point.across or 0 for point in outside],
        [in_range(point.value) for point in outside],
        name,
        colour,
        "triangle-up",
        13,
        showlegend=not inside,  # Otherwise the line has the entry.
        hoverinfo="skip",
    )
    arrows["marker"]["symbol"] = list(map(_arrow, outside))
    return [
        style.area(x + x[::-1], band, "", palette.MUTED if colour == palette.INK else colour, 0.2),
        style.line(x, [point.value for point in inside], name, colour, 2.5),
        arrows,
    ]


def _arrow(point: Point) -> str:
    return "triangle-up" if point.value > 0 else "triangle-down"


def _theory(sweep: Sweep, edges: Sequence[Edge]) -> list[Spec]:
    """Its constant is not known, so it is drawn through the first point of the first edge."""
    points = (point for edge in edges for point in edge.points if math.isfinite(point.value))
    start = next(points, None)
    if not (sweep.across and start and start.across):
        return []
    if (axes := (sweep.across.name, sweep.up.name)) not in THEORY:
        return []
    exponent, formula = THEORY[axes]
    x = sweep.across.sizes
    y = [start.value * (value / start.across) ** exponent for value in x]
    return [style.line(x, y, f"the shape of {formula}", palette.MUTED, 2, "dash")]
