"""How much the columns of A overlap, and how full that makes Σ.

Here are the paper's C_{j,i}, m_j and condition OC(h), and the weaker condition under which
docs/half-test.md proves the half test right.
"""

from dataclasses import dataclass

import numpy as np
from numpy.typing import ArrayLike

from sgica import checks
from sgica.arrays import Indices, Mask, Matrix, Vector

SMALL_ENTRY = 0.1  # the condition counts the nonzeros below this against their column


def overlap_set(A: ArrayLike, j: int, i: int) -> Indices:
    """C_{j,i}: the rows of column j, other than i, that share some other column with row i.

    These are the k at which Σ(i, k) is more than a_j(i)·a_j(k). The indices are sorted.

    >>> overlap_set([[1, 1], [1, 0], [1, 1], [0, 1]], j=0, i=3).tolist()
    [0, 2]
    """
    supports = checks.real_matrix("A", A) != 0
    r, s = supports.shape
    j, i = checks.whole_number("j", j, at_least=0), checks.whole_number("i", i, at_least=0)
    if j >= s or i >= r:
        raise ValueError(f"A is {r} × {s}, so j must be below {s} and i below {r}, not {j} and {i}")
    others = supports[i] & (np.arange(s) != j)
    return np.flatnonzero(supports[:, j] & supports[:, others].any(axis=1) & (np.arange(r) != i))


def shared_sources(supports: Mask) -> Indices:
    """For each pair of rows, the number of columns in which both are nonzero, (r, r)."""
    as_numbers = supports.astype(np.float32)  # so that BLAS does the counting
    return (as_numbers @ as_numbers.T).astype(np.intp)


@dataclass(frozen=True, eq=False)
class Overlaps:
    """The terms of OC(h), one for each column."""

    size: Indices  # |I_j|
    m: Indices  # m_j, the largest |C_{j,i}|
    worst_row: Indices  # an i that attains it
    small: Indices  # how many nonzeros are below 1/10

    @property
    def room(self) -> Indices:
        """What each column has left for h."""
        return self.size - 6 * self.m - 2 * self.small

    def holds(self, h: float) -> Mask:
        return np.less(h, self.room)


def overlaps(A: Matrix) -> Overlaps:
    supports = A != 0
    shared = shared_sources(supports)
    np.fill_diagonal(shared, 0)
    # A row of I_j is in C_{j,i} if it shares a column besides j with row i. For i inside I_j that
    # takes two shared columns, and for i outside it takes one.
    as_numbers = supports.astype(np.float32)
    inside, outside = ((shared >= least).astype(np.float32) @ as_numbers for least in (2, 1))
    sizes = np.where(supports, inside, outside).astype(np.intp)  # |C_{j,i}| at (i, j)
    small = (supports & (np.abs(A) < SMALL_ENTRY)).sum(axis=0)
    return Overlaps(supports.sum(axis=0), sizes.max(axis=0), sizes.argmax(axis=0), small)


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


def expected_density(s: int, theta: float) -> float:
    """The chance that an entry of Σ off the diagonal is nonzero: 1 − (1 − θ²)^s."""
    return 1 - (1 - theta**2) ** s


def density(nonzero: Mask) -> float:
    """The share of a square pattern's entries off the diagonal that are set."""
    r = len(nonzero)
    return (np.count_nonzero(nonzero) - np.count_nonzero(nonzero.diagonal())) / (r * (r - 1))
