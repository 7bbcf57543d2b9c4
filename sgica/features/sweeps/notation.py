"""A sweep as text: one notation serves the command line, the page, the link and the file."""

import math
from collections.abc import Sequence
from dataclasses import dataclass, replace
from typing import Any

from sgica.features.sweeps.sweep import EXPONENTS, SETTINGS, Axis, Sweep, Value, checked
from sgica.runs.parameters import Text, Unusable
from sgica.runs.scenario import Scenario
from sgica.runs.typed import plain_number, plain_numbers

BASE = Scenario(r=100, s=10, theta=0.1, n=math.inf, noise=0.5, seed=0)
BOTH = ("paper", "refined")

LONGEST = 600  # characters


@dataclass(frozen=True)
class SweepText:
    vary: Sequence[str]  # such as "s=5,10,20"
    fixed: Sequence[str] = ()  # such as "r=100"
    seeds: int = 3
    methods: Sequence[str] = BOTH
    time_limit: float = 10.0

    def sweep(self) -> Sweep:
        fixed = {}
        for name, values in map(_axis, self.fixed):
            if len(values) != 1 or name in EXPONENTS:
                raise ValueError(f"{name} can be varied, but not fixed like this")
            fixed[name] = values[0]
        axes, base = tuple(map(_axis, self.vary)), _with(BASE, fixed)
        # What varies has no fixed value: equal sweeps must compare equal.
        base = _with(base, {name: getattr(BASE, name) for name in _varied(axes)})
        return Sweep(axes, base, self.seeds, tuple(sorted(self.methods)), self.time_limit)


def fixed_settings(sweep: Sweep) -> dict[str, Value]:
    settings = {name: getattr(sweep.base, name) for name in SETTINGS}
    varied = _varied(sweep.axes)
    return {
        name: value for name, value in settings.items() if value is not None and name not in varied
    }


def as_text(sweep: Sweep) -> SweepText:
    fixed = [f"{name}={written(value)}" for name, value in fixed_settings(sweep).items()]
    vary = [f"{name}={','.join(map(written, values))}" for name, values in sweep.axes]
    return SweepText(vary, fixed, sweep.seeds, sweep.methods, sweep.time_limit)


def command(sweep: Sweep) -> str:
    """The command that runs this sweep."""
    spelt = as_text(sweep)
    words = [f"--vary {item}" for item in spelt.vary] + [f"--set {' '.join(spelt.fixed)}"]
    method = ",".join(spelt.methods)
    words += [f"--seeds {spelt.seeds} --method {method} --time-limit {spelt.time_limit:g}"]
    return f"sgica sweep {' '.join(words)} --out sweep.jsonl"


def written(value: object) -> str:
    return "" if value is None else str(value).removesuffix(".0")


def typed_item(item: str, *, several: bool = False) -> str:
    """A field's `name=…`, with its numbers as people type them, in this module's notation."""
    name, _, typed = item.partition("=")
    whole = name in ("r", "s", "n")
    try:
        values = (
            plain_numbers(typed, whole=whole) if several else [plain_number(typed, whole=whole)]
        )
    except Unusable as problem:
        raise ValueError(f"{name} must be {problem}") from None
    return f"{name}={','.join(values)}"


def _varied(axes: Sequence[Axis]) -> set[str]:
    return {EXPONENTS.get(axis.name, axis.name) for axis in axes}


def _with(scenario: Scenario, settings: dict[str, Any]) -> Scenario:
    return replace(scenario, **settings)


def _axis(item: str) -> Axis:
    name, _, listed = (part.strip() for part in item.partition("="))
    words = listed.replace(",", " ").split()
    if not words:
        raise ValueError(f"{name} needs a value, as in s=5,10,20")
    values = [checked(name, _number_or_word(word)) for word in words]
    return Axis(name, tuple(values if name == "sources" else sorted(values)))


def _number_or_word(word: str) -> float | str:
    try:
        return math.inf if word == "exact" else float(word)
    except ValueError:
        return word


def read_design(text: str) -> Sweep:
    vary, fixed, seeds, methods = text[:LONGEST].split("|")
    return SweepText(vary.split(";"), fixed.split(";"), int(seeds), methods.split(";")).sweep()


def write_design(sweep: Sweep) -> str:
    text = as_text(sweep)
    return "|".join(
        ";".join(part) for part in (text.vary, text.fixed, [str(text.seeds)], text.methods)
    )


class Design(Text):
    def read(self, text: str) -> str:
        try:
            return write_design(read_design(text))
        except ValueError:
            raise Unusable("a sweep, such as s=2,4|r=60|3|paper") from None
