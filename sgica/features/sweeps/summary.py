"""What a sweep's outcomes add up to: a measure, cell by cell, and a table of every run."""

import csv
import io
import math
from collections.abc import Iterable
from dataclasses import asdict, dataclass, field, fields
from itertools import islice
from statistics import fmean, median
from typing import NamedTuple, TypeAlias

import numpy as np

from sgica.features.sweeps.notation import written
from sgica.features.sweeps.outcome import Outcome
from sgica.features.sweeps.sweep import DERIVED, EXPONENTS, SETTINGS, Goal, Sweep

MAX_MARKS = 200  # for each cell


class Measure(NamedTuple):
    field: str  # its name in a link
    name: str

    @property
    def is_share(self) -> bool:
        """Shares are averaged. The other measures span decades, and get their median."""
        return self.field in ("found", "works", "spurious")

    @property
    def goal(self) -> Goal | None:
        """What counts as success for this measure, if it has an edge."""
        return "half" if self.field == "found" else "all" if self.field == "works" else None

    def of(self, outcome: Outcome) -> float | None:
        """None if the run had nothing to measure."""
        if not self.is_share:
            return float(getattr(outcome, self.field))
        if not outcome.identifiable:
            return None
        if self.field == "spurious":
            return outcome.surplus / outcome.identifiable
        return outcome.share if self.field == "found" else float(outcome.reaches("all"))


MEASURES = {
    measure.field: measure
    for measure in (
        Measure("found", "Columns found"),
        Measure("works", "Share of runs that work"),
        Measure("spurious", "Spurious columns, per source"),
        Measure("distance", "Error d(Â, A)"),
        Measure("attempts", "Attempts"),
        Measure("seconds", "Seconds"),
    )
}


@dataclass
class Cell:
    """One method's runs at one place of the grid. Those out of time count in no average."""

    measure: Measure
    values: dict[int, float] = field(default_factory=dict)  # by run
    out_of_time: list[int] = field(default_factory=list)
    empty: list[int] = field(default_factory=list)  # A had no identifiable column
    counted: list[int] = field(default_factory=list)  # the identifiable columns of each value

    @property
    def centre(self) -> float:
        if not self.values:
            return math.nan
        return (fmean if self.measure.is_share else median)(list(self.values.values()))

    def marked(self) -> dict[int, float]:
        """The runs that get a mark of their own. A browser cannot draw a million."""
        return dict(islice(self.values.items(), MAX_MARKS))

    @property
    def typical_run(self) -> int:
        ranked = sorted(sorted(self.values), key=self.values.__getitem__)
        return ranked[len(ranked) // 2] if ranked else min(self.out_of_time + self.empty)


Cells: TypeAlias = dict[tuple[int, ...], Cell]  # by place in the grid


def summarise(sweep: Sweep, outcomes: Iterable[Outcome], measure: Measure) -> dict[str, Cells]:
    """For each method, the cells in which it has a finished run."""
    by_method: dict[str, Cells] = {method: {} for method in sweep.methods}
    for outcome in outcomes:
        place, method, _ = sweep.place(outcome.run)
        cell = by_method[method].setdefault(place, Cell(measure))
        if outcome.out_of_time:
            cell.out_of_time.append(outcome.run)
        elif (value := measure.of(outcome)) is None:
            cell.empty.append(outcome.run)
        else:
            cell.values[outcome.run] = value
            cell.counted.append(outcome.identifiable)
    return {method: dict(sorted(cells.items())) for method, cells in by_method.items()}


def fitted_slope(sweep: Sweep, cells: Cells) -> float | None:
    """The least-squares slope of a curve on log axes, once it has three points."""
    pairs = [(sweep.axes[0].values[place[0]], cell.centre) for place, cell in cells.items()]
    usable = [(x, y) for x, y in pairs if not isinstance(x, str) and 0 < x < math.inf and y > 0]
    if len(sweep.axes) > 1 or sweep.axes[0].name in EXPONENTS or len(usable) < 3:
        return None
    log_x, log_y = np.log(usable).T
    return float(np.polyfit(log_x, log_y, 1)[0])


def outcomes_csv(sweep: Sweep, outcomes: Iterable[Outcome]) -> str:
    """A row for each run: its whole scenario, then its outcome."""
    derived = [axis.name for axis in sweep.axes if axis.name in DERIVED]
    # Later settings come last, so that each column keeps its place.
    first, later = SETTINGS[:8], SETTINGS[8:]
    measured = [item.name for item in fields(Outcome)[1:]]
    names = [*derived, *first, "seed", "method", *measured, *later]
    file = io.StringIO()
    writer = csv.writer(file, lineterminator="\n")
    writer.writerow(names)
    for outcome in sorted(outcomes, key=lambda outcome: outcome.run):
        place, scenario = sweep.case(outcome.run)
        row = sweep.settings_at(place) | vars(scenario) | asdict(outcome)
        writer.writerow(written(row[name]) for name in names)
    return file.getvalue()
