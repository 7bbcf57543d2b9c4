"""Matrices to start a drawing from. Each teaches one thing about the paper's method."""

import math
from collections.abc import Iterable
from dataclasses import replace
from typing import NamedTuple

import numpy as np

from sgica.runs.drawn_matrix import drawing
from sgica.runs.scenario import Scenario

# What a click writes: ±0.50 to ±1.50, shuffled by cubing modulo a prime, so that no two are equal.
PEN = tuple((50 + pow(k + 9, 3, 101)) / (100 if pow(k, 50, 101) < 2 else -100) for k in range(101))
PEN_SHIFT = 29  # from one column to the next


class Pattern(NamedTuple):
    title: str
    scenario: Scenario
    lesson: str


def pen(i: int, j: int) -> float:
    return PEN[(i + PEN_SHIFT * j) % len(PEN)]


def drawn(r: int, *supports: Iterable[int], equal: bool = False) -> Scenario:
    """The paper's method on the exact Σ, for the A whose columns have these supports."""
    A = np.zeros((r, len(supports)))
    for j, support in enumerate(supports):
        for i in support:
            A[i, j] = 1 if equal else pen(i, j)
    return Scenario(n=math.inf, seed=0, mixing=drawing(A))


BLOCKS = drawn(18, range(6), range(6, 12), range(12, 18))
SAME_SUPPORT = drawn(18, range(10), range(10), range(12, 18))

PATTERNS = (
    Pattern(
        "Separate blocks",
        BLOCKS,
        "No sensor hears two sources, so Σ is three blocks, and any entry inside one gives its "
        "column. Click or drag on A to make them overlap.",
    ),
    Pattern(
        "A chain of overlaps",
        drawn(20, range(8), range(6, 14), range(12, 20)),
        "Neighbouring sources share two sensors. That breaks the overlap condition which the "
        "paper's proof asks for, and yet the method works.",
    ),
    Pattern(
        "One hub sensor",
        drawn(19, range(7), [0, *range(7, 13)], [0, *range(13, 19)]),
        "Sensor 0 hears every source and fills a whole row of Σ. It does no harm: no two sensors "
        "share two sources, so every nonzero off the diagonal is clean.",
    ),
    Pattern(
        "One column inside another",
        drawn(18, range(18), range(6, 12)),
        "Every entry of the small block is contaminated, until the large column is found and "
        "subtracted. So the order of pairs matters: most seeds work, and some do not.",
    ),
    Pattern(
        "Two columns on the same support",
        SAME_SUPPORT,
        "Rotate the first two columns into each other, and neither Σ nor their support changes. "
        "Sparsity has nothing to go on, and only the third column is found.",
    ),
    Pattern(
        "Equal loadings",
        drawn(18, range(13), range(5, 18), equal=True),
        "With every weight 1, the ratios of the 8 shared sensors agree, and they outnumber the 5 "
        "of a source alone. The method fails. With unequal weights it works on most seeds.",
    ),
    Pattern(
        "The paper's figure of overlaps",
        drawn(7, [1, 3, 4, 5], [0, 2, 6], [2, 5], [0, 1, 5], [1, 3, 6], [0, 2, 4], [1, 5]),
        "Sensor 2 shares other sources with sensors 4 and 5 of column 0: they are the paper's set "
        "C(j, i) for j = 0 and i = 2. Point at Σ(2, 4). The method fails on this A.",
    ),
)


def pattern_of(scenario: Scenario) -> Pattern | None:
    """A lesson holds for any seed, but for no other A, n or method."""
    return next(
        (pattern for pattern in PATTERNS if pattern.scenario == replace(scenario, seed=0)), None
    )
