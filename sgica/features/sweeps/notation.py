"""A sweep as text: one notation serves the command line, the page, the link and the file."""

import math
import shlex
from collections.abc import Iterable, Sequence
from dataclasses import dataclass, replace
from pathlib import Path
from typing import Any, cast

import numpy as np

from sgica.features.sweeps.sweep import (
    CHOICES,
    DERIVED,
    SETTINGS,
    WHOLE,
    Axis,
    Goal,
    Sweep,
    Value,
    checked,
    varied_settings,
)
from sgica.runs.parameters import Text, Unusable
from sgica.runs.scenario import Scenario
from sgica.runs.typed import plain_number, plain_numbers
from sgica.solvers.methods import METHODS

BASE = Scenario(r=100, s=10, theta=0.1, n=math.inf, noise=0.5, seed=0)
BOTH = ("paper", "refined")

# These are written even at their defaults, and the others only if they differ from BASE.
ALWAYS_WRITTEN = ("r", "s", "theta", "n", "noise", "sources")

LONGEST = 600  # characters
EDGE_PLACES = (
    65  # A search tries some of so many values. Between θ = 0.02 and 1, they are 6% apart.
)
EDGE_SEEDS = 6  # the fewest whose range is a 95% interval for their median


@dataclass(frozen=True)
class SweepText:
    vary: Sequence[str]  # such as "s=5,10,20"
    fixed: Sequence[str] = ()  # such as "r=100"
    seeds: int = 3
    methods: Sequence[str] = BOTH
    time_limit: float = 10.0
    edge: str | None = None  # the range to search, such as "theta=0.05:0.6"
    goal: str = "half"

    def sweep(self) -> Sweep:
        fixed = {}
        for name, values in map(_axis, self.fixed):
            if len(values) != 1 or name in DERIVED:
                raise ValueError(f"{name} can be varied, but not fixed like this")
            fixed[name] = values[0]
        axes = (*map(_axis, self.vary), *([_searched_axis(self.edge)] if self.edge else []))
        # What varies has no fixed value: equal sweeps must compare equal.
        base = _with(BASE, fixed | {name: getattr(BASE, name) for name in varied_settings(axes)})
        goal = cast(Goal, self.goal) if self.edge else None
        return Sweep(axes, base, self.seeds, tuple(sorted(self.methods)), self.time_limit, goal)


def fixed_settings(base: Scenario, axes: Sequence[Axis] = ()) -> dict[str, Value]:
    varied = varied_settings(axes)
    return {
        name: getattr(base, name)
        for name in SETTINGS
        if name not in varied
        if name in ALWAYS_WRITTEN or getattr(base, name) != getattr(BASE, name)
    }


def listed(name: str, values: Iterable[Value]) -> str:
    return f"{name}={','.join(map(written, values))}"


def as_text(sweep: Sweep) -> SweepText:
    settings = fixed_settings(sweep.base, sweep.axes)
    fixed = [listed(name, [value]) for name, value in settings.items()]
    vary = [listed(*axis) for axis in sweep.axes]
    text = SweepText(vary, fixed, sweep.seeds, sweep.methods, sweep.time_limit)
    if sweep.goal is None:
        return text
    name, (low, *_, high) = sweep.up
    edge = f"{name}={written(low)}:{written(high)}"
    return replace(text, vary=vary[:-1], edge=edge, goal=sweep.goal)


def command(sweep: Sweep, out: str = "sweep.jsonl") -> str:
    """The command that runs this sweep."""
    spelt = as_text(sweep)
    words = [f"--vary {item}" for item in spelt.vary]
    if spelt.edge:
        words.append(f"--edge {spelt.edge} --goal {spelt.goal}")
    words.append(f"--set {' '.join(spelt.fixed)}")
    method = ",".join(spelt.methods)
    words += [f"--seeds {spelt.seeds} --method {method} --time-limit {spelt.time_limit:g}"]
    files = [METHODS[name].file for name in spelt.methods]
    words += [f"--steps {shlex.quote(Path(file).name)}" for file in files if file]
    return f"sgica sweep {' '.join(words)} --out {out}"


def written(value: object) -> str:
    return "" if value is None else str(value).removesuffix(".0")


def typed_item(item: str, *, several: bool = False) -> str:
    """A field's `name=…`, with its numbers as people type them, in this module's notation."""
    name, _, typed = item.partition("=")
    whole = name in WHOLE
    try:
        if several:
            return f"{name}={','.join(plain_numbers(typed, whole=whole))}"
        return f"{name}={':'.join(plain_number(end, whole=whole) for end in typed.split(':'))}"
    except Unusable as problem:
        raise ValueError(f"{name} must be {problem}") from None


def _with(scenario: Scenario, settings: dict[str, Any]) -> Scenario:
    return replace(scenario, **settings)


def _axis(item: str) -> Axis:
    name, _, text = (part.strip() for part in item.partition("="))
    words = text.replace(",", " ").split()
    if not words:
        raise ValueError(f"{name} needs a value, as in s=5,10,20")
    values = [checked(name, _number_or_word(word)) for word in words]
    return Axis(name, tuple(values if name in CHOICES else sorted(values)))


def _searched_axis(item: str) -> Axis:
    """Evenly spaced values from one end of a range to the other, on a log scale if it has one."""
    ends = _axis(item.replace(":", ","))
    if item.count(":") != 1 or len(set(ends.sizes)) != 2 or len(ends.values) != 2:
        raise ValueError(
            f"an edge needs a range of finite numbers, as in theta=0.05:0.6, not {item}"
        )
    low, high = ends.sizes
    between = (np.geomspace if ends.is_log else np.linspace)(low, high, EDGE_PLACES)
    rounded = [float(f"{value:.3g}") for value in between]
    values = {round(value) if ends.name in WHOLE else value for value in rounded}
    return Axis(ends.name, (low, *sorted(value for value in values if low < value < high), high))


def _number_or_word(word: str) -> float | str:
    try:
        return math.inf if word == "exact" else float(word)
    except ValueError:
        return word


def read_design(text: str) -> Sweep:
    vary, fixed, seeds, methods, *search = text[:LONGEST].split("|")
    spelt = SweepText(_items(vary), _items(fixed), int(seeds), _items(methods))
    if search:
        edge, goal = search
        spelt = replace(spelt, edge=edge, goal=goal)
    return spelt.sweep()


def _items(text: str) -> list[str]:
    return text.split(";") if text else []


def write_design(sweep: Sweep) -> str:
    text = as_text(sweep)
    parts = [";".join(text.vary), ";".join(text.fixed), str(text.seeds), ";".join(text.methods)]
    return "|".join([*parts, text.edge, text.goal] if text.edge else parts)


class Design(Text):
    def read(self, text: str) -> str:
        try:
            return write_design(read_design(text))
        except ValueError:
            raise Unusable("a sweep, such as s=2,4|r=60|3|paper") from None
