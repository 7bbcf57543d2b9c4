"""Whether the nonzeros of A can move without changing AAᵀ off the diagonal."""

import math

import numpy as np

from sgica.arrays import Mask, Matrix

WALK = 4  # steps: a column that needs more is left to the next round, or to the exact test
MAX_UNKNOWNS = 2000  # the exact test takes their cube; beyond this, they are only counted
LOOSE = 0.25  # in standard units: a move this large that noise can hide is no small error


def is_unique(A: Matrix, sigma: float) -> bool:
    """For A in standard units, and entries of AAᵀ that are known to within σ."""
    while A.size and (pinned := _pinned(A != 0)).any():
        A = A[:, ~pinned]
    rows, columns = np.nonzero(A)
    if rows.size > MAX_UNKNOWNS:
        # Each zero stops one of the ways to turn the columns.
        r, k = np.count_nonzero(A.any(axis=1)), A.shape[1]
        return bool(rows.size <= min(math.comb(r, 2), r * k - math.comb(k, 2)))

    # JᵀJ, where J is the derivative of the entries off the diagonal by the nonzeros.
    crossed = A[rows][:, columns]
    crossed = crossed * crossed.T
    gram = np.where(rows[:, None] == rows, (A.T @ A)[columns][:, columns] - crossed, crossed)
    gram[np.diag_indices(rows.size)] -= (sigma / LOOSE) ** 2
    try:
        np.linalg.cholesky(gram)
    except np.linalg.LinAlgError:
        return False
    return True


def _pinned(support: Mask) -> Mask:
    """The columns that their own entries of AAᵀ, which no other column reaches, hold in place.

    Products a(i)·a(k) fix a if they link all its rows, with a cycle of odd length. Only then can
    walks of one and the same length lead from one row to every row.
    """
    S = support.astype(np.float32)
    own = (S @ S.T == 1).astype(np.float32)
    np.fill_diagonal(own, 0)
    reached = own[:, (own @ S * S).argmax(axis=0)] * S
    for _ in range(WALK - 1):
        reached = own @ reached * S
    pinned: Mask = ((reached > 0) == support).all(axis=0)
    return pinned
