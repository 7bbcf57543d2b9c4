"""How well Â fits a covariance when there is no truth to compare with.

The solver returns columns for any matrix. They mean something only if the covariance is sparse,
for otherwise every rotation of them fits as well. The limits here are rules of thumb.
"""

import math
from collections.abc import Sequence
from dataclasses import dataclass
from typing import NamedTuple

import numpy as np

from sgica.arrays import Matrix, Pair
from sgica.solvers.result import Result
from sgica.solvers.scale import NONZERO_SIGMAS
from sgica.solvers.sparse import Nonzeros
from sgica.wording import counted, variable_list

NEGLIGIBLE = 0.1  # a correlation below Cohen's "small"
SUBSTANTIAL = 0.3  # and one from his "medium" up
NOISE_SIGMAS = 2.0  # in a small sample, chance alone exceeds NEGLIGIBLE
MAX_CORRELATED = 2 / 3  # of the pairs: the method reads a column off the zeros around it
WIDEST_REACH = 0.5  # of the variables, for a source to count as sparse
LEAST_EXPLAINED = 0.75
PAIRS_NAMED = 6


@dataclass(frozen=True)
class Assessment:
    explained: float  # the share of the squared correlations, off the diagonal, that ÂÂᵀ removes
    is_sparse: bool  # sparse enough for the columns to be a finding
    sentence: str  # the verdict and its reason
    is_dense: bool = False  # the covariance itself rules a finding out, whatever the method
    is_single: bool = False  # one source explains it, and needs no zeros to be a finding
    lone_pairs: tuple[Pair, ...] = ()  # variables that share a source with no third one

    @property
    def is_finding(self) -> bool:
        return self.is_sparse or self.is_single

    def notes(self, labels: Sequence[str]) -> tuple[str, ...]:
        """Why some correlations have no source."""
        if not (pairs := self.lone_pairs):
            return ()
        named = "; ".join(variable_list(pair, labels) for pair in pairs[:PAIRS_NAMED])
        if len(pairs) > PAIRS_NAMED:
            named += f"; and {counted(len(pairs) - PAIRS_NAMED, 'more pair')}"
        return (
            f"No source is given for what just two variables share: {named}. Two items cannot fix "
            "a source, since their correlation shows the product of the two loadings, and neither "
            "one alone. A third item would settle it.",
        )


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
    lone_pairs: tuple[Pair, ...]  # what Â leaves of them is a correlation with each other alone

    @property
    def is_dense(self) -> bool:
        return self.correlated > MAX_CORRELATED * self.pairs


def assess_fit(covariance: Matrix, n: float | None, result: Result) -> Assessment:
    counts = count_fit(covariance, n, result.mixing)
    is_sparse, sentence = _verdict(counts, result)
    is_single = not is_sparse and counts.columns == 1 and counts.explained >= LEAST_EXPLAINED
    is_dense = counts.is_dense and not (is_sparse or is_single)
    return Assessment(counts.explained, is_sparse, sentence, is_dense, is_single, counts.lone_pairs)


def count_fit(covariance: Matrix, n: float | None, mixing: Matrix) -> FitCounts:
    varying = np.flatnonzero(covariance.diagonal() > 0)
    spread = np.sqrt(covariance.diagonal()[varying])
    with np.errstate(all="ignore"):  # a matrix that is no covariance may overflow
        correlations = covariance[np.ix_(varying, varying)] / spread / spread[:, None]
        A = mixing[varying] / spread[:, None]
        residual = correlations - np.vstack([np.zeros((0, len(A))), *Nonzeros.of(A).gram_bands()])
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
        lone_pairs=tuple((int(varying[i]), int(varying[j])) for i, j in _lone_pairs(residual, n)),
    )


def _lone_pairs(residual: Matrix, n: float | None) -> list[Pair]:
    sizes = np.nan_to_num(np.abs(residual))
    largest = sizes.max(axis=1, initial=0)
    noise = NONZERO_SIGMAS / math.sqrt(n or math.inf)
    rivals = (sizes >= np.maximum(largest / 2, 0.75 * noise)[:, None]).sum(axis=1)
    alone = np.flatnonzero((largest >= max(noise, NEGLIGIBLE)) & (rivals == 1))
    partners = {int(i): int(sizes[i].argmax()) for i in alone}
    return [(i, j) for i, j in partners.items() if i < j and partners.get(j) == i]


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
    if counts.columns == 1 and counts.explained >= LEAST_EXPLAINED:
        caution = (
            "But one source explains most of this, and a single source is unique up to its sign, "
            "so its loadings stand."
        )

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
