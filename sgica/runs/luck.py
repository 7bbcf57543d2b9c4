"""How much of a run's outcome is its seed: the same setting, on other seeds."""

from dataclasses import replace

from sgica.runs.scenario import Scenario
from sgica.runs.trials import Trials

OTHER_SEEDS = 20
SEEDS = range(OTHER_SEEDS + 1)  # one to spare, so that all runs of a setting can share them


def setting_of(at: Scenario) -> Scenario:
    """What is left of a scenario without its luck, and without choices made for its own A."""
    return replace(at, seed=0, order=None, moves=())


def try_seeds(setting: Scenario, trials: Trials) -> tuple[bool | None, ...]:
    return tuple(trials.works(replace(setting, seed=seed)) for seed in SEEDS)


def other_seeds(works: tuple[bool | None, ...], own: int) -> dict[int, bool | None]:
    return dict([it for it in zip(SEEDS, works, strict=True) if it[0] != own][:OTHER_SEEDS])
