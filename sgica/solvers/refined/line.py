"""The vote that replaces the paper's cones: which line through the origin do the points favour?"""

from typing import NamedTuple

import numpy as np

from sgica.arrays import Indices, Mask, Vector

VOTE_DECIMALS = 6  # lines with the same voters must tie, whatever the round-off


class Ballot(NamedTuple):
    """Each point proposes the line through itself. A point agrees with lines within its band."""

    angles: Vector  # of each point's line
    lowest: Vector  # the range of angles with which each point agrees
    highest: Vector
    weights: Vector

    @classmethod
    def of(cls, x: Vector, y: Vector, band: float) -> "Ballot":
        """Every |x| must exceed the band, so that no range of angles passes the vertical."""
        angles = np.arctan(y / x)
        sine = band / np.hypot(x, y)
        reach = np.arcsin(sine)
        # A far point agrees with few lines, so its agreement is less likely to be chance.
        return cls(angles, angles - reach, angles + reach, -np.log(sine))

    def votes(self) -> Vector:
        """For each proposed line, the weight of the points that agree with it."""
        return self._total(self.weights).round(VOTE_DECIMALS)

    def counts(self) -> Indices:
        """For each proposed line, the number of points that agree with it."""
        return self._total(np.ones(self.angles.size)).astype(np.intp)

    def agreeing(self, line: int) -> Mask:
        agree: Mask = (self.lowest <= self.angles[line]) & (self.angles[line] <= self.highest)
        return agree

    def _total(self, weights: Vector) -> Vector:
        """Sweep the angles: a weight enters at its range's start, and leaves at its end."""
        size = weights.size
        order = np.concatenate([self.lowest, self.angles, self.highest]).argsort(kind="stable")
        running = np.empty(3 * size)
        running[order] = np.concatenate([weights, np.zeros(size), -weights])[order].cumsum()
        return running[size : 2 * size]
