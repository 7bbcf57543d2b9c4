"""What a sweep's figures show, as a record of facts and as their caption."""

from collections.abc import Iterable
from dataclasses import dataclass

from sgica.features.sweeps.notation import BASE, fixed_settings
from sgica.features.sweeps.outcome import Outcome
from sgica.features.sweeps.summary import (
    MAX_MARKS,
    MEASURES,
    Cell,
    Cells,
    Measure,
    fitted_slope,
    summarise,
)
from sgica.features.sweeps.sweep import CHOICES, Sweep, Value
from sgica.runs.labels import symbol_of, value_name
from sgica.solvers.methods import METHODS
from sgica.wording import counted, listing, number, percent

NOTABLY_SPURIOUS = 0.2  # columns for each source
SHORT_COLUMNS = "Sources that reach under three sensors do not count: in one run, {} of {} did."


@dataclass(frozen=True)
class SweepFacts:
    every_seed: bool  # each cell that is drawn rests on all the seeds
    slopes: dict[str, float]  # by method, where a curve has one
    out_of_time: int
    empty: int  # runs whose A has no identifiable column
    off_scale: int  # runs that measure 0, on a log axis
    fewest_counted: tuple[int, int] | None  # so many of so many sources, where some do not count


def sweep_facts(sweep: Sweep, measure: Measure, by_method: dict[str, Cells]) -> SweepFacts:
    every = [cell for cells in by_method.values() for cell in cells.values()]
    on_log_axis = len(sweep.axes) == 1 and not measure.is_share
    slopes = {method: fitted_slope(sweep, cells) for method, cells in by_method.items()}
    return SweepFacts(
        all(len(cell.values) == sweep.seeds for cell in every),
        {method: slope for method, slope in slopes.items() if on_log_axis and slope is not None},
        sum(len(cell.out_of_time) for cell in every),
        sum(len(cell.empty) for cell in every),
        sum(on_log_axis and value == 0 for cell in every for value in cell.values.values()),
        _fewest_counted(sweep, every) if measure.is_share else None,
    )


def _fewest_counted(sweep: Sweep, cells: list[Cell]) -> tuple[int, int] | None:
    counts = [
        (min(cell.counted), sweep.case(cell.typical_run).scenario.s)
        for cell in cells
        if cell.values
    ]
    short = [(counted, s) for counted, s in counts if counted < s]
    return min(short, key=lambda pair: pair[0] / pair[1], default=None)


def sweep_caption(sweep: Sweep, measure: Measure, by_method: dict[str, Cells]) -> str:
    facts, curves = sweep_facts(sweep, measure, by_method), len(sweep.axes) == 1
    centre = f"the {'mean' if measure.is_share else 'median'} of {seeds_behind(sweep, facts)}"
    sentences = [fixed_sentence(sweep)]
    if curves:
        sentences.append(f"Lines are {centre}, bands their range. Click a mark to open that run.")
        if sweep.seeds > MAX_MARKS:
            sentences.append(f"At most {MAX_MARKS} of each point's runs have a mark.")
    else:
        sentences.append(
            f"A cell is {centre}, with more colour for more. Click it to open its middle run."
        )
    if facts.slopes:
        fitted = listing(
            [f"{number(slope, 2)} ({method})" for method, slope in facts.slopes.items()]
        )
        if (sweep.axes[0].name, measure.field) == ("n", "distance"):
            fitted += ", beside the theorem's −½"
        sentences.append(f"Fitted slope on log axes: {fitted}.")
    if facts.out_of_time:
        sentences.append(
            f"{counted(facts.out_of_time, 'run')} hit the {sweep.time_limit:g} s budget: marked "
            f"with {'an hourglass' if curves else '*'}, and left out of the averages."
        )
    if facts.fewest_counted:
        sentences.append(SHORT_COLUMNS.format(*facts.fewest_counted))
    if facts.empty:
        sentences.append(f"{counted(facts.empty, 'run')} had no identifiable column to find.")
    if facts.off_scale:
        sentences.append(f"{counted(facts.off_scale, 'run')} gave 0, which is off this scale.")
    return " ".join(sentences)


def shares_by_choice(sweep: Sweep, outcomes: Iterable[Outcome]) -> list[str]:
    """A sentence for each method, for a sweep along one list of choices."""
    name, values = sweep.axes[0]
    found, spurious = (summarise(sweep, outcomes, MEASURES[each]) for each in ("found", "spurious"))
    sentences = []
    for method in sweep.methods:
        cells = {place: cell for place, cell in found[method].items() if cell.values}
        choices = {place: setting_name(name, values[place[0]]) for place in cells}
        shares = [f"{percent(cell.centre)} with {choices[place]}" for place, cell in cells.items()]
        extra = {place: spurious[method][place].centre for place in cells}
        wrong = [
            f"{number(extra[place], 2)} with {choices[place]}"
            for place in cells
            if extra[place] >= NOTABLY_SPURIOUS
        ]
        if shares:
            phrase = METHODS[method].phrase
            sentence = f"{phrase.capitalize()} finds {listing(shares)}."
            sentences.append(
                sentence + f" Spurious columns per source: {listing(wrong)}." * bool(wrong)
            )
    return sentences


def search_caption(sweep: Sweep, outcomes: Iterable[Outcome]) -> str:
    sentences = [fixed_sentence(sweep), "Each mark is a run: click it to open it."]
    late = [
        each for each in outcomes if each.out_of_time and not each.reaches(sweep.goal or "half")
    ]
    if late:
        budget = f"{sweep.time_limit:g} s budget"
        sentences.append(f"{counted(len(late), 'run')} hit the {budget}, which counts as failing.")
    return " ".join(sentences)


def fixed_sentence(sweep: Sweep) -> str:
    fixed = [
        setting_name(name, value)
        for name, value in fixed_settings(sweep.base, sweep.axes).items()
        if name not in CHOICES
    ]
    return f"{listing([*fixed, *_chosen(sweep)], most=12)}."


def _chosen(sweep: Sweep) -> list[str]:
    """The choices that change the model or the method, where they are not the usual ones."""
    fixed = fixed_settings(sweep.base, sweep.axes)
    names = (name for name in CHOICES if name != "draw" and name in fixed)
    return [setting_name(name, fixed[name]) for name in names if fixed[name] != getattr(BASE, name)]


def setting_name(name: str, value: Value) -> str:
    if name in CHOICES:
        return (
            f"{value_name(value)} {name}" if name in ("sources", "entries") else value_name(value)
        )
    return f"{symbol_of(name)} = {value_name(value)}"


def run_name(sweep: Sweep, run: int) -> str:
    cell, method, seed = sweep.place(run)
    place = [setting_name(name, value) for name, value in sweep.settings_at(cell).items()]
    return ", ".join([*place, method, f"seed {seed}"])


def seeds_behind(sweep: Sweep, facts: SweepFacts) -> str:
    seeds = counted(sweep.seeds, "seed")
    return seeds if facts.every_seed else f"up to {seeds}"
