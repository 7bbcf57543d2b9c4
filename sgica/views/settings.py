"""Which of the settings that are out of sight differ from the opening scene's."""

from collections.abc import Collection

from sgica.runs.labels import LAW_NAMES, PARAMETER_NAMES, value_name
from sgica.runs.link import Link
from sgica.runs.scenario import OPENING
from sgica.wording import counted, number


def changed_settings(link: Link, sizes: Collection[str] = ()) -> list[str]:
    """A few words for each, the weightiest first. `sizes` are those that the page does not show."""
    scenario, simulated = link.scenario, not link.view.own
    paper = scenario.method == "paper"
    random = simulated and scenario.mixing is None
    settable = [name for name in sizes if random or (simulated and name == "n")]
    changes = {
        "your data": link.view.own,
        f"{scenario.method} method": not paper,
        "half test": paper and scenario.test == "half",
        "truth hidden": not link.view.truth,
        "a drawn A": simulated and bool(sizes) and not random,
        **{_size(link, name): link[name] != getattr(OPENING, name) for name in settable},
        f"c = {number(scenario.c or 0)}": paper and scenario.c is not None,
        f"ε = {number(scenario.epsilon or 0)}": paper and scenario.epsilon is not None,
        f"told s = {scenario.n_sources}": scenario.n_sources is not None,
        counted(len(scenario.moves), "picked pair"): bool(scenario.moves),
        f"{LAW_NAMES[scenario.sources]} sources": simulated and scenario.sources != "gaussian",
        f"noise {number(scenario.noise)}": simulated and scenario.noise != OPENING.noise,
        f"seed {scenario.seed}": simulated and scenario.seed != OPENING.seed,
        f"order {scenario.order}": scenario.order is not None,
        "A not kept": random and scenario.draw != OPENING.draw,
    }
    return [words for words, changed in changes.items() if changed]


def _size(link: Link, name: str) -> str:
    symbol = PARAMETER_NAMES[name].partition(",")[0]
    return f"{symbol} = {value_name(link[name])}"
