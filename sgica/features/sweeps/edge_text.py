"""An edge in words, and as a table."""

import csv
import io
import math
from collections.abc import Sequence

from sgica.features.sweeps.edges import Edge, Point
from sgica.features.sweeps.notation import written
from sgica.features.sweeps.sweep import EASIER_WHEN_LARGER, EXPONENTS, WHOLE, Sweep
from sgica.features.sweeps.text import setting_name
from sgica.runs.labels import symbol_of, value_name
from sgica.solvers.methods import METHODS
from sgica.wording import counted, listing, number

GOALS = {"half": "finds half of the columns", "all": "finds every column and no wrong one"}
# The theorem's θ ∼ 1/√s, by the axes across and up.
THEORY = {("s", "theta"): (-0.5, "1/√s"), ("theta", "s"): (-2.0, "1/θ²")}


def answer(sweep: Sweep, edge: Edge, across: float | None = None) -> str:
    """Where the edge lies at this value across, or else at a middle one, and how it goes on."""
    inside = [point for point in edge.points if math.isfinite(point.value)] or edge.points
    if not inside:
        return ""
    point = next((each for each in edge.points if each.across == across), inside[len(inside) // 2])
    return " ".join(filter(None, [_at_point(sweep, edge, point), _law(sweep, edge)]))


def edges_in_words(sweep: Sweep, edge: Edge) -> list[str]:
    sentences = [_at_point(sweep, edge, point) for point in edge.points]
    return [*sentences, *filter(None, [_law(sweep, edge), _relapses([edge])])]


def _at_point(sweep: Sweep, edge: Edge, point: Point) -> str:
    places = [(sweep.panels, edge.panel), (sweep.across, point.across)]
    where = [setting_name(axis.name, value) for axis, value in places if axis and value is not None]
    method = METHODS[edge.method].phrase
    subject = f"With {listing(where)}, {method}" if where else method.capitalize()
    up, rises = sweep.up, sweep.up.name in EASIER_WHEN_LARGER
    if math.isinf(point.value):
        low, high = value_name(min(up.sizes)), value_name(max(up.sizes))
        if (point.value < 0) == rises:
            end = f"{symbol_of(up.name)} = {low if rises else high}"
            return f"{subject} {GOALS[edge.goal]} even at {end}, where the range ends."
        nowhere = f"at no {symbol_of(up.name)} that was tried, from {low} to {high}"
        return f"{subject} {GOALS[edge.goal]} {nowhere}, on the median seed."
    limit = f"{'from' if rises else 'up to'} {symbol_of(up.name)} ≈ {_amount(sweep, point.value)}"
    return f"{subject} {GOALS[edge.goal]} {limit}{_interval(sweep, point)}.{_counted(sweep, point)}"


def _amount(sweep: Sweep, value: float) -> str:
    if math.isinf(value):
        return "above the range" if value > 0 else "below the range"
    if sweep.up.name in EXPONENTS:
        return f"{value:.2f}"
    rounded = float(f"{value:.2g}")
    return number(round(rounded) if sweep.up.name in WHOLE else rounded, 2)


def _interval(sweep: Sweep, point: Point) -> str:
    seeds = len(point.crossings)
    if seeds == 1:
        return ", on one seed"
    low, high = _amount(sweep, point.low), _amount(sweep, point.high)
    return f" ({low} to {high} over {seeds} seeds)"


def _counted(sweep: Sweep, point: Point) -> str:
    if (run := point.typical) is None:
        return ""
    s = sweep.case(run.run).scenario.s
    if run.identifiable == s:
        return ""
    return f" There {run.identifiable:,} of {s:,} sources reach three sensors, and only they count."


def _law(sweep: Sweep, edge: Edge) -> str:
    if sweep.across is None or edge.law is None:
        return ""
    symbol = symbol_of(sweep.across.name)
    if not edge.law.fits:
        return f"No power of {symbol} fits the edge."
    exponent, margin, _ = edge.law
    interval = f" ± {margin:.2f}" if math.isfinite(margin) else ", on one seed"
    fitted = f"{exponent:.2f}".replace("-", "−")
    sentence = f"The edge follows {symbol} to the power {fitted}{interval}"
    if (axes := (sweep.across.name, sweep.up.name)) not in THEORY:
        return f"{sentence}."
    theory, formula = THEORY[axes]
    if abs(exponent - theory) <= margin:
        relation = "which does not rule out"
    else:
        relation = "so it is steeper than" if exponent < theory else "so it is flatter than"
    return f"{sentence}, {relation} the theory's {formula}, whose power is {number(theory)}."


def caveats(sweep: Sweep, edges: Sequence[Edge]) -> str:
    points = [point for edge in edges for point in edge.points]
    sentences = ["The edge is the median over the seeds."]
    if any(edge.law and edge.law.fits and math.isfinite(edge.law.margin) for edge in edges):
        sentences.append("± gives a 95% interval.")
    if any(math.isinf(point.value) for point in points):
        sentences.append("A triangle means that the edge lies outside the range.")
    return " ".join(filter(None, [*sentences, _relapses(edges)]))


def _relapses(edges: Sequence[Edge]) -> str:
    crossings = [
        each for edge in edges for point in edge.points for each in point.crossings.values()
    ]
    if not (relapses := sum(crossing.relapses for crossing in crossings)):
        return ""
    failed = f"{counted(relapses, 'run')} failed where a harder one of the same seed succeeded"
    return f"Success is not monotone: {failed}. The edge follows the hardest successes."


def edges_csv(sweep: Sweep, edges: Sequence[Edge]) -> str:
    """A row for each point. A value outside the range is left empty."""
    up = sweep.up.name
    others = [axis.name for axis in (sweep.across, sweep.panels) if axis]
    file = io.StringIO()
    writer = csv.writer(file, lineterminator="\n")
    writer.writerow([*others, "method", up, f"{up}_low", f"{up}_high"])
    for edge in edges:
        for point in edge.points:
            place = [written(value) for value in (point.across, edge.panel) if value is not None]
            values = (point.value, point.low, point.high)
            amounts = [f"{value:.4g}" if math.isfinite(value) else "" for value in values]
            writer.writerow([*place, edge.method, *amounts])
    return file.getvalue()
