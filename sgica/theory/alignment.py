"""h_ε(A): how many points from outside a source can line up by chance."""

from collections.abc import Sequence
from dataclasses import dataclass

import numpy as np

from sgica.arrays import Matrix
from sgica.theory.overlap import shared_sources

MAX_POINTS = 10**6  # pairs × r: past this, the pairs are a sample
ROUND_OFF = 1e-11  # in a log slope: with ε = 0, nearer slopes are equal


@dataclass(frozen=True)
class Alignment:
    h: dict[float, int]  # by ε
    pairs_seen: int
    pairs: int  # all that share exactly one source

    @property
    def is_lower_bound(self) -> bool:
        return self.pairs_seen < self.pairs


def chance_alignment(A: Matrix, epsilons: Sequence[float]) -> Alignment:
    """The fullest cone of points outside I_j, over the pairs that share only source j."""
    supports = A != 0
    clean = np.triu(shared_sources(supports) == 1, k=1)
    # A row with no second source is zero outside I_j, so its pairs need no looking at.
    mixed = supports.sum(axis=1) > 1
    pairs = np.argwhere(clean & np.outer(mixed, mixed))
    seen = np.random.default_rng(0).permutation(pairs)[: MAX_POINTS // len(A)]
    i1, i2 = seen.T
    outside = ~supports.T[(supports[i1] & supports[i2]).argmax(axis=1)]
    gram = A @ A.T
    x, y = gram[i1], gram[i2]
    pair, k = np.nonzero(outside & (x != 0) & (y != 0))
    slopes = y[pair, k] / x[pair, k]
    # Complex numbers sort by real part first, so each pair and sign gets a stretch of its own.
    ordered = np.sort(2 * pair + (slopes < 0) + 1j * np.log(np.abs(slopes)))

    def fullest(epsilon: float) -> int:
        # A fullest cone can always be turned until its lower edge meets a point.
        ends = np.searchsorted(ordered, ordered + 1j * max(2 * epsilon, ROUND_OFF))
        return int((ends - np.arange(ends.size)).max(initial=0))

    total, unseen = int(clean.sum()), len(pairs) - len(seen)
    return Alignment({epsilon: fullest(epsilon) for epsilon in epsilons}, total - unseen, total)
