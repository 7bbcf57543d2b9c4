"""Solving Bx ≈ y for an x of which many entries are zero, even with fewer rows than unknowns.

The prior says that each x(j) is zero, or else normal. If it were simply normal, the problem would
be linear. So expectation propagation gives each x(j) a normal stand-in for its prior, solves the
linear problem, and corrects each stand-in by what the rest of the problem says of that x(j). It
needs fewer equations than an ℓ₁ penalty does, since it learns how many nonzeros to expect.

The method is that of Minka (2001), "Expectation propagation for approximate Bayesian inference".
Braunstein, Muntoni, Pagnani and Pieropan apply it to this problem in "Compressed sensing
reconstruction using expectation propagation". The outliers and the damping are our own.
"""

import math
from typing import NamedTuple

import numpy as np

from sgica.arrays import Matrix, Vector
from sgica.solvers.deadline import Deadline
from sgica.solvers.sparse import Nonzeros

MAX_STEPS = 150
# The noise is at least this share of y's size, or the linear problem would be ill-conditioned.
LEAST_NOISE = 1e-6
# A stand-in's variance is at most this many times that of a nonzero, so that it is never flat.
WIDEST = 10.0
# The steps end once Bx moves by less than this share of the noise.
SETTLED = 0.3
# In each step, the prior moves this share of the way towards what the estimate shows.
LEARNING_RATE = 0.1


class Posterior(NamedTuple):
    """What is known of the unknowns: the k entries of x, then an outlier for each equation."""

    mean: Vector
    nonzero: Vector  # the chance that each is nonzero
    settled: bool  # whether the steps converged


def sparse_regression(
    B: Matrix, y: Vector, noise: float, outlying: Vector, damping: float, deadline: Deadline
) -> Posterior:
    """Estimate x from B, (m, k), and y, (m,).

    Equation i is off by about `noise`. With the chance `outlying[i]` it is an outlier instead, and
    is off by about the size of y. `damping` is the share of the old estimate that each step keeps.
    """
    from scipy.linalg import LinAlgError, cholesky
    from scipy.linalg.lapack import dtrtri

    m, k = B.shape
    quick_B = Nonzeros.of(B).for_products()
    transposed = np.ascontiguousarray(B.T)
    mean_square = float(y @ y) / m
    noise = max(noise, LEAST_NOISE * math.sqrt(mean_square))
    # The prior gives each unknown a chance of being nonzero, and a variance if it is.
    chance = np.concatenate([np.full(k, 0.5), outlying])
    variance_in_x = 2 * m * mean_square / np.vdot(B, B)
    nonzero_variance = np.concatenate([np.full(k, variance_in_x), np.full(m, mean_square)])
    # The stand-ins start with the prior's own mean and variance.
    centres = np.zeros(k + m)
    variances = chance * nonzero_variance
    posterior = Posterior(centres, chance, settled=False)

    def fitted(unknowns: Vector) -> Vector:
        values: Vector = quick_B @ unknowns[:k] + unknowns[k:]
        return values

    for _ in range(MAX_STEPS):
        if deadline.passed:
            break
        # Step 1: solve the linear problem. `joint` is the covariance of y under the stand-ins.
        joint = quick_B @ (variances[:k, None] * transposed)
        joint[np.diag_indices(m)] += variances[k:] + noise**2
        try:
            lower = cholesky(joint.T, lower=True, overwrite_a=True, check_finite=False)
        except LinAlgError:
            break
        whitening = dtrtri(lower, lower=True, overwrite_c=True)[0].T
        white = np.vstack([quick_B.T @ whitening, whitening])
        information = np.einsum("ij,ij->i", white, white)
        # Step 2: find what the equations and the other stand-ins say of each unknown. In the
        # literature this is the cavity distribution.
        evidence = centres + white @ ((y - fitted(centres)) @ whitening) / information
        evidence_variance = np.maximum(1 / information - variances, 1e-2 * noise**2)

        # Step 3: combine that with the true prior.
        nonzero, mean, variance = _with_prior(evidence, evidence_variance, chance, nonzero_variance)
        moved = np.abs(fitted(mean - posterior.mean)).max()
        posterior = Posterior(mean, nonzero, bool(moved < SETTLED * noise))
        if posterior.settled:
            break
        # Step 4: choose stand-ins that would lead to this mean and variance. The damping acts on
        # those two, because damping the stand-ins themselves would let them oscillate.
        old_variance = 1 / (1 / variances + 1 / evidence_variance)
        weighted_means = centres / variances + evidence / evidence_variance
        target_mean = damping * old_variance * weighted_means + (1 - damping) * mean
        new_variance = np.maximum(variance, 1e-4 * noise**2)
        target_variance = damping * old_variance + (1 - damping) * new_variance
        precisions = 1 / target_variance - 1 / evidence_variance
        variances = 1 / np.maximum(precisions, 1 / (WIDEST * nonzero_variance))
        centres = target_mean + variances * (target_mean - evidence) / evidence_variance

        # Step 5: learn from the estimate how many entries of x are nonzero, and how large.
        share = (nonzero[:k].sum() + 1) / (k + 2)
        chance[:k] += LEARNING_RATE * (share - chance[:k])
        seen_variance = (mean**2 + variance)[:k].mean() / share
        nonzero_variance[:k] += LEARNING_RATE * (seen_variance - nonzero_variance[:k])
    return posterior


def _with_prior(
    evidence: Vector, evidence_variance: Vector, chance: Vector, nonzero_variance: Vector
) -> tuple[Vector, Vector, Vector]:
    """By Bayes' rule, each unknown's chance of being nonzero, its mean and its variance.

    The evidence is the unknown plus a normal error.
    """
    from scipy.special import expit, logit

    gain = nonzero_variance / (nonzero_variance + evidence_variance)
    twice_log_odds = gain * evidence**2 / evidence_variance
    twice_log_odds -= np.log1p(nonzero_variance / evidence_variance)
    nonzero = expit(logit(chance) + twice_log_odds / 2)
    mean_if_nonzero = gain * evidence
    variance = nonzero * (gain * evidence_variance + (1 - nonzero) * mean_if_nonzero**2)
    return nonzero, nonzero * mean_if_nonzero, variance
