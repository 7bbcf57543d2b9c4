"""A method's frontier in a sweep over s and θ: how dense A may be, for each number of sources."""

from collections.abc import Iterable
from dataclasses import dataclass

from sgica.features.sweeps.outcome import Outcome
from sgica.features.sweeps.summary import MEASURES, Cells, summarise
from sgica.features.sweeps.sweep import Sweep
from sgica.features.sweeps.text import fixed_sentence, seeds_behind, sweep_facts
from sgica.wording import listing

HALF = 0.5


@dataclass(frozen=True)
class Crossing:
    """Where, at one s, the share of columns found last falls below a half as θ grows."""

    s: float
    theta: float
    at_least: bool  # no larger θ has been measured, so the frontier may lie higher
    run: int  # a typical run at the last θ before it


@dataclass(frozen=True)
class Frontiers:
    sources: tuple[float, ...]  # the sweep's values of s
    densities: tuple[float, ...]  # and of θ
    by_method: dict[str, list[Crossing]]
    caption: str


def has_frontiers(sweep: Sweep) -> bool:
    return {axis.name for axis in sweep.axes} == {"s", "theta"}


def frontiers(sweep: Sweep, outcomes: Iterable[Outcome]) -> Frontiers:
    values = {name: tuple(map(float, listed)) for name, listed in sweep.axes}
    cells = summarise(sweep, outcomes, MEASURES["found"])
    by_method = {
        method: [
            crossing
            for place, s in enumerate(values["s"])
            if (crossing := _crossing(sweep, cells[method], place, s, values["theta"]))
        ]
        for method in cells
    }
    facts = sweep_facts(sweep, MEASURES["found"], cells)
    sentences = [
        fixed_sentence(sweep),
        "A line joins the largest θ at which a method finds half of the columns, on the mean of "
        f"{seeds_behind(sweep, facts)}, interpolated between the θ that were tried.",
    ]
    if any(crossing.at_least for crossings in by_method.values() for crossing in crossings):
        sentences.append("▲ means at least this.")
    across = [axis.name for axis in sweep.axes].index("s")
    tried = {
        name: {position[across] for position in cells[name] if cells[name][position].values}
        for name in cells
    }
    if gaps := [name for name, its in by_method.items() if len(its) < len(tried[name])]:
        sentences.append(f"Where a mark is missing ({listing(gaps)}), no θ tried gave half.")
    sentences.append("The theorem's constant is not known, so compare slopes and not heights.")
    return Frontiers(values["s"], values["theta"], by_method, " ".join(sentences))


def _crossing(
    sweep: Sweep, cells: Cells, place: int, s: float, densities: tuple[float, ...]
) -> Crossing | None:
    across = [axis.name for axis in sweep.axes].index("s")
    measured = [
        (densities[position[1 - across]], cell)
        for position, cell in cells.items()
        if position[across] == place and cell.values
    ]
    last = max((k for k, (_, cell) in enumerate(measured) if cell.centre >= HALF), default=None)
    if last is None:
        return None
    theta, cell = measured[last]
    if last == len(measured) - 1:
        return Crossing(s, theta, True, cell.typical_run)
    beyond, failing = measured[last + 1]
    way = (cell.centre - HALF) / (cell.centre - failing.centre)
    return Crossing(s, theta * (beyond / theta) ** way, False, cell.typical_run)
