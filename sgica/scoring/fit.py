"""How well Â fits a covariance when there is no truth to compare with.

The solver returns columns for any matrix. They mean something only if the covariance is sparse,
for otherwise every rotation of them fits as well. The limits here are rules of thumb.
"""

import math
from dataclasses import dataclass

import numpy as np

from sgica.arrays import Matrix
from sgica.solvers.result import Result

NEGLIGIBLE = 0.1  # a correlation below Cohen's "small"
SUBSTANTIAL = 0.3  # and one from his "medium" up
NOISE_SIGMAS = 2.0  # in a small sample, chance alone exceeds NEGLIGIBLE
MAX_CORRELATED = 2 / 3  # of the pairs: the method reads a column off the zeros around it
WIDEST_REACH = 0.5  # of the variables, for a source to count as sparse
LEAST_EXPLAINED = 0.75


@dataclass(frozen=True)
class Assessment:
    explained: float  # the share of the squared correlations, off the diagonal, that ÂÂᵀ removes
    is_sparse: bool  # whether the columns may be presented as a finding
    sentence: str  # the verdict and its reason


def assess_fit(covariance: Matrix, n: float | None, result: Result) -> Assessment:
    """Judge in standard units, so that no variable counts for more because of its own."""
    varying = np.flatnonzero(covariance.diagonal() > 0)
    spread = np.sqrt(covariance.diagonal()[varying])
    with np.errstate(all="ignore"):  # a matrix that is no covariance may overflow
        correlations = covariance[np.ix_(varying, varying)] / spread / spread[:, None]
        A = result.mixing[varying] / spread[:, None]
        residual = correlations - A @ A.T
        np.fill_diagonal(correlations, 0)
        np.fill_diagonal(residual, 0)
        left = np.vdot(residual, residual) / np.vdot(correlations, correlations)
    explained = float(1 - left) if left < 1 else 0.0
    return Assessment(explained, *_verdict(np.abs(correlations), n, A, explained, result))


def _verdict(
    sizes: Matrix, n: float | None, A: Matrix, explained: float, result: Result
) -> tuple[bool, str]:
    r, k = A.shape
    reach = np.count_nonzero(A, axis=0)
    if k and result.status == "complete" and reach.max() <= WIDEST_REACH * r:
        return True, (
            f"The covariance is sparse: no source reaches more than {reach.max()} of the {r} "
            "variables, and the search for them is complete."
        )

    # Variables that have little to do with any other would make every matrix look sparse.
    related = np.flatnonzero(sizes.max(axis=1, initial=0) >= SUBSTANTIAL)
    if len(related) > 2 and 2 * len(related) > r:
        sizes = sizes[np.ix_(related, related)]
    level = max(NEGLIGIBLE, NOISE_SIGMAS / math.sqrt(n or math.inf))
    pairs = math.comb(len(sizes), 2)
    correlated = np.count_nonzero(sizes >= level) // 2
    apart = (
        f" (leaving out {r - len(sizes)} that correlate little with any other)"
        if len(sizes) < r
        else ""
    )
    of_all = f"of the {pairs:,} pairs of variables{apart}"
    caution = "The columns are one fit among many, not a finding."

    if correlated > MAX_CORRELATED * pairs:
        return False, (
            f"The covariance is not sparse: {correlated:,} {of_all} correlate by {level:.2g} or "
            f"more. {caution if k else 'No source was found.'}"
        )
    if result.status == "out_of_time" and explained < LEAST_EXPLAINED:
        return False, "Time ran out before it was clear whether the covariance is sparse."
    if not k:
        return False, "No source was found, so there is no finding."
    if explained < LEAST_EXPLAINED:
        return False, (
            "The covariance is not sparse in the model's sense: the sparse sources found explain "
            f"only {explained:.0%} of it. {caution}"
        )
    strong = np.count_nonzero(np.abs(A) >= NEGLIGIBLE, axis=0)
    if np.median(strong) > MAX_CORRELATED * r:
        return False, (
            f"The covariance is not sparse: a typical source reaches {np.median(strong):.0f} of "
            f"the {r} variables. {caution}"
        )
    if reach.sum() > math.comb(r, 2):
        return False, (
            f"The fit is not sparse: Â has {reach.sum():,} weights for only {math.comb(r, 2):,} "
            f"covariances. {caution}"
        )
    return True, (
        f"The covariance is roughly sparse: {pairs - correlated:,} {of_all} correlate by less "
        f"than {level:.2g}. Trust the large weights more than the small ones."
    )
