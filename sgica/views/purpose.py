"""What the method is for, as pictures: Unmix's opening run, without its peers."""

from functools import cache
from typing import NamedTuple

import numpy as np

from sgica.arrays import Matrix
from sgica.features.unmix.filters import from_columns
from sgica.features.unmix.mixing import for_signals, mix
from sgica.features.unmix.separation import most_mixed
from sgica.features.unmix.sources import Material
from sgica.runs.run import TIME_BUDGET
from sgica.runs.scenario import OPENING
from sgica.scoring.score import score


class Group(NamedTuple):
    title: str
    description: str
    signals: Matrix  # a picture in each row


@cache
def purpose() -> tuple[Group, Group, Group]:
    scenario = for_signals(OPENING)
    sources = Material().sources[: scenario.s]
    mixture = mix(scenario, sources)
    covariance = mixture.problem().covariance
    estimate = scenario.solve(covariance, scenario.n, TIME_BUDGET).mixing
    scored = score(estimate, mixture.mixing)  # only for the order and signs, which no method knows
    arranged = (estimate * scored.sign)[:, np.argsort(scored.source)]
    mixed = mixture.samples[most_mixed(mixture.mixing)[: scenario.s]]
    recovered = from_columns(arranged, covariance) @ mixture.samples
    return (
        Group("Hidden sources", "Three pictures: a cat, a lighthouse and Saturn", sources),
        Group("Mixtures", "Three blends of those pictures", mixed),
        Group("Recovered", "The three pictures, apart again", recovered),
    )
