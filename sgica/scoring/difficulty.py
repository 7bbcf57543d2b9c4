"""Right-or-wrong items: an easy one and a hard one cannot correlate highly, whatever they measure.

So the easy items of one scale seem to share a source of their own, and so do the hard ones.
"""

import numpy as np

from sgica.arrays import Matrix, Vector
from sgica.solvers.rank import standard_deviations
from sgica.solvers.result import Doubt, Result
from sgica.solvers.sparse import Nonzeros

LEAST_SHARED = 2  # items: one may simply belong to two scales
MOSTLY = 0.75  # of a column's squared length lies on binary items
APART = 0.15  # the least difference between two columns' mean shares of yes


def with_difficulty_doubt(result: Result, covariance: Matrix, shares: Vector | None) -> Result:
    """`shares` holds each binary variable's share of yes, and NaN for the others."""
    if shares is None or np.isnan(shares).all():
        return result
    loadings, binary = result.mixing / standard_deviations(covariance)[:, None], ~np.isnan(shares)
    A, centred = loadings[binary], shares[binary] - 0.5
    lengths = (A**2).sum(axis=0)
    on_binary = lengths > MOSTLY * (loadings**2).sum(axis=0)
    # For an item that loads negatively, "no" is the answer that goes with the source.
    ease = centred @ (A * np.abs(A)) / np.where(on_binary, lengths, 1)
    pairs = [
        (int(j), int(k))
        for j, k, shared in zip(*Nonzeros.of(A).overlaps(), strict=True)
        if j < k and shared >= LEAST_SHARED and on_binary[j] and on_binary[k]
        if abs(ease[j] - np.sign(A[:, j] @ A[:, k]) * ease[k]) >= APART
    ]
    if not pairs:
        return result
    return result.doubting(*result.doubt_records, Doubt("difficulty", sum(pairs, ())))
