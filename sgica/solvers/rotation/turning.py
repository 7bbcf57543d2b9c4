"""Turning a factor until it is sparse, by ADMM between two sets: exact factors, and sparse ones.

Entries are in units of their root mean square, and in single precision, which is twice as fast.
"""

import math
from typing import TypeAlias

import numpy as np
from numpy.typing import NDArray

from sgica.arrays import Matrix

Single: TypeAlias = NDArray[np.float32]

VISIBLE = 0.25  # an entry above this counts towards the density
DAMPING = 0.03  # of the mean strength: weak directions would otherwise swing wildly
SHORTEST = 0.1  # a column shorter than this is shrunk as if it were this long
MEMORY = 0.85  # share of an entry's remembered size that is kept at each turn
THRIFT = 0.85  # a cut grows as this power of its column's length: under 1, spare columns die out
MOMENTUM = 0.3  # of the latest change in what shrinking takes


class Turning:
    """Z = FQ, where Q has orthonormal rows, so that ZZᵀ = FFᵀ whatever Q is."""

    def __init__(self, factor: Matrix, width: int, rng: np.random.Generator) -> None:
        self.unit = math.sqrt((factor**2).sum() / (len(factor) * width))
        directions, lengths, _ = np.linalg.svd(factor / self.unit, full_matrices=False)
        self.F = (directions * lengths).astype(np.float32)  # orthogonal columns, longest first
        strength = (lengths**2).astype(np.float32)
        damping = DAMPING * strength.mean()
        # Turning two directions into each other moves Z by the sum of their strengths.
        self.ease_within = 1 / (strength[:, None] + strength + damping)
        self.ease_beyond = 1 / (strength[:, None] + damping)
        self.width, self.rng, self.turns = width, rng, 0
        self.start_afresh()

    def start_afresh(self) -> None:
        """Begin at a rotation drawn at random."""
        normal = self.rng.standard_normal((self.width, self.F.shape[1]))
        self.Q: Single = np.array(np.linalg.qr(normal)[0].T, dtype=np.float32, order="C")
        self.Z: Single = self.F @ self.Q
        self.U = np.zeros_like(self.Z)  # the running sum of what shrinking took from Z
        self.recent = self.Z.copy()

    def turn(self, threshold: float, knee: float) -> None:
        """One step. Entries are shrunk by up to `threshold`, and by half of it at size `knee`."""
        self.recent += (1 - MEMORY) * (self.Z - self.recent)
        lengths = np.sqrt((self.Z**2).mean(axis=0)).clip(min=SHORTEST)
        cut = threshold * knee * lengths**THRIFT / (knee + np.abs(self.recent))

        shifted = self.Z + self.U
        excess = np.minimum(np.maximum(shifted, -cut), cut)
        sparse = shifted - excess
        self._move_by(MOMENTUM * (self.U - excess) - excess)
        self.U += self.Z - sparse
        self.turns += 1

    def _move_by(self, wish: Single) -> None:
        """Turn Q so that Z changes by as much of `wish` as a small rotation can give."""
        pull = self.F.T @ wish
        within = pull @ self.Q.T
        spin = self.ease_within * (within - within.T)
        if self.width > len(self.Q):  # Q's rows may also leave their own span
            moved = (spin - self.ease_beyond * within) @ self.Q + self.ease_beyond * pull
        else:
            moved = spin @ self.Q
        self.Q = _orthonormal_rows(self.Q + moved)
        self.Z = self.F @ self.Q


def density(Z: Single) -> float:
    """The share of entries that are visibly nonzero: 80% for a Gaussian matrix, about θ for A."""
    return float(np.count_nonzero(np.abs(Z) > VISIBLE) / Z.size)


def _orthonormal_rows(Q: Single) -> Single:
    """Gram–Schmidt by Cholesky. It bends the last rows most, which are F's weakest directions."""
    from scipy.linalg.blas import strmm
    from scipy.linalg.lapack import spotrf, strtri

    inverse = strtri(spotrf(Q @ Q.T)[0])[0]
    rows: Single = strmm(1.0, inverse, Q.T, side=1).T
    return rows
