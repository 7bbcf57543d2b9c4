"""Home's sliders as plain data: their stops, and what is said under them."""

from collections.abc import Mapping
from dataclasses import replace
from typing import Any

from sgica.caches import cached
from sgica.runs.labels import PARAMETER_NAMES, value_name
from sgica.runs.link import N
from sgica.runs.scenario import Scenario
from sgica.runs.stops import can_run_ahead, side_effects, sliders_of, stops

CURVE_SEEDS = 10


def written(value: float) -> str:
    """As in a link."""
    return N.write(value)


@cached(5 * 10**6)
def sliders(at: Scenario) -> list[dict[str, Any]]:
    return [_slider(at, name) for name in sliders_of(at)]


def _slider(at: Scenario, name: str) -> dict[str, Any]:
    symbol, meaning = PARAMETER_NAMES[name].split(", ")

    def stop(value: Any) -> dict[str, Any]:
        ahead = can_run_ahead(replace(at, **{name: value}))
        return {"value": written(value), "label": value_name(value), "ahead": ahead}

    return {
        "name": name,
        "symbol": symbol,
        "meaning": meaning,
        "stops": [stop(value) for value in stops(at, name)],
        "also": {key: value or None for key, value in side_effects(name).items()},
    }


def slider_note(at: Scenario) -> str:
    if at.mixing or at.draw == "nested":
        return ""
    return "Moving r, s or θ replaces this A."


def overlap_mark(holds: Mapping[float, bool | None]) -> dict[str, Any]:
    """`holds` tells, for each stop of θ, whether every nonzero column meets OC(0)."""
    condition = "the proof's overlap condition"
    last = max((theta for theta in holds if holds[theta]), default=None)
    if last is None:
        return {"after": None, "sentence": f"{condition} fails for this A at every stop of θ"}
    how = "still" if last == max(holds) else "last"
    sentence = f"{condition} {how} holds for this A at θ = {value_name(last)}"
    return {"after": written(last), "sentence": sentence}
