"""The matrices of a new game: small, of whole numbers, and with a way to win."""

import math
from typing import NamedTuple

import numpy as np

from sgica.arrays import Matrix
from sgica.runs.drawn_matrix import drawing
from sgica.runs.run import TIME_BUDGET, run_scenario
from sgica.runs.scenario import Scenario

WEIGHTS = (-3, -2, -1, 1, 2, 3)


class Level(NamedTuple):
    r: int  # at most 15, so that a finger can hit a cell on a phone
    s: int
    shared: int  # each source also reaches so many sensors of the others
    n: float
    noise: float
    wasted: int  # the algorithm wastes at least so many attempts, and so can be beaten


LEVELS = {
    "easy": Level(r=9, s=2, shared=1, n=math.inf, noise=0, wasted=0),
    "medium": Level(r=12, s=3, shared=2, n=math.inf, noise=0, wasted=1),
    "hard": Level(r=15, s=4, shared=2, n=10**6, noise=0.3, wasted=1),
}


def dealt(name: str, deal: int) -> Scenario:
    """The first matrix of this deal on which the algorithm finds A, and leaves nothing over.

    A player who makes only its accepted attempts gets the same columns, so the game can be won.
    """
    level, rng = LEVELS[name], np.random.default_rng(deal)
    while True:
        mixing = drawing(_whole_numbers(level, rng))
        scenario = Scenario(n=level.n, noise=level.noise, seed=deal, mixing=mixing)
        run = run_scenario(scenario, TIME_BUDGET)
        is_solved = run.succeeded and run.result.status == "complete"
        if is_solved and run.result.attempts >= level.s + level.wasted:
            return scenario


def _whole_numbers(level: Level, rng: np.random.Generator) -> Matrix:
    """Every sensor hears a source, and a few hear more."""
    owner = rng.permutation(level.r) % level.s
    reaches = owner[:, None] == np.arange(level.s)
    for j in range(level.s):
        reaches[rng.choice(np.flatnonzero(owner != j), level.shared, replace=False), j] = True
    return np.where(reaches, rng.choice(WEIGHTS, reaches.shape), 0.0)
