"""The paper's Figure 1, from two sweep files that are too large for the app to make."""

import math
from functools import cache
from importlib.resources import files
from itertools import pairwise
from typing import NamedTuple

import numpy as np

from sgica.drawing import palette, style
from sgica.drawing.style import Spec
from sgica.features.sweeps.edges import Edge, edges_of
from sgica.features.sweeps.notation import command
from sgica.features.sweeps.summary import MEASURES, Cells, summarise
from sgica.features.sweeps.sweep import Sweep
from sgica.features.sweeps.sweep_file import SavedSweep, read_sweep
from sgica.runs.labels import PARAMETER_NAMES, value_name
from sgica.theory.theorems import least_beta
from sgica.wording import counted, listing, percent

NAME = "exponents"
EXACT, SAMPLED = "exponents.jsonl", "exponents_sampled.jsonl"
HEIGHT = 430
DASHES = ("dot", "dash", "dashdot", "longdash", "solid")  # from the smallest size to the largest


class Figure(NamedTuple):
    name: str
    description: str
    spec: Spec
    sweep: Sweep  # whose runs its marks stand for


class Section(NamedTuple):
    sentences: str
    figures: list[Figure]
    command: str  # that made its runs
    method: str = ""  # what to know of its points


@cache
def shipped(name: str) -> SavedSweep:
    return read_sweep(files("sgica.features.sweeps").joinpath("made", name).read_bytes())


@cache
def sections() -> tuple[Section, Section]:
    return _exact(shipped(EXACT)), _sampled(shipped(SAMPLED))


def _exact(saved: SavedSweep) -> Section:
    """Its axes are the size, α and the test."""
    sweep, outcomes = saved.sweep, saved.outcomes.values()
    found, spurious = (
        summarise(sweep, outcomes, MEASURES[name])["paper"] for name in ("found", "spurious")
    )
    sizes, _, tests = sweep.axes
    figures = []
    for index, test in enumerate(tests.values):
        title = f"Exact Σ, with {value_name(test)}"
        spec = _curves(sweep, index, title, found, spurious)
        figures.append(Figure(f"figure_{test}", title, spec, sweep))

    half = tests.values.index("half")
    edges = edges_of(sweep, outcomes, "half")
    first, *_, last = (point for point in edges[half].points if math.isfinite(point.value))
    best = [
        max(cell.centre for place, cell in found.items() if place[::2] == (size, half))
        for size in (sizes.values.index(first.across), sizes.values.index(last.across))
    ]
    most = max(cell.centre for cell in spurious.values() if cell.values)
    sentences = (
        f"From s = {first.across:,} to {last.across:,}, the half test's edge of finding half of "
        f"the columns moves from α ≈ {first.value:.2f} to {last.value:.2f}, against the promised "
        f"½. The best share found goes from {percent(best[0])} to {percent(best[1])}, with up to "
        f"{100 * most:.0f} spurious columns for 100 true ones."
    )
    method = (
        f"Each point is the mean of {counted(sweep.seeds, 'seed')}, and columns of under three "
        "entries do not count."
    )
    return Section(sentences, figures, command(sweep, EXACT), method)


def _curves(sweep: Sweep, test: int, title: str, found: Cells, spurious: Cells) -> Spec:
    sizes, alphas, _ = sweep.axes
    traces = []
    for size, value in enumerate(sizes.values):
        places = [(size, alpha, test) for alpha in range(len(alphas.values))]
        for cells, colour, axis in (
            (found, palette.CLEAN, "y"),
            (spurious, palette.CONTAMINATED, "y2"),
        ):
            shares = [cells[place].centre for place in places]
            curve = _curve(alphas.sizes, shares, sizes.sizes, size, colour)
            runs = [cells[place].typical_run for place in places]
            hover = f"s = {value:,}, α = %{{x}}: %{{y:.0%}}<extra></extra>"
            marks = {"yaxis": axis, "showlegend": axis == "y", "customdata": runs}
            traces.append(curve | marks | {"hovertemplate": hover})
    promised = {
        "type": "rect",
        "xref": "x",
        "yref": "paper",
        "x0": 0.5,
        "x1": 0.87,
        "y0": 0,
        "y1": 1,
    }
    label = {"text": "promised: ½ < α < 1", "textposition": "top right", "font": {"size": 12}}
    shaded = {"fillcolor": palette.translucent(palette.MUTED, 0.12), "line": {"width": 0}}
    return style.chart(
        traces,
        HEIGHT,
        style.axis(PARAMETER_NAMES["alpha"], range=[0.47, 0.87], anchor="y2"),
        style.axis("Columns found", domain=[0.32, 1], range=[-0.04, 1.14], tickformat=".0%"),
        title,
        yaxis2=style.axis("Spurious", domain=[0, 0.26], rangemode="tozero", tickformat=".0%"),
        shapes=[promised | shaded | {"layer": "below", "label": label}],
    )


def _curve(x: list[float], y: list[float], sizes: list[float], index: int, colour: str) -> Spec:
    """A larger size gets a stronger line."""
    strength = (index + 1) / len(sizes)
    tint = palette.translucent(colour, round(0.35 + 0.65 * strength, 2))
    dash = DASHES[index - len(sizes)]
    line = style.line(x, y, f"s = {sizes[index]:,}", tint, 1.2 + 1.6 * strength, dash)
    return line | {"mode": "lines+markers", "marker": {"size": 5}, "hoverinfo": "all"}


def _sampled(saved: SavedSweep) -> Section:
    """It searches β, for each α and size."""
    sweep = saved.sweep
    edges = edges_of(sweep, saved.outcomes.values(), "half")
    alpha = sweep.axes[0].sizes[0]
    betas = [edge.points[0].value for edge in edges]
    falls = all(later < earlier for earlier, later in pairwise(betas))
    trend = "The edge moves the right way" if falls else "The edge does not fall steadily"
    needs = [f"{beta:.2f} at s = {edge.panel:,}" for beta, edge in zip(betas, edges, strict=True)]
    s = sweep.axes[1].sizes[-1]
    times = s ** (2 * (betas[-1] - least_beta(alpha)))
    sentences = (
        f"With n = s^2β samples and α = {alpha}, half of the columns need β ≈ {listing(needs)}. "
        f"{trend}, and is still far off the promised {least_beta(alpha):.1f}: at s = {s:,}, by a "
        f"factor of {float(f'{times:.1g}'):,.0f} in n. This uses the half test, and "
        f"{counted(sweep.seeds, 'seed')}."
    )
    title = "The samples that half of the columns need"
    figure = Figure("figure_samples", title, _edges(sweep, edges, title), sweep)
    return Section(sentences, [figure], command(sweep, SAMPLED))


def _edges(sweep: Sweep, edges: list[Edge], title: str) -> Spec:
    alphas = np.linspace(0.5, 1, 31)
    least = [least_beta(alpha) for alpha in alphas]
    top = max(sweep.up.sizes)
    traces = [
        style.area([*alphas, 1, 0.5], [*least, top, top], "", palette.MUTED, 0.12),
        style.line(alphas, least, "promised above this", palette.INK, 1.5),
    ]
    for index, edge in enumerate(edges):
        points = [point for point in edge.points if math.isfinite(point.value)]
        x, y = [point.across or 0 for point in points], [point.value for point in points]
        curve = _curve(x, y, sweep.axes[1].sizes, index, palette.CLEAN)
        runs = [point.typical and point.typical.run for point in points]
        hover = "α = %{x}: β ≈ %{y:.2f}<extra></extra>"
        traces.append(curve | {"customdata": runs, "hovertemplate": hover})
    across = style.axis(PARAMETER_NAMES["alpha"], range=[0.47, 1])
    return style.chart(
        traces, HEIGHT, across, style.axis(PARAMETER_NAMES["beta"], range=[0, top]), title
    )
