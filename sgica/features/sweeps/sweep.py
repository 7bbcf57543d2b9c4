"""The design of a sweep: what varies, what is fixed, and so which runs it consists of."""

import itertools
import math
from dataclasses import dataclass, replace
from typing import Any, NamedTuple, TypeAlias

from sgica import checks
from sgica.model.sources import check_sample_count, checked_law
from sgica.runs.scenario import Scenario
from sgica.solvers.methods import METHODS
from sgica.solvers.options import WIDEST_CONE

Value: TypeAlias = float | str

SETTINGS = ("r", "s", "theta", "n", "noise", "c", "epsilon", "sources")
# The paper's exponents stand for θ = s^−α and n = s^2β.
EXPONENTS = {"alpha": "theta", "beta": "n"}
MAX_RUNS = 10**6


class Axis(NamedTuple):
    name: str
    values: tuple[Value, ...]


class Case(NamedTuple):
    """One run: its place on each axis, and the scenario that results."""

    cell: tuple[int, ...]
    scenario: Scenario


@dataclass(frozen=True)
class Sweep:
    axes: tuple[Axis, ...]
    base: Scenario  # its seed and method are not used
    seeds: int  # the seeds are 0, 1, 2, …
    methods: tuple[str, ...]
    time_limit: float  # seconds for each run

    def __post_init__(self) -> None:
        settings = [EXPONENTS.get(axis.name, axis.name) for axis in self.axes]
        if len(settings) not in (1, 2) or len(set(settings)) != len(settings):
            raise ValueError("a sweep varies one parameter, or two that are independent")
        for name, values in self.axes:
            if not values or len({checked(name, value) for value in values}) != len(values):
                raise ValueError(f"{name} needs at least one value, and each value once")
        if not self.methods or sorted(self.methods) != sorted(set(self.methods) & set(METHODS)):
            raise ValueError(f"the methods must be among {', '.join(METHODS)}, each once")
        checks.whole_number("seeds", self.seeds, at_least=1)
        checks.finite_number("the time limit", self.time_limit)
        if (runs := self.cell_count * len(self.methods) * self.seeds) > MAX_RUNS:
            raise ValueError(f"a sweep has at most {MAX_RUNS:,} runs, and this has {runs:,}")
        for corner in itertools.product(*map(_extremes, self.axes)):
            _check_scenario(_scenario(self.base, self.settings_at(corner)))

    def __len__(self) -> int:
        return self.cell_count * len(self.methods) * self.seeds

    @property
    def cell_count(self) -> int:
        return math.prod(len(axis.values) for axis in self.axes)

    def place(self, run: int) -> tuple[tuple[int, ...], str, int]:
        """A run's cell, method and seed. Seeds change last, so a part covers the whole grid."""
        rest, method = divmod(run, len(self.methods))
        cell: tuple[int, ...] = ()
        for axis in reversed(self.axes):
            rest, index = divmod(rest, len(axis.values))
            cell = (index, *cell)
        return cell, self.methods[method], rest

    def case(self, run: int) -> Case:
        cell, method, seed = self.place(run)
        settings = self.settings_at(cell) | {"seed": seed, "method": method}
        return Case(cell, _scenario(self.base, settings))

    def settings_at(self, cell: tuple[int, ...]) -> dict[str, Value]:
        return {axis.name: axis.values[index] for axis, index in zip(self.axes, cell, strict=True)}


def checked(name: str, value: Any) -> Any:
    """The value in its proper type, or a ValueError that says what `name` may be."""
    if name not in (*SETTINGS, *EXPONENTS):
        raise ValueError(f"{name!r} is not one of {', '.join([*SETTINGS, *EXPONENTS])}")
    if name == "sources":
        return checked_law(value)
    if (name == "n" and value == math.inf) or (name in ("c", "epsilon") and value is None):
        return value
    if name in ("r", "s", "n"):
        return checks.whole_number(name, value, at_least=1 if name == "s" else 2)
    number = checks.finite_number(name, value, zero_allowed=name not in ("theta", "c"))
    largest = {"theta": 1, "epsilon": WIDEST_CONE, "alpha": 5, "beta": 5}.get(name, 10**6)
    if number > largest:
        raise ValueError(f"{name} must be at most {largest:g}, not {number:g}")
    return number


def _extremes(axis: Axis) -> set[int]:
    """Every limit on a run is monotone, so a grid is sound if it is sound at these places."""
    places = range(len(axis.values))
    if axis.name == "sources":
        return set(places)
    finite = [index for index in places if axis.values[index] != math.inf] or [0]
    return {end(finite, key=axis.values.__getitem__) for end in (min, max)}


def _scenario(base: Scenario, settings: dict[str, Any]) -> Scenario:
    s = settings.get("s", base.s)
    if "alpha" in settings:
        settings["theta"] = float(f"{s ** -settings.pop('alpha'):.4g}")
    if "beta" in settings:
        settings["n"] = max(round(s ** (2 * settings.pop("beta"))), 2)
    return replace(base, **settings)


def _check_scenario(scenario: Scenario) -> None:
    for name in SETTINGS:
        checked(name, getattr(scenario, name))
    if scenario.sources != "gaussian" and scenario.n < math.inf:
        check_sample_count(scenario.sources, scenario.r, scenario.s, scenario.n)
