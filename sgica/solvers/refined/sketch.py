"""From a line to a first sketch of the column. The line gives all but one number, t = a(i₁)²."""

import math

import numpy as np

from sgica.arrays import Indices, Matrix, Pair, Vector
from sgica.solvers.refined.column import Column
from sgica.solvers.refined.consensus import PROPOSERS

SCALE_SLACK = 1.5  # a prediction made from three noisy entries needs a wider band
_TWO_OF_L = np.array(np.tril_indices(PROPOSERS, -1))  # those among the first m come first


def sketch(
    R: Matrix, pair: Pair, slope: float, L: Indices, band: float, *, unanimous: bool
) -> Column | None:
    """The column on L and the pair, or None if the entries do not agree on its scale.

    The paper takes t from R(i₁, i₂), which a second shared source spoils. Here that entry is
    trusted alone only if the vote was `unanimous`: then K shows no sign of a second source.
    """
    i1, i2 = pair
    along = (R[i1][L] + slope * R[i2][L]) / (1 + slope**2)  # a(i₁) · a(k)
    strongest = np.argsort(-np.abs(along))[:PROPOSERS]
    k, l = strongest[_TWO_OF_L[:, : math.comb(strongest.size, 2)]]
    from_pair = float(R[i1, i2] / slope) if R[i1, i2] * np.sign(slope) > band else None

    t = _agreed_scale(R[L[k], L[l]], along[k] * along[l], from_pair, SCALE_SLACK * band)
    if t is None and unanimous:
        t = from_pair
    if t is None:
        return None
    rows = np.concatenate([pair, L])
    values = np.concatenate([(t, t * slope), along]) / math.sqrt(t)
    order = rows.argsort()
    return Column(rows[order], values[order])


def _agreed_scale(
    entries: Vector, products: Vector, from_pair: float | None, band: float
) -> float | None:
    """Each entry R(k, l) = products / t proposes a t, as the pair does. One needs a seconder."""
    usable = entries * np.sign(products) > band
    entries, products = entries[usable], products[usable]
    proposals = products / entries
    if from_pair is not None:
        proposals = np.append(proposals, from_pair)
    if proposals.size < 2:
        return None
    seconds = np.abs(products / proposals[:, None] - entries) <= band
    np.fill_diagonal(seconds, False)
    votes = seconds @ np.log(np.abs(entries) / band)
    return float(proposals[votes.argmax()]) if votes.any() else None
