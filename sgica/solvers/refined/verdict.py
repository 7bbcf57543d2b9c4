"""How a run ended: whether what is left could be noise, and if not, what it is."""

import math

import numpy as np

from sgica.arrays import Matrix
from sgica.events import Status
from sgica.solvers.refined.fit import Fit

FALSE_ALARM = 0.01  # the chance that pure noise has an entry that is called too large
ENERGY_SIGMAS = 4.0  # how far the mean square of noise may stray, in its own standard deviations
DENSE_LOOKALIKE = 10  # s dense sources look like noise from n = s samples; allow s up to 10·r


def verdict(fit: Fit, correlations: Matrix) -> tuple[Status, str]:
    """The status, and the same as a sentence."""
    if _is_noise(fit, correlations):
        if _may_be_dense(fit, correlations):
            return "stalled", (
                "Little stands out from the other entries. Without n there is no telling whether "
                "they are noise, or sources too dense to separate."
            )
        return "complete", "What remains off the diagonal is consistent with noise."
    if fit.out_of_time:
        return "out_of_time", "The time limit was reached."
    if _only_lone_entries(fit):
        return "stalled", (
            "Only lone entries remain. A source that reaches just two variables leaves one, "
            "which shows the product of its two weights and no more."
        )
    return "stalled", "No further column pays its price, yet what remains is more than noise."


def _is_noise(fit: Fit, correlations: Matrix) -> bool:
    """No entry is too large, nor are all of them together."""
    r = len(fit.residual)
    if fit.scale.is_exact or r == 1:
        return fit.nonzeros == 0
    z = fit.residual / fit.scale.sigma
    if np.abs(z).max() > math.sqrt(2 * math.log(r * (r - 1) / FALSE_ALARM)):
        return False
    # Correlated variables share their noise, so its mean square strays further.
    spread = 2 * (r + np.vdot(correlations, correlations)) / (r * (r - 1))
    return bool(np.vdot(z, z) / (r * (r - 1)) <= (1 + ENERGY_SIGMAS * spread))


def _may_be_dense(fit: Fit, correlations: Matrix) -> bool:
    """Whether a guessed σ is so large, and Â explains so little, that the "noise" may be signal."""
    few_samples = fit.scale.sigma**-2 < DENSE_LOOKALIKE * len(correlations)
    mostly_left = 2 * np.vdot(fit.residual, fit.residual) > np.vdot(correlations, correlations)
    return bool(fit.scale.guessed and few_samples and mostly_left)


def _only_lone_entries(fit: Fit) -> bool:
    """With samples, a lone entry may as well be the tip of a weak column."""
    per_row = (np.abs(fit.residual) >= fit.scale.c).sum(axis=1)
    return fit.scale.is_exact and int(per_row.max()) == 1
