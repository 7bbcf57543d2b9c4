"""Whether the nonzeros of A can move without changing AAᵀ off the diagonal."""

import math

import numpy as np

from sgica.arrays import Mask
from sgica.solvers.sparse import Nonzeros

WALK = 4  # steps: a column that needs more is left to the next round, or to the exact test
MAX_UNKNOWNS = 2000  # the exact test takes their cube; beyond this, they are only counted
LOOSE = 0.25  # in standard units: a move this large that noise can hide is no small error


def is_unique(nonzeros: Nonzeros, sigma: float) -> bool:
    """For A in standard units, and entries of AAᵀ that are known to within σ."""
    loose = nonzeros.only(~_pinned(nonzeros)[nonzeros.columns])
    reached, rows = np.unique(loose.rows, return_inverse=True)
    kept, columns = np.unique(loose.columns, return_inverse=True)
    r, k = reached.size, kept.size
    if rows.size > MAX_UNKNOWNS:
        # Each zero stops one of the ways to turn the columns.
        return bool(rows.size <= min(math.comb(r, 2), r * k - math.comb(k, 2)))
    A = Nonzeros(rows, columns, loose.values, (r, k)).dense()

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


def _pinned(A: Nonzeros) -> Mask:
    """The columns that their own entries of AAᵀ, which no loose column reaches, hold in place."""
    r, k = A.shape
    supports = [A.rows[span] for span in A.spans()]
    reaching = np.zeros(r * r, dtype=np.min_scalar_type(k))  # the loose columns, at each entry
    for rows in supports:
        reaching[r * rows[:, None] + rows] += 1

    pinned, gained = np.zeros(k, dtype=bool), True
    while gained:
        gained = False
        for j in np.flatnonzero(~pinned).tolist():
            block = r * supports[j][:, None] + supports[j]
            counts = reaching[block]
            if not block.size or _fix_a_column(counts == 1):
                reaching[block] = counts - 1
                pinned[j] = gained = True
    return pinned


def _fix_a_column(known: Mask) -> bool:
    """Products a(i)·a(k) fix a if they link all its rows, with a cycle of odd length.

    Only then can walks of one and the same length lead from one row to every row.
    """
    np.fill_diagonal(known, False)
    reached = known[known.sum(axis=1).argmax()]
    for _ in range(WALK - 1):
        reached = known[reached].any(axis=0)
    return bool(reached.all())
