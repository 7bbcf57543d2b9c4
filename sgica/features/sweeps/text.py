"""What a sweep's figures show, as a record of facts and as their caption."""

from dataclasses import dataclass

from sgica.features.sweeps.notation import fixed_settings
from sgica.features.sweeps.summary import MAX_MARKS, Cells, Measure, fitted_slope
from sgica.features.sweeps.sweep import Sweep
from sgica.runs.labels import PARAMETER_NAMES, value_name
from sgica.wording import counted, listing, number


@dataclass(frozen=True)
class SweepFacts:
    every_seed: bool  # each cell that is drawn rests on all the seeds
    slopes: dict[str, float]  # by method, where a curve has one
    out_of_time: int
    empty: int  # runs whose A has no identifiable column
    off_scale: int  # runs that measure 0, on a log axis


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
    )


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
    if facts.empty:
        sentences.append(f"{counted(facts.empty, 'run')} had no identifiable column to find.")
    if facts.off_scale:
        sentences.append(f"{counted(facts.off_scale, 'run')} gave 0, which is off this scale.")
    return " ".join(sentences)


def fixed_sentence(sweep: Sweep) -> str:
    fixed = [
        f"{PARAMETER_NAMES[name].partition(',')[0]} = {value_name(value)}"
        for name, value in fixed_settings(sweep).items()
        if name != "sources"
    ]
    return f"{listing(fixed, most=8)}."


def seeds_behind(sweep: Sweep, facts: SweepFacts) -> str:
    seeds = counted(sweep.seeds, "seed")
    return seeds if facts.every_seed else f"up to {seeds}"
