"""The sliders for r, s, θ and n: the values at which they can stand, and their labels."""

import math
from collections.abc import Mapping
from dataclasses import replace
from typing import Any

from sgica.caches import cached
from sgica.model.sources import max_samples
from sgica.runs.labels import PARAMETER_NAMES, value_name
from sgica.runs.link import Link, N
from sgica.runs.scenario import Scenario

MAX_SIZE_AHEAD = 300 * 300  # r · max(r, s)
MAX_DRAWS_AHEAD = 3 * 10**6  # n(r + s), for sources that need real samples

_USUAL: dict[str, tuple[float, ...]] = {
    "r": (10, 15, 20, 30, 40, 50, 60, 80, 100, 120, 150, 200, 250, 300),
    "s": (1, 2, 3, 4, 5, 6, 7, 8, 9, 10, 12, 14, 16, 20),
    "theta": (0.01, 0.02, 0.04, 0.06, 0.08, 0.1, 0.15, 0.2, 0.25, 0.3, 0.35, 0.4, 0.5, 0.6, 0.8, 1),
    "n": (30, 100, 300, 1000, 3000, 10**4, 30_000, 10**5, 10**6, 10**7, 10**8, math.inf),
}
# For a setting that lies beyond the usual stops.
_FURTHER: dict[str, tuple[float, ...]] = {
    "r": (500, 700, 1000, 1500, 2000),
    "s": (30, 50, 100, 200, 300, 500, 1000, 2000, 4000),
}


CURVE_SEEDS = 10


def sliders_of(scenario: Scenario) -> tuple[str, ...]:
    """A drawn A decides r, s and θ."""
    return ("n",) if scenario.mixing else tuple(_USUAL)


def stops(scenario: Scenario, name: str) -> list[float]:
    """In increasing order, with the present value among them."""
    present, values = getattr(scenario, name), _USUAL[name]
    if present > values[-1]:
        values += tuple(value for value in _FURTHER[name] if value <= 2 * present)
    if name == "n" and scenario.sources != "gaussian":
        values = tuple(n for n in values if not max_samples(scenario.r, scenario.s) < n < math.inf)
    return sorted({present, *values})


def side_effects(name: str) -> dict[str, object]:
    """What else a slider sets. Only in the nested draw does A stay itself as it grows."""
    return {} if name == "n" else {"draw": "nested", "moves": ()}


def moved(link: Link, name: str, value: float) -> Link:
    return link if value == link[name] else link.changed(**{name: value}, **side_effects(name))


def can_prefetch(scenario: Scenario) -> bool:
    sampled = scenario.sources != "gaussian" and scenario.n < math.inf
    draws = scenario.n * (scenario.r + scenario.s) if sampled else 0
    return scenario.r * max(scenario.r, scenario.s) <= MAX_SIZE_AHEAD and draws <= MAX_DRAWS_AHEAD


def written(value: float) -> str:
    """As in a link."""
    return N.write(value)


def sliders(scenario: Scenario, origin: Scenario | None = None) -> list[dict[str, Any]]:
    """The values of the `origin` are stops too, so that a slider can always be dragged back."""
    return _sliders((scenario, origin or scenario))


@cached(5 * 10**6)
def _sliders(scenarios: tuple[Scenario, Scenario]) -> list[dict[str, Any]]:
    scenario, origin = scenarios
    return [_slider(scenario, name, origin) for name in sliders_of(scenario)]


def _slider(scenario: Scenario, name: str, origin: Scenario) -> dict[str, Any]:
    symbol, meaning = PARAMETER_NAMES[name].split(", ")

    def stop(value: Any) -> dict[str, Any]:
        prefetched = can_prefetch(replace(scenario, **{name: value}))
        return {"value": written(value), "label": value_name(value), "prefetched": prefetched}

    return {
        "name": name,
        "symbol": symbol,
        "meaning": meaning,
        "stops": list(map(stop, sorted({*stops(scenario, name), getattr(origin, name)}))),
        "also": {key: value or None for key, value in side_effects(name).items()},
    }


def slider_note(scenario: Scenario) -> str:
    if scenario.mixing or scenario.draw == "nested":
        return ""
    return "Moving r, s or θ replaces this A."


def overlap_mark(holds: Mapping[float, bool | None]) -> dict[str, Any]:
    """`holds` tells, for each stop of θ, whether every nonzero column meets OC(0)."""
    condition = "the proof's overlap condition"
    last = max((theta for theta in holds if holds[theta]), default=None)
    if last is None:
        return {"after": None, "sentence": f"{condition} fails for this A at every θ on the slider"}
    how = "still" if last == max(holds) else "last"
    sentence = f"{condition} {how} holds for this A at θ = {value_name(last)}"
    return {"after": written(last), "sentence": sentence}
