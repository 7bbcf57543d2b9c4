"""The schedule of thresholds under which the factor is turned.

As in simulated annealing, a high threshold lets the columns leave a wrong arrangement, and a
falling one lets them settle. So each round first explores, near the threshold that moves wrong
columns but not true ones, and then settles. The schedule is our own, fitted to trials.
`Turning.turn` says what the threshold and the penalty's width do.
"""

import math
from collections.abc import Callable

import numpy as np

from sgica.arrays import Matrix
from sgica.solvers.deadline import Deadline
from sgica.solvers.rotation.support import looks_solved, visible_part, without_spares
from sgica.solvers.rotation.turning import Single, Turning

# Exploring lowers the threshold between these multiples of `_working_threshold`.
FIRST_EXPLORING_FACTOR = 1.1
LAST_EXPLORING_FACTOR = 0.85
# It gets this many turns in the first round, and twice as many after a round that was too short.
FIRST_EXPLORING_TURNS = 200
MAX_EXPLORING_TURNS = 1600
# It ends early if, in this many turns, no column has moved by this much in root mean square.
TURNS_BETWEEN_CHECKS = 25
LEAST_MOVEMENT = 0.25

# Settling takes this many turns, and ends at this threshold and at a penalty no narrower than this.
SETTLING_TURNS = 100
LAST_THRESHOLD = 0.3
LEAST_PENALTY_WIDTH = 0.03

# The search gives up after PATIENCE turns in which the best penalty has not clearly fallen.
PATIENCE = 3000
CLEARLY_SPARSER = 0.98
# Two columns count as the same if their cosine exceeds this.
SAME_COLUMN = 0.995


def anneal(
    turning: Turning,
    sigma: float,
    hopeful: bool,
    deadline: Deadline,
    watch: Callable[[Turning], None],
) -> Matrix:
    """Turn the factor in rounds, and return the sparsest one seen, in the correlations' units.

    `sigma` is the noise level of the correlations. A search that is not `hopeful` gives up much
    sooner. `watch` is called after every turn.
    """
    noise = sigma / turning.unit
    last_penalty_width = min(max(LEAST_PENALTY_WIDTH, 2 * noise), 1.0)
    patience = PATIENCE if hopeful else FIRST_EXPLORING_TURNS
    exploring_turns = FIRST_EXPLORING_TURNS
    best, least_penalty = turning.Z, math.inf
    improved_at = 0

    def turn(threshold: float, penalty_width: float) -> None:
        if not deadline.passed:
            turning.turn(threshold, penalty_width)
            watch(turning)

    while not deadline.passed and turning.turns - improved_at < patience:
        came_to_rest = _explore(turning, exploring_turns, turn)
        _settle(turning, last_penalty_width, turn)

        Z = turning.Z
        # If two rounds end on the same columns, a third is unlikely to find better ones.
        is_repeat = _same_columns(Z, best)
        penalty = float(np.log1p(np.abs(Z) / last_penalty_width).sum())
        if penalty < CLEARLY_SPARSER * least_penalty:
            improved_at = turning.turns
        if penalty < least_penalty:
            best, least_penalty = Z, penalty
        if is_repeat or (best is Z and _is_solved(Z, noise)):
            break

        if came_to_rest:
            # The columns are stuck in a wrong arrangement, so more turns would not help.
            turning.start_afresh()
        else:
            exploring_turns = min(2 * exploring_turns, MAX_EXPLORING_TURNS)
    return turning.unit * best.astype(np.float64)


def _working_threshold(columns: int) -> float:
    """The threshold that moves wrong columns and leaves true ones in place, as found by trials."""
    return math.pow(columns / 8, 0.2)


def _explore(turning: Turning, turns: int, turn: Callable[[float, float], None]) -> bool:
    """Turn under a high threshold. Stop early, and return True, if the columns come to rest."""
    working = _working_threshold(turning.width)
    checks = turns // TURNS_BETWEEN_CHECKS
    thresholds = working * np.linspace(FIRST_EXPLORING_FACTOR, LAST_EXPLORING_FACTOR, checks)
    for threshold in thresholds.tolist():
        before = turning.average.copy()
        for _ in range(TURNS_BETWEEN_CHECKS):
            turn(threshold, working)
        moved = np.linalg.norm(turning.average - before, axis=0) / math.sqrt(len(before))
        if moved.max() < LEAST_MOVEMENT:
            return True
    return False


def _settle(
    turning: Turning, last_penalty_width: float, turn: Callable[[float, float], None]
) -> None:
    """Turn while the threshold and the penalty's width fall to their last values."""
    working = _working_threshold(turning.width)
    first = (LAST_EXPLORING_FACTOR * working, working)
    last = (LAST_THRESHOLD, last_penalty_width)
    for threshold, penalty_width in np.geomspace(first, last, SETTLING_TURNS).tolist():
        turn(threshold, penalty_width)


def _is_solved(Z: Single, noise: float) -> bool:
    large = visible_part(Z.astype(np.float64), noise)
    return looks_solved(without_spares(large) != 0)


def _same_columns(Z: Single, other: Single) -> bool:
    """Whether each column of Z is parallel to some column of the other factor."""
    first, second = (each / np.linalg.norm(each, axis=0).clip(min=1e-9) for each in (Z, other))
    cosines = np.abs(first.T @ second)
    return bool(cosines.max(axis=1).min() > SAME_COLUMN)
