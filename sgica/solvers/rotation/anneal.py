"""The schedule of the search: a high threshold keeps the factor moving, a low one lets it set."""

import math
from collections.abc import Callable

import numpy as np

from sgica.arrays import Matrix
from sgica.solvers.deadline import Deadline
from sgica.solvers.rotation.support import looks_solved, visible_part, without_spares
from sgica.solvers.rotation.turning import Single, Turning

HOT, COOL = 1.1, 0.85  # times the melting point: a heat's first and last thresholds
COLD = 0.3  # the threshold at which the factor has set
FIRST_HEAT, LONGEST_HEAT = 200, 1600  # turns; each heat is twice as long as the one before
SETTING = 100  # turns in which the threshold and the knee go down to their last values
SHARPEST_KNEE = 0.03
LOOK_EVERY = 25  # turns
STILL = 0.25  # of its length: a column that moves less between two looks has found its place
PATIENCE = 3000  # turns in which the best factor so far has not become sparser
SPARSER = 0.98  # times the cost: a smaller gain is chance
SAME_COLUMN = 0.995  # cosine


def anneal(
    turning: Turning,
    sigma: float,
    hopeful: bool,
    deadline: Deadline,
    watch: Callable[[Turning], None],
) -> Matrix:
    """The sparsest factor seen, in the units of the correlations, whose noise level is `sigma`."""
    knee = min(max(SHARPEST_KNEE, 2 * sigma / turning.unit), 1.0)
    patience = PATIENCE if hopeful else FIRST_HEAT
    heat, melting = FIRST_HEAT, _melting_point(turning.width)
    setting = np.geomspace((COOL * melting, melting), (COLD, knee), SETTING)
    best, least, improved_at = turning.Z, math.inf, 0

    def turn(threshold: float, knee: float) -> None:
        if not deadline.passed:
            turning.turn(threshold, knee)
            watch(turning)

    while not deadline.passed and turning.turns - improved_at < patience:
        froze = _heat(turning, heat, turn)
        for cooler, sharper in setting.tolist():
            turn(cooler, sharper)

        Z, found_before = turning.Z, _same_columns(turning.Z, best)
        cost = float(np.log1p(np.abs(Z) / knee).sum())
        if cost < SPARSER * least:
            improved_at = turning.turns
        if cost < least:
            best, least = Z, cost
        large = visible_part(Z.astype(np.float64), sigma / turning.unit)
        if found_before or (best is Z and looks_solved(without_spares(large) != 0)):
            break
        if froze:
            turning.start_afresh()
        else:
            heat = min(2 * heat, LONGEST_HEAT)
    return turning.unit * best.astype(np.float64)


def _melting_point(width: int) -> float:
    """The threshold that shakes wrong columns loose and leaves true ones: a fit to trials."""
    return math.pow(width / 8, 0.2)


def _heat(turning: Turning, turns: int, turn: Callable[[float, float], None]) -> bool:
    """Turn while the threshold sinks. Stop early, and say so, if the columns come to rest."""
    melting = _melting_point(turning.width)
    for threshold in (melting * np.linspace(HOT, COOL, turns // LOOK_EVERY)).tolist():
        before = turning.recent.copy()
        for _ in range(LOOK_EVERY):
            turn(threshold, melting)
        moved = np.linalg.norm(turning.recent - before, axis=0) / math.sqrt(len(before))
        if moved.max() < STILL:
            return True
    return False


def _same_columns(Z: Single, other: Single) -> bool:
    units = [each / np.linalg.norm(each, axis=0).clip(min=1e-9) for each in (Z, other)]
    return bool(np.abs(units[0].T @ units[1]).max(axis=1).min() > SAME_COLUMN)
