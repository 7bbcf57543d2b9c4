"""Why the problem is hard: every rotation of A has the same covariance."""

import math
from typing import NamedTuple

import numpy as np

from sgica.arrays import Matrix, Vector


class Rotation(NamedTuple):
    mixing: Matrix  # AQ
    covariance: Matrix  # (AQ)(AQ)ᵀ + D
    change: float  # its largest difference from AAᵀ + D


def rotation(A: Matrix, degrees: float, noise_variance: Vector) -> Rotation:
    rotated = rotate(A, degrees)
    product = rotated @ rotated.T
    change = float(np.abs(product - A @ A.T).max())
    return Rotation(rotated, product + np.diag(noise_variance), change)


def rotate(A: Matrix, degrees: float) -> Matrix:
    """Return AQ for an orthogonal Q that turns pairs of columns, then pairs of pairs, and so on.

    At 0° Q is the identity. At 90° it only reorders the columns and flips signs.
    """
    cos, sin = (round(f(math.radians(degrees)), 15) for f in (math.cos, math.sin))
    columns = A.T.copy()
    index = np.arange(len(columns))
    for stride in (2**level for level in range((len(columns) - 1).bit_length())):
        left = index[(index & stride == 0) & (index + stride < len(columns))]
        x, y = columns[left], columns[left + stride]
        columns[left], columns[left + stride] = cos * x + sin * y, cos * y - sin * x
    return columns.T
