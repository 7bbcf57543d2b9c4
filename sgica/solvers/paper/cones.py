"""The cones of the paper's Definition 3, at the slopes ±e^{εℤ}.

With ε = 0 a cone is a line, and holds the points of equal slope, as in Procedure 1.
"""

from typing import NamedTuple

import numpy as np

from sgica.arrays import Indices, Mask, Vector

# Ratios that are equal on paper differ by round-off, more so where an entry is small.
RELATIVE_TIE = 1e-7


class Cones(NamedTuple):
    """The cones that hold a point, in order of slope."""

    slopes: Vector
    counts: Indices


def count_cones(ratios: Vector, epsilon: float) -> Cones:
    """Count |L_{φ,ε}| for every φ at which it is not zero, for line 3 of Procedure 2."""
    if epsilon < RELATIVE_TIE:
        ordered = np.sort(ratios)
        ties = RELATIVE_TIE * np.abs(ordered)
        (starts,) = (_gaps(ordered) > ties).nonzero()
        ends = ordered.searchsorted(ordered + ties, "right")[starts]
        return Cones(ordered[starts], ends - starts)

    # Cones overlap by half: a ratio between e^{εm} and e^{ε(m+1)} is in cones m and m + 1.
    below = _grid_position(ratios, epsilon)
    slopes = np.sort(np.sign(ratios) * np.exp(epsilon * np.array([below, below + 1])), axis=None)
    (starts,) = (_gaps(slopes) > 0).nonzero()
    return Cones(slopes[starts], slopes.searchsorted(slopes[starts], "right") - starts)


def in_cone(ratios: Vector, slope: float, epsilon: float, *, width: int) -> Mask:
    """Which ratios lie in [φ e^{−wε}, φ e^{wε}), for a slope φ from `count_cones`.

    Line 3 of Procedure 2 counts with the width w = 1, and line 4 takes L with w = 2.
    """
    if epsilon < RELATIVE_TIE:
        return (slope <= ratios) & (ratios <= slope + RELATIVE_TIE * abs(slope))
    offset = _grid_position(ratios, epsilon) - np.rint(np.log(abs(slope)) / epsilon)
    inside: Mask = (np.sign(ratios) == np.sign(slope)) & (-width <= offset) & (offset < width)
    return inside


def _gaps(ordered: Vector) -> Vector:
    """From each value down to the one before it."""
    return ordered - np.concatenate(([-np.inf], ordered[:-1]))


def _grid_position(ratios: Vector, epsilon: float) -> Vector:
    """For each ratio, the m for which its size lies in [e^{εm}, e^{ε(m+1)})."""
    return np.floor(np.log(np.abs(ratios)) / epsilon)
