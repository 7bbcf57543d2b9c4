"""Scenarios that each show one thing, on nine seeds in ten unless `PICKED` says otherwise."""

import math
from dataclasses import replace

from sgica.runs.scenario import OPENING, WORKED_EXAMPLE, Scenario
from sgica.solvers.options import Move

EXACT = math.inf

OVERLAP_HOLDS = Scenario(r=1000, s=3, theta=0.04, n=EXACT, noise=0, seed=2)
GAP = Scenario(r=400, s=2, theta=0.1, n=EXACT, noise=0, seed=1107)  # accepts a wrong column

PRESETS = {
    "The first example": OPENING,
    "The worked example": WORKED_EXAMPLE,
    "Tiny: read the numbers": Scenario(r=10, s=2, theta=0.5, n=EXACT, seed=554),
    "A clean success": Scenario(r=160, s=4, theta=0.12, n=EXACT, seed=0, draw="nested"),
    "Too few samples": replace(OPENING, n=30),
    "Too dense": Scenario(r=60, s=20, theta=0.35, n=EXACT, seed=0),
    "The sparser test fooled": Scenario(
        r=50, s=5, theta=0.25, n=EXACT, seed=56, moves=(Move((25, 47)),)
    ),
    "Overcomplete": Scenario(r=100, s=130, theta=0.08, n=EXACT, seed=0, method="refined"),
    "The overlap condition holds": OVERLAP_HOLDS,
}

PICKED = {
    "The first example": "Picked to show a column being rejected, as about 10% of seeds do.",
    "Tiny: read the numbers": "Picked: about 10% of seeds this small succeed.",
    "The sparser test fooled": "Picked: such a pair fools it on about 60% of seeds.",
    "The overlap condition holds": "Picked: it holds on about 70% of seeds.",
}
