"""Keeping Â from explaining more than a variable's variance.

The fits read only the correlations, and the best fit to those may give a variable more variance
than it has. Factor analysts call that a Heywood case, and hold the variable at the bound. A row of
A is then "too long". How its entries give way is our own rule.
"""

from dataclasses import replace

import numpy as np

from sgica.arrays import Mask, Matrix, Vector
from sgica.solvers.scale import IMPOSSIBLE_CORRELATION, Scale, has_correlation_beyond
from sgica.solvers.sparse import Nonzeros

# A row within this share of its variance is at the bound, but for round-off.
AT_BOUND = 1e-9
# Rows are shrunk to just inside the bound, so that round-off leaves no negative noise variance.
INSIDE = 1 - 1e-12
TINY = 1e-300
SWEEPS = 8
# This many bisections bring a row within AT_BOUND of its variance.
BISECTIONS = 45


def held_to_variances(A: Nonzeros, covariance: Matrix, scale: Scale) -> Nonzeros:
    """A, in standard units, with no row too long. If none was, A itself is returned."""
    variances = covariance.diagonal() / scale.units**2
    if not _too_long(A, variances).any():
        return A
    if has_correlation_beyond(covariance, IMPOSSIBLE_CORRELATION):
        # This diagonal cannot hold variances, so it bounds nothing.
        return A
    return _within(_longest_first(A, variances + scale.c), variances)


def possible_mixing(mixing: Matrix, covariance: Matrix) -> Matrix:
    """Â with no row too long. It is for showing the paper's method, which ignores the bound."""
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
    # This is a column's effective number of rows: m, if it has m entries of the same size.
    lengths = A.column_sums(squares) ** 2 / A.column_sums(squares**2).clip(min=TINY)
    unclaimed = variances.copy()
    blamed = np.zeros(squares.size, dtype=bool)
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
    # `a` holds the old values and `b` the new. An entry is the firmer, the larger the rest of its
    # column is, since moving it then changes more of AAᵀ.
    a = b = A.values
    firmness = _rest_of_column(A, a * a)
    for _ in range(SWEEPS):
        # The least-squares b(i) for b(i)·b(k) ≈ a(i)·a(k). All move at once, so each goes halfway.
        wanted = _rest_of_column(A, a * b)
        present = _rest_of_column(A, b * b)
        best = a * np.divide(wanted, present, out=np.ones(a.size), where=present > 0)
        b = _shrunk(replace(A, values=(b + best) / 2), firmness, variances)
    return replace(A, values=b)


def _rest_of_column(A: Nonzeros, terms: Vector) -> Vector:
    """For each nonzero, the sum of `terms` over the other nonzeros of its column."""
    return A.column_sums(terms)[A.columns] - terms


def _shrunk(A: Nonzeros, firmness: Vector, variances: Vector) -> Vector:
    """The nearest values with no row too long, where a change is weighed by its `firmness`.

    With a Lagrange multiplier λ for its row, each entry shrinks by firmness / (firmness + λ).
    """
    over = _too_long(A, variances)[A.rows]
    long, firmness = A.only(over), np.maximum(firmness[over], AT_BOUND)
    # Bisect for each row's λ, as a power of ten.
    low, high = np.full(variances.size, -20.0), np.full(variances.size, 20.0)

    def shrunk_by(exponents: Vector) -> Vector:
        return long.values * firmness / (firmness + 10 ** exponents[long.rows])

    for _ in range(BISECTIONS):
        middle = (low + high) / 2
        fits = long.row_sums(shrunk_by(middle) ** 2) <= INSIDE * variances
        low, high = np.where(fits, low, middle), np.where(fits, middle, high)
    values = A.values.copy()
    values[over] = shrunk_by(high)
    return values
