"""Whether a factor is sparse beyond chance. Its fit proves nothing: every rotation has the same."""

import numpy as np

from sgica.arrays import Mask, Matrix, Pair

MIN_ROWS = 3  # one nonzero looks like noise, and two show only their product
MAX_SHARE_OF_FREEDOM = 0.75  # noise hides some small entries, so chance alone gets below 1
TWINS_SHARE = 0.85  # of the rows that either column reaches
LEAST_KURTOSIS = 0.4  # excess; Gaussian loadings were never found below 0.5


def looks_solved(support: Mask) -> bool:
    return has_spare_zeros(support) and not twins(support)


def has_spare_zeros(support: Mask) -> bool:
    """Whether it has clearly more zeros than turning can give to any factor at all.

    A rotation of k columns has k(k − 1)/2 angles, and each can be spent on one zero.
    """
    support = support[:, support.sum(axis=0) >= MIN_ROWS]
    r, k = support.shape
    freedom = min(r * k - k * (k - 1) // 2 if k < r else r * r, r * (r - 1) // 2)
    return k <= 1 or bool(support.sum() <= MAX_SHARE_OF_FREEDOM * freedom)


def twins(support: Mask) -> list[Pair]:
    """The pairs of columns that reach nearly the same rows, as two mixtures of two sources do."""
    sizes = support.sum(axis=0)
    shared = support.T.astype(float) @ support
    either = sizes[:, None] + sizes - shared
    alike = (shared >= MIN_ROWS) & (shared >= TWINS_SHARE * either - 1)
    return [(int(j), int(k)) for j, k in np.argwhere(np.triu(alike, 1))]


def is_promising(C: Matrix) -> bool:
    """Whether the correlations have heavy tails. They turn Gaussian as pairs share more sources."""
    squares = C[np.triu_indices(len(C), 1)] ** 2
    return bool(squares.size * (squares**2).sum() > (3 + LEAST_KURTOSIS) * squares.sum() ** 2)
