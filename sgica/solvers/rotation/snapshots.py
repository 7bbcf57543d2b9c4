"""A few dozen small pictures of the turning factor, however long the search takes."""

from typing import NamedTuple

import numpy as np

from sgica.arrays import Indices, Levels, Matrix, Vector
from sgica.events import Emitter, FactorTurned
from sgica.solvers.rotation.turning import Turning, density

MAX_SNAPSHOTS = 40  # in a trace
MAX_SIDE = 200  # rows and columns in a snapshot
# Whenever more snapshots than this are held, every other one is dropped.
MAX_KEPT = 128
# The first turns change most, so this many are never dropped.
OPENING = 8
# An entry is stored in one byte, as a multiple of this share of the root mean square entry.
QUANTUM = 1 / 16


class _Snapshot(NamedTuple):
    turns: int
    density: float
    levels: Levels


class Snapshots:
    """Collects snapshots, and emits them after the search, when the columns' order is known."""

    def __init__(self) -> None:
        self.snapshots: list[_Snapshot] = []
        self.stride = 1

    def watch(self, turning: Turning) -> None:
        if turning.turns <= OPENING or turning.turns % self.stride == 0:
            self.snapshots.append(_snapshot(turning.turns, turning.Z))
        if len(self.snapshots) > MAX_KEPT:
            self.stride *= 2
            self.snapshots = [
                snapshot
                for snapshot in self.snapshots
                if snapshot.turns <= OPENING or snapshot.turns % self.stride == 0
            ]

    def emit(self, turning: Turning, Z: Matrix, A: Matrix, emit: Emitter) -> None:
        """End on Z, the factor that was kept, with the columns in the order and signs of A."""
        snapshots = [snapshot for snapshot in self.snapshots if snapshot.turns < turning.turns]
        snapshots.append(_snapshot(turning.turns, Z / turning.unit))
        order, signs = _arrangement(Z, A)
        for turns, dense, levels in _spread_out(snapshots):
            arranged = (levels[:, order] * signs).astype(np.int8)[:, :MAX_SIDE]
            emit(FactorTurned, turns, dense, arranged, QUANTUM * turning.unit)


def _snapshot(turns: int, Z: np.ndarray) -> _Snapshot:
    levels = np.rint(Z[:MAX_SIDE] / QUANTUM).clip(-127, 127).astype(np.int8)
    return _Snapshot(turns, density(Z), levels)


def _spread_out(snapshots: list[_Snapshot]) -> list[_Snapshot]:
    """Choose snapshots at equal steps along the curve of density against time.

    So there are more of them where the density falls quickly.
    """
    turns, densities = np.array([snapshot[:2] for snapshot in snapshots]).T
    along = turns / max(turns[-1], 1)
    along += (densities[0] - np.minimum.accumulate(densities)) / max(np.ptp(densities), 1e-9)
    chosen = np.searchsorted(along, np.linspace(along[0], along[-1], MAX_SNAPSHOTS))
    return [snapshots[index] for index in np.unique(chosen)]


def _arrangement(Z: Matrix, A: Matrix) -> tuple[Indices, Vector]:
    """The order and the signs that make Z's columns match A's, with the spare ones last."""
    from scipy.optimize import linear_sum_assignment

    products = A.T @ Z
    kept, matches = linear_sum_assignment(-np.abs(products))
    spare = np.setdiff1d(np.arange(Z.shape[1]), matches)
    signs = np.where(products[kept, matches] < 0, -1.0, 1.0)
    return np.concatenate([matches, spare]), np.concatenate([signs, np.ones(spare.size)])
