"""How a run ended."""

from sgica.arrays import Matrix, row_bands
from sgica.events import Status
from sgica.solvers.deadline import OUT_OF_TIME
from sgica.solvers.refined.fit import Fit
from sgica.solvers.remainder import Band, Remainder

DENSE_LOOKALIKE = 10  # s dense sources look like noise from n = s samples; allow s up to 10·r


def verdict(fit: Fit, covariance: Matrix) -> tuple[Status, str]:
    """The status, and the same as a sentence."""
    left = Remainder(covariance, fit.scale)
    for rows in row_bands(len(covariance)):
        left.add(Band(rows, fit.residual[rows], fit.scale.standardise_rows(covariance, rows)))
    lone = left.only_lone_entries()
    if not left.is_noise and fit.out_of_time:
        return "out_of_time", OUT_OF_TIME
    if not left.is_noise and not lone:
        return "stalled", "The search found no further column to keep, yet more than noise remains."
    if _may_be_dense(left):
        return "stalled", (
            "Little stands out from the other entries. Without n there is no telling whether "
            "they are noise, or sources too dense to separate."
        )
    if lone:
        return "complete", lone
    return "complete", "What remains off the diagonal is consistent with noise."


def _may_be_dense(left: Remainder) -> bool:
    """Whether a guessed σ is so large, and Â explains so little, that the "noise" may be signal."""
    few_samples = left.scale.sigma**-2 < DENSE_LOOKALIKE * len(left.covariance)
    return left.scale.guessed and few_samples and 2 * left.energy > left.whole_energy
