"""A few dozen small pictures of the turning factor, however long the search takes."""

from typing import NamedTuple

import numpy as np

from sgica.arrays import Indices, Levels, Matrix, Vector
from sgica.events import Emitter, FactorTurned
from sgica.solvers.rotation.turning import Turning, density

MAX_FRAMES = 40
MAX_SIDE = 200  # rows and columns in a frame
MAX_KEPT = 128  # frames to choose from; then every other one goes
OPENING = 8  # turns that are all kept, since the first ones change most
QUANTUM = 1 / 16  # of the root mean square entry, so that a byte reaches to 8


class _Frame(NamedTuple):
    turns: int
    density: float
    levels: Levels


class Film:
    """Frames are shown after the search, when it is known which column became which."""

    def __init__(self) -> None:
        self.frames: list[_Frame] = []
        self.stride = 1

    def watch(self, turning: Turning) -> None:
        if turning.turns <= OPENING or turning.turns % self.stride == 0:
            self.frames.append(_frame(turning.turns, turning.Z))
        if len(self.frames) > MAX_KEPT:
            self.stride *= 2
            self.frames = [
                frame
                for frame in self.frames
                if frame.turns <= OPENING or frame.turns % self.stride == 0
            ]

    def show(self, turning: Turning, Z: Matrix, A: Matrix, emit: Emitter) -> None:
        """End on Z, the factor that was kept, with the columns in the order and signs of A."""
        frames = [frame for frame in self.frames if frame.turns < turning.turns]
        frames.append(_frame(turning.turns, Z / turning.unit))
        order, signs = _arrangement(Z, A)
        for turns, dense, levels in _spread_out(frames):
            arranged = (levels[:, order] * signs).astype(np.int8)[:, :MAX_SIDE]
            emit(FactorTurned, turns, dense, arranged, QUANTUM * turning.unit)


def _frame(turns: int, Z: np.ndarray) -> _Frame:
    levels = np.rint(Z[:MAX_SIDE] / QUANTUM).clip(-127, 127).astype(np.int8)
    return _Frame(turns, density(Z), levels)


def _spread_out(frames: list[_Frame]) -> list[_Frame]:
    """Equal steps along the curve of density against time: more frames where it falls."""
    turns, densities = np.array([frame[:2] for frame in frames]).T
    along = turns / max(turns[-1], 1)
    along += (densities[0] - np.minimum.accumulate(densities)) / max(np.ptp(densities), 1e-9)
    chosen = np.searchsorted(along, np.linspace(along[0], along[-1], MAX_FRAMES))
    return [frames[index] for index in np.unique(chosen)]


def _arrangement(Z: Matrix, A: Matrix) -> tuple[Indices, Vector]:
    from scipy.optimize import linear_sum_assignment

    products = A.T @ Z
    kept, matches = linear_sum_assignment(-np.abs(products))
    spare = np.setdiff1d(np.arange(Z.shape[1]), matches)
    signs = np.where(products[kept, matches] < 0, -1.0, 1.0)
    return np.concatenate([matches, spare]), np.concatenate([signs, np.ones(spare.size)])
