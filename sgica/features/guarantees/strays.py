"""The pair of rows at which points from outside their source crowd most into one cone."""

from typing import NamedTuple

import numpy as np

from sgica.arrays import Indices, Matrix, Pair
from sgica.theory.alignment import ROUND_OFF
from sgica.theory.overlap import shared_sources


class Strays(NamedTuple):
    """Two rows of Σ as points, and the fullest cone of those that lie outside I_j."""

    pair: Pair
    source: int
    points: Matrix  # (r, 2)
    own: Indices  # the points of I_j that no other source has moved
    outside: Indices  # those outside I_j that are off the axes
    crowd: Indices  # those of them in the cone
    slopes: tuple[float, float]  # the cone's edges


def strays_at(A: Matrix, pair: Pair, source: int, epsilon: float) -> Strays:
    points = A @ A[list(pair)].T
    is_own, is_off_axes = A[:, source] != 0, points.all(axis=1)
    outside = np.flatnonzero(~is_own & is_off_axes)
    slopes = points[outside, 1] / points[outside, 0]
    # A fullest cone can always be turned until its flatter edge meets a point.
    ratios = slopes / slopes[:, None]
    widest = np.exp(max(2 * epsilon, ROUND_OFF))
    inside = (ratios > 1 - ROUND_OFF) & (ratios < widest)
    crowd, edges = outside, (1.0, 1.0)
    if outside.size:
        # Of cones that tie, the one that is furthest from the axes is the easiest to see.
        best = int(np.lexsort((np.abs(points[outside]).min(axis=1), inside.sum(axis=1)))[-1])
        crowd, edges = outside[inside[best]], (slopes[best], slopes[best] * widest)
    alone = np.outer(A[:, source], A[list(pair), source])
    own = np.flatnonzero(is_own & np.isclose(points, alone).all(axis=1))
    return Strays(pair, source, points, own, outside, crowd, (min(edges), max(edges)))


def worst_clean_pair(A: Matrix, epsilon: float) -> Strays:
    """The size of its crowd is h."""
    pairs = np.argwhere(np.triu(shared_sources(A != 0), 1) == 1).tolist()
    every = (strays_at(A, (a, b), int(A[[a, b]].all(axis=0).argmax()), epsilon) for a, b in pairs)
    return max(every, key=lambda strays: len(strays.crowd))
