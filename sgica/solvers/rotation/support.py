"""Which entries and columns of a factor stand for sources, and whether it is sparse beyond chance.

A good fit proves nothing, since every rotation fits equally well. Only the support can tell: the
places of the nonzeros. These rules are our own, and their constants were fitted to trials.
"""

import math

import numpy as np

from sgica.arrays import Mask, Matrix, Pair
from sgica.solvers.sparse import MIN_IDENTIFIABLE

# A sparse factor has at most this share of the nonzeros that any factor can be turned down to.
# It is under 1 because noise hides some small entries.
MAX_SHARE_OF_FREEDOM = 0.75
# Two columns are twins if both reach this share of the rows that either reaches.
TWINS_SHARE = 0.85
# In trials, no A with Gaussian nonzeros was found if the correlations' excess kurtosis was
# under 0.5.
LEAST_KURTOSIS = 0.4
# Turning does not resolve entries under this share of the root mean square entry.
FIRST_CUT = 0.06
# A column is spare if, off the diagonal, it adds under this share of what the median column adds.
FAINT = 0.01
# Two columns with a larger cosine are checked for being one source.
ALIKE = 0.6
# Columns count as dependent if an eigenvalue of their AᵀA is under this share of the largest.
PARALLEL = 0.005


def looks_solved(support: Mask) -> bool:
    return has_spare_zeros(support) and not twins(support)


def has_spare_zeros(support: Mask) -> bool:
    """Whether it has clearly more zeros than turning can give to any factor at all.

    A rotation of k columns has k(k − 1)/2 angles, and each can be spent on one zero.
    """
    support = support[:, support.sum(axis=0) >= MIN_IDENTIFIABLE]
    r, k = support.shape
    # The nonzeros of any factor can be brought down to its degrees of freedom, which are never more
    # than the correlations that it has to fit.
    freedom = min(r * k - k * (k - 1) // 2 if k < r else r * r, r * (r - 1) // 2)
    return k <= 1 or bool(support.sum() <= MAX_SHARE_OF_FREEDOM * freedom)


def twins(support: Mask) -> list[Pair]:
    """The pairs of columns that reach nearly the same rows, as two mixtures of two sources do."""
    sizes = support.sum(axis=0)
    shared = support.T.astype(float) @ support
    either = sizes[:, None] + sizes - shared
    alike = (shared >= MIN_IDENTIFIABLE) & (shared >= TWINS_SHARE * either - 1)
    return [(int(j), int(k)) for j, k in np.argwhere(np.triu(alike, 1))]


def is_promising(C: Matrix) -> bool:
    """Whether the correlations have heavier tails than a Gaussian, whose kurtosis is 3.

    Each is a sum over the sources that two variables share. The more they share, the more Gaussian
    it is, and the less likely that A is sparse enough to find.
    """
    squares = C[np.triu_indices(len(C), 1)] ** 2
    return bool(squares.size * (squares**2).sum() > (3 + LEAST_KURTOSIS) * squares.sum() ** 2)


def visible_part(Z: Matrix, sigma: float) -> Matrix:
    """Z without the entries that are too small to tell from zero."""
    cut = max(FIRST_CUT * math.sqrt((Z**2).sum() / max(Z.size, 1)), 2 * sigma)
    return np.where(np.abs(Z) > cut, Z, 0)


def without_short_columns(A: Matrix) -> Matrix:
    return A[:, np.count_nonzero(A, axis=0) >= MIN_IDENTIFIABLE]


def without_spares(A: Matrix) -> Matrix:
    """A with one column for each source, and none besides.

    A spare column may survive as one large entry. That adds nothing off the diagonal, and only
    stands in for a part of D.
    """
    A = without_short_columns(_drop_dependent_twins(_merge_split_columns(A)))
    if A.size == 0:
        return A
    # For each column a, this is the norm of aaᵀ without its diagonal.
    off_diagonal = np.sqrt(((A**2).sum(axis=0) ** 2 - (A**4).sum(axis=0)).clip(min=0))
    return A[:, off_diagonal >= FAINT * np.median(off_diagonal)]


def _merge_split_columns(A: Matrix) -> Matrix:
    """Merge two columns that are parallel in all rows but one: they are one source.

    The odd row changes only the diagonal, where D makes up for it.
    """
    A = A.copy()
    units = A / np.linalg.norm(A, axis=0).clip(min=1e-30)
    for j, k in np.argwhere(np.triu(np.abs(units.T @ units), 1) > ALIKE):
        pair = A[:, [j, k]]
        # This is how far each row lies from the line that fits the two columns best.
        across = pair @ np.linalg.eigh(pair.T @ pair)[1][:, 0]
        others = np.delete(pair, np.abs(across).argmax(), axis=0)
        strengths, directions = np.linalg.eigh(others.T @ others)
        shared = np.count_nonzero(others.all(axis=1))
        if shared >= MIN_IDENTIFIABLE and strengths[0] < PARALLEL * strengths[1]:
            A[:, j], A[:, k] = pair @ directions[:, 1], 0
    return A


def _drop_dependent_twins(A: Matrix) -> Matrix:
    """Keep only the directions that each group of twins spans: three may hold just two sources."""
    A = A.copy()
    pairs = twins(A != 0)
    for j in {j for pair in pairs for j in pair}:
        group = sorted({k for pair in pairs if j in pair for k in pair})
        strengths, directions = np.linalg.eigh(A[:, group].T @ A[:, group])
        strong = strengths > PARALLEL * strengths[-1]
        if np.count_nonzero(A[:, group].any(axis=0)) > max(strong.sum(), 2):
            A[:, group] = A[:, group] @ (directions * strong)
    return A
