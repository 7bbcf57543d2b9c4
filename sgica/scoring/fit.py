"""How well Â fits a covariance when there is no truth to compare with.

The solver returns columns for any matrix. They mean something only if the covariance is sparse,
for otherwise every rotation of them fits as well. The limits here are rules of thumb.
"""

import math
from dataclasses import dataclass
from typing import NamedTuple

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
    is_dense: bool = False  # the covariance itself rules a finding out, whatever the method


class FitCounts(NamedTuple):
    """All that the verdict rests on, in standard units: no variable counts for more by its own."""

    variables: int  # that vary
    apart: int  # those left out of the pairs, as no correlation of theirs is substantial
    pairs: int
    level: float  # a smaller correlation is negligible
    correlated: int  # pairs that reach it
    columns: int
    widest: int  # the most variables that a column reaches
    typical: float  # the median number of weights in a column that are not negligible
    weights: int  # nonzeros of Â
    explained: float

    @property
    def is_dense(self) -> bool:
        return self.correlated > MAX_CORRELATED * self.pairs


def assess_fit(covariance: Matrix, n: float | None, result: Result) -> Assessment:
    counts = count_fit(covariance, n, result.mixing)
    is_sparse, sentence = _verdict(counts, result)
    return Assessment(counts.explained, is_sparse, sentence, counts.is_dense and not is_sparse)


def count_fit(covariance: Matrix, n: float | None, mixing: Matrix) -> FitCounts:
    varying = np.flatnonzero(covariance.diagonal() > 0)
    spread = np.sqrt(covariance.diagonal()[varying])
    with np.errstate(all="ignore"):  # a matrix that is no covariance may overflow
        correlations = covariance[np.ix_(varying, varying)] / spread / spread[:, None]
        A = mixing[varying] / spread[:, None]
        residual = correlations - A @ A.T
        np.fill_diagonal(correlations, 0)
        np.fill_diagonal(residual, 0)
        left = np.vdot(residual, residual) / np.vdot(correlations, correlations)

    # Variables that have little to do with any other would make every matrix look sparse.
    (r, k), sizes = A.shape, np.abs(correlations)
    related = np.flatnonzero(sizes.max(axis=1, initial=0) >= SUBSTANTIAL)
    if len(related) > 2 and 2 * len(related) > r:
        sizes = sizes[np.ix_(related, related)]
    # Rounded, so that the level that is printed is the one that was counted at.
    level = float(f"{max(NEGLIGIBLE, NOISE_SIGMAS / math.sqrt(n or math.inf)):.2g}")
    reach = np.count_nonzero(A, axis=0)
    return FitCounts(
        variables=r,
        apart=r - len(sizes),
        pairs=math.comb(len(sizes), 2),
        level=level,
        correlated=int(np.count_nonzero(sizes >= level)) // 2,
        columns=k,
        widest=int(reach.max(initial=0)),
        typical=float(np.median((np.abs(A) >= NEGLIGIBLE).sum(axis=0))) if k else 0.0,
        weights=int(reach.sum()),
        explained=float(1 - left) if left < 1 else 0.0,
    )


def _verdict(counts: FitCounts, result: Result) -> tuple[bool, str]:
    r = counts.variables
    variables = f"{r:,} variables" if r == len(result.mixing) else f"{r:,} variables that vary"
    if counts.columns and result.status == "complete" and counts.widest <= WIDEST_REACH * r:
        return True, (
            f"The fit is sparse: no source reaches more than {counts.widest:,} of the {variables}, "
            "and the search for them is complete."
        )

    of_all = f"of the {counts.pairs:,} pairs of variables"
    if counts.apart:
        of_all += f" (leaving out {counts.apart:,} with no correlation as large as {SUBSTANTIAL})"
    caution = "Other columns may fit as well, so these are not a finding."

    if counts.is_dense:
        return False, (
            f"The covariance is not sparse: {counts.correlated:,} {of_all} correlate by "
            f"{counts.level:g} or more. {caution if counts.columns else 'No source was found.'}"
        )
    if result.status == "out_of_time" and counts.explained < LEAST_EXPLAINED:
        return False, "Time ran out before it was clear whether the covariance is sparse."
    if not counts.columns:
        return False, "No source was found, so there is no finding."
    if counts.explained < LEAST_EXPLAINED:
        return False, (
            "Either the covariance is not sparse in the model's sense, or the method missed "
            f"sources: the columns explain only {counts.explained:.0%} of its squared "
            f"correlations. {caution}"
        )
    if counts.typical > MAX_CORRELATED * r:
        return False, (
            f"The fit is not sparse: a typical source reaches {counts.typical:g} of the "
            f"{variables}, by a correlation of {NEGLIGIBLE} or more. {caution}"
        )
    if counts.weights > math.comb(r, 2):
        return False, (
            f"The fit is not sparse: Â has {counts.weights:,} weights for only "
            f"{math.comb(r, 2):,} covariances. {caution}"
        )
    return True, (
        f"The covariance is roughly sparse: {counts.pairs - counts.correlated:,} {of_all} "
        f"correlate by less than {counts.level:g}. Trust the large weights more than the small "
        "ones."
    )
