"""The condition under which the half test is proved right: see docs/half-test.md."""

import numpy as np

from sgica.arrays import Indices, Mask, Matrix, Vector
from sgica.theory.overlap import Overlaps


def rows_needed(m: Indices, noisy: Mask) -> Indices:
    """The fewest nonzeros that the proof asks of each column. `noisy`: D is not 0 on its rows.

    >>> rows_needed(np.array([0, 0, 1, 2, 3]), np.array([False, True, True, True, False])).tolist()
    [2, 5, 5, 13, 17]
    """
    return np.select([m >= 2, (m == 1) | noisy], [4 * m + 5, 5], default=2)


def long_enough(A: Matrix, terms: Overlaps, noise_variance: Vector) -> Mask:
    """Which columns meet the condition. The proof applies if all do."""
    noisy = np.any(A[noise_variance > 0] != 0, axis=0)
    return np.greater_equal(terms.size, rows_needed(terms.m, noisy))
