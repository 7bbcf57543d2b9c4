"""Whether the nonzeros of A can move without changing AAᵀ off the diagonal.

Locally they cannot if the Jacobian of those entries has full column rank. That test takes cubic
time, so a quick rule of our own first removes the columns that are plainly pinned in place.
"""

import math

import numpy as np

from sgica.arrays import Mask
from sgica.solvers.sparse import Nonzeros

# The quick rule follows walks of this many steps. A column that needs more is left to the full
# test.
WALK = 4
# The full test is made for up to this many nonzeros. More are only counted against the equations.
MAX_UNKNOWNS = 2000
# A is not unique if noise could hide a move of this size, in standard units.
LOOSE = 0.25


def is_unique(nonzeros: Nonzeros, sigma: float) -> bool:
    """Whether A, in standard units, is fixed by entries of AAᵀ that are known to within σ."""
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
    # Cholesky then succeeds only if every singular value of J exceeds σ / LOOSE.
    gram[np.diag_indices(rows.size)] -= (sigma / LOOSE) ** 2
    try:
        np.linalg.cholesky(gram)
    except np.linalg.LinAlgError:
        return False
    return True


def _pinned(A: Nonzeros) -> Mask:
    """The columns that are fixed by entries of AAᵀ which no other loose column reaches.

    A pinned column can be subtracted, which may pin others. So this repeats until nothing is
    gained.
    """
    r, k = A.shape
    supports = [A.rows[span] for span in A.spans()]
    # For each entry of AAᵀ, this counts the loose columns that reach it.
    reaching = np.zeros(r * r, dtype=np.min_scalar_type(k))
    for rows in supports:
        reaching[r * rows[:, None] + rows] += 1

    pinned = np.zeros(k, dtype=bool)
    gained = True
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
    """Whether the `known` products a(i) · a(k) fix a, up to its sign.

    Take them as the edges of a graph. They fix a if it is connected and has a cycle of odd length,
    as a triangle gives a(i)² = a(i)a(k) · a(i)a(l) / a(k)a(l). Only in such a graph can walks of
    one length lead from one row to every row.
    """
    np.fill_diagonal(known, False)
    reached = known[known.sum(axis=1).argmax()]
    for _ in range(WALK - 1):
        reached = known[reached].any(axis=0)
    return bool(reached.all())
