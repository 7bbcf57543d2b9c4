"""No variable is explained beyond its variance.

The fits read only the correlations, and the best fit to those may give a variable more variance
than it has. Factor analysts call that a Heywood case, and hold the variable at the bound.
"""

from dataclasses import replace

import numpy as np

from sgica.arrays import Mask, Matrix, Vector
from sgica.solvers.scale import IMPOSSIBLE_CORRELATION, Scale, has_correlation_beyond
from sgica.solvers.sparse import Nonzeros

AT_BOUND = 1e-9  # a share this near to 1 is all of the variance, but for round-off
INSIDE = 1 - 1e-12  # so that round-off leaves no negative noise variance
TINY = 1e-300
SWEEPS = 8
BISECTIONS = 45  # they bring a row within AT_BOUND of its variance


def held_to_variances(A: Nonzeros, covariance: Matrix, scale: Scale) -> Nonzeros:
    """A, in standard units, within its bounds. It is the same object if it was within them."""
    variances = covariance.diagonal() / scale.units**2
    # A diagonal that is plainly no variance bounds nothing.
    if not _too_long(A, variances).any() or has_correlation_beyond(
        covariance, IMPOSSIBLE_CORRELATION
    ):
        return A
    return _within(_longest_first(A, variances + scale.c), variances)


def possible_mixing(mixing: Matrix, covariance: Matrix) -> Matrix:
    """Â within its bounds, for showing the paper's method, whose own result knows of none."""
    spread = np.sqrt(covariance.diagonal())
    A = Nonzeros.of(mixing, np.where(spread > 0, spread, 1.0))
    bounded = _within(A, (spread > 0).astype(float))
    return mixing if bounded is A else bounded.dense() * spread[:, None]


def _too_long(A: Nonzeros, variances: Vector) -> Mask:
    return A.row_sums(A.values**2) > (1 + AT_BOUND) * variances


def _longest_first(A: Nonzeros, variances: Vector) -> Nonzeros:
    """Where a row is too long beyond noise, some column is wrong, and the others should stay.

    A short column fits anything. So columns keep their values, from the longest down, while they
    fit within the variances, and only the rest give way.
    """
    squares, spans = A.values**2, A.spans()
    lengths = A.column_sums(squares) ** 2 / A.column_sums(squares**2).clip(min=TINY)  # in rows
    unclaimed, blamed = variances.copy(), np.zeros(squares.size, dtype=bool)
    for j in np.argsort(-lengths, kind="stable").tolist():
        rows, claim = A.rows[spans[j]], squares[spans[j]]
        if (claim <= unclaimed[rows]).all():
            unclaimed[rows] -= claim
        else:
            blamed[spans[j]] = True
    values = A.values.copy()
    values[blamed] = _within(A.only(blamed), unclaimed).values
    return replace(A, values=values)


def _within(A: Nonzeros, variances: Vector) -> Nonzeros:
    """Rows that are too long shrink, and the rest of their columns grow to keep the products."""
    if not _too_long(A, variances).any():
        return A
    a = b = A.values
    firmness = A.column_sums(a * a)[A.columns] - a * a
    for _ in range(SWEEPS):
        # The least-squares b(i) for b(i)·b(k) ≈ a(i)·a(k). All move at once, so each goes halfway.
        wanted, present = (A.column_sums(terms)[A.columns] - terms for terms in (a * b, b * b))
        best = a * np.divide(wanted, present, out=np.ones(a.size), where=present > 0)
        b = _shrunk(replace(A, values=(b + best) / 2), firmness, variances)
    return replace(A, values=b)


def _shrunk(A: Nonzeros, firmness: Vector, variances: Vector) -> Vector:
    """An entry gives way less, the more the rest of its column holds it in place."""
    over = _too_long(A, variances)[A.rows]
    long, firmness = A.only(over), np.maximum(firmness[over], AT_BOUND)
    # Bisect for the pressure on each row, as a power of ten.
    low, high = np.full(variances.size, -20.0), np.full(variances.size, 20.0)

    def pressed(exponents: Vector) -> Vector:
        return long.values * firmness / (firmness + 10 ** exponents[long.rows])

    for _ in range(BISECTIONS):
        middle = (low + high) / 2
        fits = long.row_sums(pressed(middle) ** 2) <= INSIDE * variances
        low, high = np.where(fits, low, middle), np.where(fits, middle, high)
    values = A.values.copy()
    values[over] = pressed(high)
    return values
