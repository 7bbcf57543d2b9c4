"""h_ε(A): how many points from outside a source can line up, in both readings of Definition 5."""

from collections.abc import Sequence
from dataclasses import dataclass
from typing import NamedTuple

import numpy as np

from sgica.arrays import Mask, Matrix
from sgica.theory.overlap import shared_sources

MAX_POINTS = 10**6  # pairs × r: past this, the pairs are a sample
ROUND_OFF = 1e-11  # in a log slope: with ε = 0, nearer slopes are equal


@dataclass(frozen=True)
class Alignment:
    h: dict[float, int]  # by ε
    pairs_seen: int
    pairs: int  # all that h ranges over

    @property
    def is_lower_bound(self) -> bool:
        return self.pairs_seen < self.pairs


class Readings(NamedTuple):
    clean: Alignment  # over the pairs that share one source, as in the paper's appendix
    printed: Alignment  # over the pairs that share any, as Definition 5 is printed


def alignments(A: Matrix, epsilons: Sequence[float]) -> Readings:
    """The fullest cone of points outside I_j, over pairs of rows of any column j."""
    shared, gram = np.triu(shared_sources(A != 0), k=1), A @ A.T
    clean, other = (_over_pairs(A, gram, kind, epsilons) for kind in (shared == 1, shared > 1))
    h = {epsilon: max(clean.h[epsilon], other.h[epsilon]) for epsilon in epsilons}
    printed = Alignment(h, clean.pairs_seen + other.pairs_seen, clean.pairs + other.pairs)
    return Readings(clean, printed)


def _over_pairs(A: Matrix, gram: Matrix, kind: Mask, epsilons: Sequence[float]) -> Alignment:
    supports, most = A != 0, MAX_POINTS // len(A)
    # A row with no second source is zero outside I_j, so its pairs need no looking at.
    mixed = supports.sum(axis=1) > 1
    pairs = np.argwhere(kind & np.outer(mixed, mixed))
    drawn = pairs[np.random.default_rng(0).choice(len(pairs), min(most, len(pairs)), replace=False)]
    # A pair has one plane for each source j that it shares.
    owner, j = np.nonzero(supports[drawn[:, 0]] & supports[drawn[:, 1]])
    seen_whole = int(owner[most]) if owner.size > most else len(drawn)
    i1, i2 = drawn[owner[:most]].T
    x, y = gram[i1], gram[i2]
    plane, k = np.nonzero(~supports.T[j[:most]] & (x != 0) & (y != 0))
    slopes = y[plane, k] / x[plane, k]
    # Complex numbers sort by real part first, so each plane and sign gets a stretch of its own.
    ordered = np.sort(2 * plane + (slopes < 0) + 1j * np.log(np.abs(slopes)))

    def fullest(epsilon: float) -> int:
        # A fullest cone can always be turned until its lower edge meets a point.
        ends = np.searchsorted(ordered, ordered + 1j * max(2 * epsilon, ROUND_OFF))
        return int((ends - np.arange(ends.size)).max(initial=0))

    total, unseen = int(kind.sum()), len(pairs) - seen_whole
    return Alignment({epsilon: fullest(epsilon) for epsilon in epsilons}, total - unseen, total)
