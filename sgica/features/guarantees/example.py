"""The matrices on which the proof is shown."""

import math
from dataclasses import replace

import numpy as np

from sgica.runs.drawn_matrix import Drawing, drawing
from sgica.runs.presets import OVERLAP_HOLDS
from sgica.runs.scenario import Scenario
from sgica.solvers.options import Move

FIRST_COLUMN = (1, 2, 2, -1, 1, -2, 3, 1, -1, 2, -3, 1, 2, -1, -2, 1)
# Each other source meets the first in two rows, and has twelve rows of its own.
MEETINGS = ((2, 1), (1, -1), (1, 3))
OWN_ROWS = (
    (1, -2, 3, 2, -1, 1, 2, -3, 1, 2, -1, -2),
    (-2, 1, 1, 3, -1, 2, -2, 1, -3, 1, 2, -1),
    (2, -1, 1, -3, 2, 1, -2, -1, 3, 1, -1, 2),
)


def _built_matrix() -> Drawing:
    """Three rows can each spoil two other copies of column 0, and every column is long enough."""
    A = np.zeros((len(FIRST_COLUMN) + np.size(OWN_ROWS), 1 + len(MEETINGS)))
    A[: len(FIRST_COLUMN), 0] = FIRST_COLUMN
    for place, (shared, own) in enumerate(zip(MEETINGS, OWN_ROWS, strict=True)):
        first = len(FIRST_COLUMN) + place * len(own)
        A[2 * place : 2 * place + 2, 1 + place] = shared
        A[first : first + len(own), 1 + place] = own
    return drawing(A)


SOURCE = 0  # the column that the proof follows
CLEAN_PAIR, CONTAMINATED_PAIR = (0, 2), (0, 1)
ROW = 40  # whose median is taken. It hears only the last source

CLEAN_START = Scenario(mixing=_built_matrix(), n=math.inf, noise=0, moves=(Move(CLEAN_PAIR),))
BAD_START = replace(CLEAN_START, moves=(Move(CONTAMINATED_PAIR),))
REPAIRED = replace(BAD_START, test="half")
SAMPLED = replace(CLEAN_START, n=10**6)

# In the built matrix no point strays, so chance alignments are shown on a denser, random one.
CROWDED = Scenario(r=60, s=12, theta=0.2, n=math.inf, noise=0, seed=0)
WIDE_CONE = 0.1  # an ε
SPARSE, DENSE = OVERLAP_HOLDS, replace(OVERLAP_HOLDS, theta=0.2)
