"""How much of Σ is nonzero."""

import numpy as np

from sgica.arrays import Mask


def expected_density(s: int, theta: float) -> float:
    """The chance that an entry of Σ off the diagonal is nonzero: 1 − (1 − θ²)^s."""
    return 1 - (1 - theta**2) ** s


def density(nonzero: Mask) -> float:
    """The share of a square pattern's entries off the diagonal that are set."""
    r = len(nonzero)
    return (np.count_nonzero(nonzero) - np.count_nonzero(nonzero.diagonal())) / (r * (r - 1))
