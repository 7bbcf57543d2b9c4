"""One turn of the factor: shrink its entries towards zero, then rotate it towards the result.

The aim is the rotation Z with the least penalty. Each entry z adds log(1 + |z| / w) to it, which
favours zeros; w is the penalty's width. The steps follow ADMM in its scaled form (Boyd and others,
2011, "Distributed optimization and statistical learning via the alternating direction method of
multipliers"). The logarithm is handled by reweighting (Candès, Wakin and Boyd, 2008, "Enhancing
sparsity by reweighted ℓ₁ minimization"). The averaging, the momentum and the linearised rotation
are our own.

Entries are in units of their root mean square, and in single precision, which is twice as fast.
"""

import math
from typing import TypeAlias

import numpy as np
from numpy.typing import NDArray

from sgica.arrays import Matrix

Single: TypeAlias = NDArray[np.float32]

# An entry above this counts towards the density.
VISIBLE = 0.25
# This share of the mean strength is added to each, or weak directions would swing wildly.
DAMPING = 0.03
# Each turn keeps this share of the moving average of Z.
MEMORY = 0.85
# A column's threshold grows as this power of its length. With a power under 1, short columns
# are shrunk most for their size, so spare ones die out. No length counts as less than SHORTEST.
LENGTH_POWER = 0.85
SHORTEST = 0.1
# A step overshoots by this share of the latest change in what shrinking removes.
MOMENTUM = 0.3


class Turning:
    """A factor F, (r, k), and its present rotation Z = FQ, (r, width).

    Q has orthonormal rows, so ZZᵀ = FFᵀ whatever Q is. If `width` exceeds k, Z has spare columns.
    """

    def __init__(self, factor: Matrix, width: int, rng: np.random.Generator) -> None:
        self.unit = math.sqrt((factor**2).sum() / (len(factor) * width))
        directions, lengths, _ = np.linalg.svd(factor / self.unit, full_matrices=False)
        # The SVD makes F's columns orthogonal. A column's strength is its squared length.
        self.F = (directions * lengths).astype(np.float32)
        strength = (lengths**2).astype(np.float32)
        damping = DAMPING * strength.mean()
        # Turning two columns of F into each other moves Z in proportion to the sum of their
        # strengths. So `_move_by` divides by that sum to find the angle.
        self.mobility_within = 1 / (strength[:, None] + strength + damping)
        self.mobility_beyond = 1 / (strength[:, None] + damping)
        self.width, self.rng, self.turns = width, rng, 0
        self.start_afresh()

    def start_afresh(self) -> None:
        """Begin at a rotation drawn at random."""
        normal = self.rng.standard_normal((self.width, self.F.shape[1]))
        self.Q: Single = np.array(np.linalg.qr(normal)[0].T, dtype=np.float32, order="C")
        self.Z: Single = self.F @ self.Q
        # ADMM's dual variable is the running sum of what shrinking has removed from Z.
        self.U = np.zeros_like(self.Z)
        self.average = self.Z.copy()

    def turn(self, threshold: float, penalty_width: float) -> None:
        """Make one step of ADMM.

        An entry near zero is shrunk by up to `threshold`. Larger ones are shrunk less, as the
        penalty's slope says: by half as much at the size `penalty_width`.
        """
        self.average += (1 - MEMORY) * (self.Z - self.average)
        lengths = np.sqrt((self.Z**2).mean(axis=0)).clip(min=SHORTEST)
        cut = threshold * penalty_width * lengths**LENGTH_POWER
        cut = cut / (penalty_width + np.abs(self.average))

        # Soft thresholding moves each entry towards zero by its cut, and never past zero.
        shifted = self.Z + self.U
        removed = np.minimum(np.maximum(shifted, -cut), cut)
        sparse = shifted - removed

        self._move_by(MOMENTUM * (self.U - removed) - removed)
        self.U += self.Z - sparse
        self.turns += 1

    def _move_by(self, change: Single) -> None:
        """Turn Q so that Z changes by as much of `change` as a small rotation can give.

        To first order a rotation adds SQ to Q, with S antisymmetric. Least squares gives S.
        """
        pull = self.F.T @ change
        within = pull @ self.Q.T
        S = self.mobility_within * (within - within.T)
        # With spare columns, Q's rows may also move out of their own span.
        if self.width > len(self.Q):
            moved = (S - self.mobility_beyond * within) @ self.Q + self.mobility_beyond * pull
        else:
            moved = S @ self.Q
        self.Q = _orthonormal_rows(self.Q + moved)
        self.Z = self.F @ self.Q


def density(Z: Single) -> float:
    """The share of entries that are visibly nonzero: 80% for a Gaussian matrix, about θ for A."""
    return float(np.count_nonzero(np.abs(Z) > VISIBLE) / Z.size)


def _orthonormal_rows(Q: Single) -> Single:
    """Gram–Schmidt on the rows, done at once through the Cholesky factor of QQᵀ.

    It changes the last rows most. That does least harm, since they go with F's weakest columns.
    """
    from scipy.linalg.blas import strmm
    from scipy.linalg.lapack import spotrf, strtri

    inverse = strtri(spotrf(Q @ Q.T)[0])[0]
    rows: Single = strmm(1.0, inverse, Q.T, side=1).T
    return rows
