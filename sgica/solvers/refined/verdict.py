"""How a run ended: whether what is left could be noise, and if not, what it is."""

import math
from dataclasses import replace

import numpy as np

from sgica.arrays import Mask, Matrix
from sgica.events import Status
from sgica.solvers.refined.fit import Fit
from sgica.solvers.scale import Scale
from sgica.wording import counted

FALSE_ALARM = 0.01  # the chance that pure noise has an entry that is called too large
ENERGY_SIGMAS = 4.0  # how far the mean square of noise may stray, in its own standard deviations
FINEST_SIGMA = 1e-7  # what an iterative fit leaves of an exact matrix
DENSE_LOOKALIKE = 10  # s dense sources look like noise from n = s samples; allow s up to 10·r


def verdict(fit: Fit, correlations: Matrix) -> tuple[Status, str]:
    """The status, and the same as a sentence."""
    lone = only_lone_entries(fit.residual, correlations, fit.scale)
    all_noise = is_noise(fit.residual, correlations, fit.scale)
    if not all_noise and fit.out_of_time:
        return "out_of_time", "The time limit was reached."
    if not all_noise and not lone:
        return "stalled", "The search found no further column to keep, yet more than noise remains."
    if _may_be_dense(fit, correlations):
        return "stalled", (
            "Little stands out from the other entries. Without n there is no telling whether "
            "they are noise, or sources too dense to separate."
        )
    if lone:
        return "complete", lone
    return "complete", "What remains off the diagonal is consistent with noise."


def only_lone_entries(residual: Matrix, correlations: Matrix, scale: Scale) -> str | None:
    """A sentence that says so, if lone entries are all that keeps the residual from being noise."""
    scale = as_fitted(scale)
    lone = _lone_entries(residual, correlations, scale)
    if not lone.any() or is_noise(residual, correlations, scale):
        return None
    if not is_noise(np.where(lone, 0, residual), correlations, scale):
        return None
    return (
        f"All is explained but {counted(int(lone.sum()) // 2, 'lone entry', 'lone entries')}. "
        "A source that reaches just two variables leaves one, which shows the product of its two "
        "weights and no more."
    )


def as_fitted(scale: Scale) -> Scale:
    return replace(scale, sigma=max(scale.sigma, FINEST_SIGMA))


def is_noise(residual: Matrix, correlations: Matrix, scale: Scale) -> bool:
    """No entry is too large, nor are all of them together. Both matrices have a zero diagonal."""
    r = len(residual)
    if scale.is_exact or r == 1:
        return bool(np.abs(residual).max() < scale.c)
    z = residual / scale.sigma
    if np.abs(z).max() > math.sqrt(2 * math.log(r * (r - 1) / FALSE_ALARM)):
        return False
    # Correlated variables share their noise, so its mean square strays further.
    spread = 2 * (r + np.vdot(correlations, correlations)) / (r * (r - 1))
    return bool(np.vdot(z, z) / (r * (r - 1)) <= (1 + ENERGY_SIGMAS * spread))


def _lone_entries(residual: Matrix, correlations: Matrix, scale: Scale) -> Mask:
    """The nonzeros of the residual that only a source on two variables explains.

    Two in one row may belong to a wider source. That is ruled out if the entry which would close
    their triangle is exactly zero, as samples can never show.
    """
    left: Mask = np.abs(residual) >= scale.c
    if np.count_nonzero(left) > 2 * len(left):
        return np.zeros_like(left)
    for i in np.flatnonzero(left.sum(axis=1) > 1):
        ends = np.flatnonzero(np.abs(residual[i]) >= scale.c)
        if scale.sampled or (np.abs(correlations[np.ix_(ends, ends)]) >= scale.c).any():
            left[i] = left[:, i] = False
    return left


def _may_be_dense(fit: Fit, correlations: Matrix) -> bool:
    """Whether a guessed σ is so large, and Â explains so little, that the "noise" may be signal."""
    few_samples = fit.scale.sigma**-2 < DENSE_LOOKALIKE * len(correlations)
    mostly_left = 2 * np.vdot(fit.residual, fit.residual) > np.vdot(correlations, correlations)
    return bool(fit.scale.guessed and few_samples and mostly_left)
