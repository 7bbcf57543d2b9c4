"""The design of a sweep: what varies, what is fixed, and so which runs it consists of."""

import itertools
import math
from collections.abc import Iterable
from dataclasses import dataclass, replace
from typing import Any, Literal, NamedTuple, TypeAlias, get_args

from sgica import checks
from sgica.model.departures import ENTRIES
from sgica.model.sources import LAWS, check_sample_count
from sgica.runs.scenario import Draw, Scenario
from sgica.solvers.methods import METHODS
from sgica.solvers.options import TESTS, WIDEST_CONE
from sgica.solvers.steps_file import StepsNotOnOffer, is_of_a_file

Value: TypeAlias = float | str

# A run succeeds if it finds half of the columns, or else all of them and no wrong one.
Goal: TypeAlias = Literal["half", "all"]

CORRELATIONS = ("source_correlation", "noise_correlation")
# The axis `broken` breaks one of the model's assumptions at a time.
BROKEN: dict[str, dict[str, Value]] = {
    "nothing": {},
    "sign_entries": {"entries": "sign"},
    "positive_entries": {"entries": "positive"},
    "correlated_sources": {"source_correlation": 0.05},
    "correlated_noise": {"noise_correlation": 0.2},
}
# The settings that are chosen from a list, and not measured on a scale.
CHOICES: dict[str, tuple[str, ...]] = {
    "sources": tuple(LAWS),
    "test": TESTS,
    "draw": get_args(Draw),
    "entries": tuple(ENTRIES),
    "broken": tuple(BROKEN),
}
SETTINGS = (
    "r",
    "s",
    "theta",
    "n",
    "noise",
    "c",
    "epsilon",
    "sources",
    "test",
    "draw",
    "entries",
    *CORRELATIONS,
)
# These stand for other settings. The paper's exponents mean θ = s^−α and n = s^2β.
DERIVED = {
    "alpha": ("theta",),
    "beta": ("n",),
    "size": ("r", "s"),
    "broken": ("entries", *CORRELATIONS),
}
EXPONENTS = ("alpha", "beta")
WHOLE = ("r", "s", "n", "size")
EASIER_WHEN_LARGER = ("r", "n", "size", *EXPONENTS)
MAX_RUNS = 10**6


class Axis(NamedTuple):
    name: str
    values: tuple[Value, ...]

    @property
    def sizes(self) -> list[float]:
        """The values that have a place on a scale."""
        return [value for value in self.values if not isinstance(value, str) and value < math.inf]

    @property
    def is_log(self) -> bool:
        return self.name not in EXPONENTS and min(self.sizes, default=0) > 0


class Case(NamedTuple):
    """One run: its place on each axis, and the scenario that results."""

    cell: tuple[int, ...]
    scenario: Scenario


@dataclass(frozen=True)
class Sweep:
    """A grid of runs. With a `goal`, the last axis is searched, and most runs are never made."""

    axes: tuple[Axis, ...]
    base: Scenario  # its seed and method are not used
    seeds: int  # the seeds are 0, 1, 2, …
    methods: tuple[str, ...]
    time_limit: float  # seconds for each run
    goal: Goal | None = None

    def __post_init__(self) -> None:
        settings = varied_settings(self.axes)
        if not 1 <= len(self.axes) <= 3 or len(set(settings)) != len(settings):
            raise ValueError("a sweep varies one parameter, or two or three that are independent")
        if self.goal not in (None, *get_args(Goal)):
            raise ValueError(f"the goal must be half or all, not {self.goal!r}")
        if self.goal and self.across and len(self.across.sizes) < len(self.across.values):
            name = self.across.name
            raise ValueError(f"an edge is drawn against finite numbers, and {name} has others")
        for name, values in self.axes:
            if not values or len({checked(name, value) for value in values}) != len(values):
                raise ValueError(f"{name} needs at least one value, and each value once")
        if any(is_of_a_file(method) and method not in METHODS for method in self.methods):
            raise StepsNotOnOffer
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

    @property
    def up(self) -> Axis:
        """The axis along which an edge is found. A map has it upright."""
        return self.axes[-1] if self.goal else self.axes[:2][-1]

    @property
    def across(self) -> Axis | None:
        return self.axes[0] if len(self.axes) > 1 else None

    @property
    def panels(self) -> Axis | None:
        """Each of its values gets a map of its own."""
        return next((axis for axis in self.axes[1:] if axis is not self.up), None)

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


def varied_settings(axes: Iterable[Axis]) -> list[str]:
    return [name for axis in axes for name in DERIVED.get(axis.name, [axis.name])]


def checked(name: str, value: Any) -> Any:
    """The value in its proper type, or a ValueError that says what `name` may be."""
    if name not in (*SETTINGS, *DERIVED):
        raise ValueError(f"{name!r} is not one of {', '.join([*SETTINGS, *DERIVED])}")
    if name in CHOICES:
        if value not in CHOICES[name]:
            raise ValueError(f"{name} must be one of {', '.join(CHOICES[name])}, not {value!r}")
        return value
    if (name == "n" and value == math.inf) or (name in ("c", "epsilon") and value is None):
        return value
    if name in WHOLE:
        return checks.whole_number(name, value, at_least=1 if name == "s" else 2)
    number = checks.finite_number(name, value, zero_allowed=name not in ("theta", "c"))
    if name in CORRELATIONS and number >= 1:
        raise ValueError(f"{name} must be below 1, not {number:g}")
    largest = {"theta": 1, "epsilon": WIDEST_CONE, "alpha": 5, "beta": 5}.get(name, 10**6)
    if number > largest:
        raise ValueError(f"{name} must be at most {largest:g}, not {number:g}")
    return number


def _extremes(axis: Axis) -> set[int]:
    """Every limit on a run is monotone, so a grid is sound if it is sound at these places."""
    places = range(len(axis.values))
    if axis.name in CHOICES:
        return set(places)
    finite = [index for index in places if axis.values[index] != math.inf] or [0]
    return {end(finite, key=axis.values.__getitem__) for end in (min, max)}


def _scenario(base: Scenario, settings: dict[str, Any]) -> Scenario:
    settings |= BROKEN[settings.pop("broken", "nothing")]
    if "size" in settings:
        settings["r"] = settings["s"] = settings.pop("size")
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
