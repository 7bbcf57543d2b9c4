"""Which entries and columns of a factor stand for sources, and whether it is sparse beyond chance.

Its fit proves nothing, since every rotation has the same.
"""

import math

import numpy as np

from sgica.arrays import Mask, Matrix, Pair
from sgica.solvers.sparse import MIN_IDENTIFIABLE

MAX_SHARE_OF_FREEDOM = 0.75  # noise hides some small entries, so chance alone gets below 1
TWINS_SHARE = 0.85  # of the rows that either column reaches
LEAST_KURTOSIS = 0.4  # excess; Gaussian loadings were never found below 0.5
FIRST_CUT = 0.06  # of the root mean square entry: the search does not resolve smaller ones
FAINT = 0.01  # of what the median column adds off the diagonal
ALIKE = 0.6  # cosine of two columns that are worth a closer look
PARALLEL = 0.005  # a weak direction among columns, as a share of the strongest


def looks_solved(support: Mask) -> bool:
    return has_spare_zeros(support) and not twins(support)


def has_spare_zeros(support: Mask) -> bool:
    """Whether it has clearly more zeros than turning can give to any factor at all.

    A rotation of k columns has k(k − 1)/2 angles, and each can be spent on one zero.
    """
    support = support[:, support.sum(axis=0) >= MIN_IDENTIFIABLE]
    r, k = support.shape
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
    """Whether the correlations have heavy tails. They turn Gaussian as pairs share more sources."""
    squares = C[np.triu_indices(len(C), 1)] ** 2
    return bool(squares.size * (squares**2).sum() > (3 + LEAST_KURTOSIS) * squares.sum() ** 2)


def visible_part(Z: Matrix, sigma: float) -> Matrix:
    cut = max(FIRST_CUT * math.sqrt((Z**2).sum() / max(Z.size, 1)), 2 * sigma)
    return np.where(np.abs(Z) > cut, Z, 0)


def without_stubs(A: Matrix) -> Matrix:
    return A[:, np.count_nonzero(A, axis=0) >= MIN_IDENTIFIABLE]


def without_spares(A: Matrix) -> Matrix:
    """A spare column may live on as one large entry, which only stands in for a part of D."""
    A = without_stubs(_thinned(_merged(A)))
    if A.size == 0:
        return A
    off_diagonal = np.sqrt(((A**2).sum(axis=0) ** 2 - (A**4).sum(axis=0)).clip(min=0))
    return A[:, off_diagonal >= FAINT * np.median(off_diagonal)]


def _merged(A: Matrix) -> Matrix:
    """Two spare columns may share a source, and differ in one row, which D makes up for."""
    A = A.copy()
    units = A / np.linalg.norm(A, axis=0).clip(min=1e-30)
    for j, k in np.argwhere(np.triu(np.abs(units.T @ units), 1) > ALIKE):
        pair = A[:, [j, k]]
        across = pair @ np.linalg.eigh(pair.T @ pair)[1][:, 0]
        others = np.delete(pair, np.abs(across).argmax(), axis=0)
        strengths, directions = np.linalg.eigh(others.T @ others)
        shared = np.count_nonzero(others.all(axis=1))
        if shared >= MIN_IDENTIFIABLE and strengths[0] < PARALLEL * strengths[1]:
            A[:, j], A[:, k] = pair @ directions[:, 1], 0
    return A


def _thinned(A: Matrix) -> Matrix:
    """Three columns on the same rows may hold only two sources. Keep the directions they span."""
    A, pairs = A.copy(), twins(A != 0)
    for j in {j for pair in pairs for j in pair}:
        group = sorted({k for pair in pairs if j in pair for k in pair})
        strengths, directions = np.linalg.eigh(A[:, group].T @ A[:, group])
        strong = strengths > PARALLEL * strengths[-1]
        if np.count_nonzero(A[:, group].any(axis=0)) > max(strong.sum(), 2):
            A[:, group] = A[:, group] @ (directions * strong)
    return A
