"""Solving Bx ≈ y for an x of which many entries are zero, even with fewer rows than unknowns.

Each x(j) is taken to be zero, or else normal. Expectation propagation stands a normal law in for
that mixture, solves the linear problem, and corrects each stand-in by what the others say of it.
It needs fewer equations than an ℓ₁ penalty does, since it expects as many nonzeros as there are.
"""

import math
from typing import NamedTuple

import numpy as np

from sgica.arrays import Matrix, Vector
from sgica.solvers.deadline import Deadline
from sgica.solvers.sparse import Nonzeros

MAX_STEPS = 150
LEAST_NOISE = 1e-6  # of y's entries: with less, the linear problem is too ill-conditioned
WIDEST = 10.0  # times a nonzero's variance: a stand-in must not be flat
SETTLED = 0.3  # of the noise: a smaller step in Bx is the last
LEARNING = 0.1  # the share of the way that the prior goes towards the estimate, in a step


class Posterior(NamedTuple):
    """Of x, and then of an outlier in each equation."""

    mean: Vector
    nonzero: Vector  # the chance of it
    settled: bool


def sparse_regression(
    B: Matrix, y: Vector, noise: float, outlying: Vector, damping: float, deadline: Deadline
) -> Posterior:
    """Equation i is off by about `noise`, or with the chance `outlying[i]` by as much as y is."""
    from scipy.linalg import LinAlgError, cholesky
    from scipy.linalg.lapack import dtrtri

    m, k = B.shape
    quick, transposed = Nonzeros.of(B).for_products(), np.ascontiguousarray(B.T)
    size = float(y @ y) / m
    noise = max(noise, LEAST_NOISE * math.sqrt(size))
    chance = np.concatenate([np.full(k, 0.5), outlying])
    spread = np.concatenate([np.full(k, 2 * m * size / np.vdot(B, B)), np.full(m, size)])
    centres, variances = np.zeros(k + m), chance * spread  # of the stand-ins
    posterior = Posterior(centres, chance, settled=False)

    def fitted(unknowns: Vector) -> Vector:
        values: Vector = quick @ unknowns[:k] + unknowns[k:]
        return values

    for _ in range(MAX_STEPS):
        if deadline.passed:
            break
        joint = quick @ (variances[:k, None] * transposed)
        joint[np.diag_indices(m)] += variances[k:] + noise**2
        try:
            lower = cholesky(joint.T, lower=True, overwrite_a=True, check_finite=False)
        except LinAlgError:
            break
        whitening = dtrtri(lower, lower=True, overwrite_c=True)[0].T
        white = np.vstack([quick.T @ whitening, whitening])
        information = np.einsum("ij,ij->i", white, white)
        # What the equations and the other stand-ins say of each unknown.
        said = centres + white @ ((y - fitted(centres)) @ whitening) / information
        doubt = np.maximum(1 / information - variances, 1e-2 * noise**2)

        nonzero, mean, variance = _with_prior(said, doubt, chance, spread)
        moved = np.abs(fitted(mean - posterior.mean)).max()
        posterior = Posterior(mean, nonzero, bool(moved < SETTLED * noise))
        if posterior.settled:
            break
        # Damping the stand-ins themselves would let them swing, so damp what they lead to.
        so_far = 1 / (1 / variances + 1 / doubt)
        aim = damping * so_far * (centres / variances + said / doubt) + (1 - damping) * mean
        width = damping * so_far + (1 - damping) * np.maximum(variance, 1e-4 * noise**2)
        variances = 1 / np.maximum(1 / width - 1 / doubt, 1 / (WIDEST * spread))
        centres = aim + variances * (aim - said) / doubt

        share = (nonzero[:k].sum() + 1) / (k + 2)
        chance[:k] += LEARNING * (share - chance[:k])
        spread[:k] += LEARNING * ((mean**2 + variance)[:k].mean() / share - spread[:k])
    return posterior


def _with_prior(
    said: Vector, doubt: Vector, chance: Vector, spread: Vector
) -> tuple[Vector, Vector, Vector]:
    """The chance of a nonzero, the mean and the variance, given x ~ N(said, doubt) as evidence."""
    from scipy.special import expit, logit

    gain = spread / (spread + doubt)
    nonzero = expit(logit(chance) + (gain * said**2 / doubt - np.log1p(spread / doubt)) / 2)
    value = gain * said
    return nonzero, nonzero * value, nonzero * (gain * doubt + (1 - nonzero) * value**2)
