"""Scenarios that each show one thing. A test checks that each shows what its name says."""

import math

from sgica.runs.scenario import OPENING, Scenario
from sgica.solvers.move import Move

EXACT = math.inf

OVERLAP_HOLDS = Scenario(r=1000, s=3, theta=0.04, n=EXACT, seed=2)

PRESETS = {
    "The opening scene": OPENING,
    "Tiny: read the numbers": Scenario(r=10, s=2, theta=0.5, n=EXACT, seed=554),
    "A clean success": Scenario(r=120, s=8, theta=0.18, n=EXACT, seed=4),
    "Too few samples": Scenario(n=300),
    "Too dense": Scenario(r=60, s=20, theta=0.35, n=EXACT, seed=0),
    "The sparser test fooled": Scenario(
        r=50, s=5, theta=0.25, n=EXACT, seed=56, moves=(Move((25, 47)),)
    ),
    "Overcomplete": Scenario(r=100, s=130, theta=0.08, n=EXACT, seed=0, method="refined"),
    "The overlap condition holds": OVERLAP_HOLDS,
}
