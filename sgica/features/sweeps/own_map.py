"""The map of a visitor's own setting, and the values that any new axis starts with."""

import math
from dataclasses import replace
from typing import NamedTuple

from sgica.features.sweeps.notation import EDGE_SEEDS, SweepText, fixed_settings, listed, written
from sgica.features.sweeps.sweep import CHOICES, CORRELATIONS, Value
from sgica.model.sources import max_samples
from sgica.runs.parameters import Text, Unusable
from sgica.runs.scenario import Scenario
from sgica.solvers.methods import METHODS

OWN = "edge"  # the map's name in a link
METHOD = "method"  # Each method can have a panel too.
COMPARED = ("paper", "refined", "rotation")
VALUES_ACROSS, PANELS = 5, 3

_LADDERS: dict[str, tuple[float, ...]] = {
    "r": (25, 50, 100, 200, 400),
    "s": (2, 4, 8, 16, 32, 64, 128, 256),
    "theta": (0.05, 0.1, 0.2, 0.3, 0.5),
    "n": (10**3, 10**4, 10**5, 10**6, 10**7),
    "noise": (0.1, 0.3, 1, 3),
    "c": (0.03, 0.1, 0.3),
    "epsilon": (0.03, 0.1, 0.3),
    "alpha": (0.5, 0.7, 0.9),
    "beta": (0.5, 1, 1.5),
    "size": (25, 50, 100, 200),
    **dict.fromkeys(CORRELATIONS, (0.01, 0.03, 0.1, 0.3)),
}
_RANGES: dict[str, tuple[float, float]] = {
    "r": (6, 400),
    "s": (1, 200),
    "theta": (0.02, 1),
    "n": (100, 10**10),
    "noise": (0.01, 100),
    "c": (0.001, 10),
    "epsilon": (0.001, 3),
    "alpha": (0.2, 1),
    "beta": (0.5, 3),
    "size": (6, 300),
    **dict.fromkeys(CORRELATIONS, (0.001, 0.9)),
}
SCALES = tuple(_RANGES)
OWN_SCALES = ("r", "s", "theta", "n", "noise", *CORRELATIONS)


class Axes(NamedTuple):
    """An empty name means that there is no such axis."""

    across: str = "s"
    up: str = "theta"
    panels: str = ""

    def with_axis(self, role: str, name: str) -> "Axes":
        """If another axis has that parameter, the two change places."""
        former = getattr(self, role)
        swapped = {other: former for other, its in self._asdict().items() if name and its == name}
        return self._replace(**swapped | {role: name})


class AxesInLink(Text):
    def read(self, text: str) -> str:
        across, up, panels, *_ = *text.split(","), "", "", ""
        names = [name for name in (across, up, panels) if name]
        are_known = {across, up} <= {*OWN_SCALES} and panels in (*OWN_SCALES, *CHOICES, METHOD, "")
        if not are_known or len(set(names)) < len(names):
            raise Unusable("two or three parameters, such as s,theta,n")
        return ",".join(names)


def own_map(scenario: Scenario, axes: Axes) -> SweepText:
    fixed = [listed(name, [value]) for name, value in fixed_settings(scenario).items()]
    methods = [scenario.method]
    if axes.panels == METHOD:
        methods = ["paper", *methods] if METHODS[scenario.method].replaced else [*COMPARED]
    start = SweepText([], fixed, EDGE_SEEDS, methods, edge=range_for(axes.up, scenario))
    return with_axes(start, axes._replace(panels="") if axes.panels == METHOD else axes, scenario)


def axes_of(text: SweepText) -> Axes:
    names = [item.partition("=")[0] for item in text.vary] + ["", "", ""]
    if text.edge:
        return Axes(names[0], text.edge.partition("=")[0], names[1])
    return Axes(*names[:3])


def with_axes(text: SweepText, axes: Axes, around: Scenario) -> SweepText:
    """A parameter that was varied keeps its values, and a new one gets some `around` these."""
    known = {item.partition("=")[0]: item for item in text.vary}

    def item(name: str, count: int) -> list[str]:
        return [known.get(name) or listed(name, values_for(name, around, count))] if name else []

    across, panels = item(axes.across, VALUES_ACROSS), item(axes.panels, PANELS)
    if not text.edge:
        return replace(text, vary=across + item(axes.up, VALUES_ACROSS) + panels)
    edge = text.edge if axes.up == axes_of(text).up else range_for(axes.up, around)
    return replace(text, vary=across + panels, edge=edge)


def values_for(name: str, scenario: Scenario, count: int) -> list[Value]:
    """The scenario's own value is among them, so that the map answers for it."""
    if name in CHOICES:
        return list(CHOICES[name])
    ladder = list(_LADDERS[name])
    if name == "s":
        ladder = [s for s in ladder if s <= max(scenario.r / 2.5, 8)][-VALUES_ACROSS:]
    if name == "n":
        ladder = [n for n in ladder if n <= _most_samples(scenario)]
    own = getattr(scenario, name, None)
    if not own or own == math.inf:
        return list(ladder[:count])

    def distance(value: float) -> float:
        return abs(math.log(value / own))

    others = sorted((value for value in ladder if distance(value) > math.log(1.3)), key=distance)
    return sorted([own, *others[: count - 1]])


def range_for(name: str, scenario: Scenario) -> str:
    low, high = _RANGES[name]
    if own := getattr(scenario, name, None):
        low, high = min(low, own), max(high, own if own < math.inf else high)
    if name == "n":
        high = min(high, _most_samples(scenario))
    return f"{name}={written(low)}:{written(high)}"


def _most_samples(scenario: Scenario) -> float:
    """Sources that are not Gaussian need real samples, at the largest sizes of a map too."""
    largest = (max(getattr(scenario, size), *_LADDERS[size]) for size in ("r", "s"))
    return math.inf if scenario.sources == "gaussian" else max_samples(*largest)
