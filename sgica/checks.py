"""Checks on callers' arguments. Each returns a clean value or raises a ValueError."""

import math
from numbers import Integral, Real
from typing import Any

import numpy as np
from numpy.typing import ArrayLike

from sgica.arrays import Matrix, Pair, row_bands

# Relative to √(Σ_ii Σ_jj). Wide enough for a matrix that was computed in float32.
ASYMMETRY_TOLERANCE = 1e-6
NEGATIVE_TOLERANCE = 1e-5  # float32 leaves a zero eigenvalue no further below zero
LARGEST_SPARSE = 20_000  # rows and columns of a sparse matrix, which take 3.2 GB once it is dense


def whole_number(name: str, value: object, *, at_least: int) -> int:
    """Accept 1000 and 1e3 alike, since sample sizes are often written as floats."""
    is_whole = isinstance(value, Integral) or (
        isinstance(value, Real) and float(value).is_integer()
    )
    number: Any = value
    if isinstance(value, bool) or not is_whole or number < at_least:
        raise ValueError(f"{name} must be a whole number of at least {at_least}, not {value!r}")
    return int(number)


def finite_number(name: str, value: object, *, zero_allowed: bool = False) -> float:
    """Accept a positive number, and zero if it is allowed."""
    if isinstance(value, Real) and not isinstance(value, bool):
        number = float(value)
        if math.isfinite(number) and (number > 0 or (zero_allowed and number == 0)):
            return number
    bound = "of at least 0" if zero_allowed else "above 0"
    raise ValueError(f"{name} must be a finite number {bound}, not {value!r}")


def real_matrix(name: str, value: ArrayLike) -> Matrix:
    """Return `value` as a finite, dense 2-D float array, which may share its memory."""
    if hasattr(value, "toarray"):  # one of SciPy's sparse matrices
        value = _made_dense(name, value)
    try:
        if np.iscomplexobj(value):
            raise TypeError("it is complex")
        array = np.ma.asarray(value, dtype=np.float64)
    except (TypeError, ValueError) as error:
        raise ValueError(f"{name} must be a matrix of real numbers: {error}") from None
    if array.ndim != 2:
        raise ValueError(f"{name} must be a 2-D matrix, but its shape is {array.shape}")
    if np.ma.is_masked(array):
        i, j = np.argwhere(array.mask)[0]
        raise ValueError(f"{name} must have every entry, but entry ({i}, {j}) is masked")
    matrix = np.asarray(array)
    if not np.isfinite(matrix).all():
        i, j = np.argwhere(~np.isfinite(matrix))[0]
        raise ValueError(f"{name} must be finite, but entry ({i}, {j}) is {matrix[i, j]}")
    return matrix


def _made_dense(name: str, sparse: Any) -> Any:
    entries = math.prod(sparse.shape)
    size = f"{' × '.join(f'{side:,}' for side in sparse.shape)} takes {8 * entries / 1e9:,.1f} GB"
    reason = f"{name} is sparse, but the methods need it dense, and {size}"
    if entries > LARGEST_SPARSE**2:
        raise ValueError(f"{reason}. The limit is {LARGEST_SPARSE:,} × {LARGEST_SPARSE:,}")
    try:
        return sparse.toarray()
    except MemoryError:
        raise ValueError(f"{reason}, which is more memory than there is") from None


def symmetric_matrix(name: str, value: ArrayLike, *, copy: bool = True) -> Matrix:
    """Return a symmetric copy of `value`, with asymmetry at round-off level averaged away.

    Without `copy`, the result may share its memory with `value`.
    """
    matrix = real_matrix(name, value)
    if matrix.shape[0] != matrix.shape[1] or matrix.size == 0:
        raise ValueError(f"{name} must be square and not empty, but its shape is {matrix.shape}")
    bands = row_bands(len(matrix))
    if all(np.array_equal(matrix[b, : b.stop], matrix[: b.stop, b].T) for b in bands):
        by_rows = matrix.T if matrix.flags.f_contiguous else matrix
        return by_rows.copy() if copy else np.ascontiguousarray(by_rows)
    spread, averaged = np.sqrt(np.abs(matrix.diagonal())), np.empty(matrix.shape)
    for band in bands:
        rows, mirrored = matrix[band], matrix[:, band].T
        scale = np.maximum(np.outer(spread[band], spread), np.abs(rows))
        asymmetric = np.abs(rows - mirrored) > ASYMMETRY_TOLERANCE * scale
        if asymmetric.any():
            i, j = np.argwhere(asymmetric)[0] + (band.start, 0)
            raise ValueError(
                f"{name} must be symmetric, but entry ({i}, {j}) is {matrix[i, j]:.8g} "
                f"and entry ({j}, {i}) is {matrix[j, i]:.8g}"
            )
        averaged[band] = (rows + mirrored) / 2
    return averaged


def covariance_matrix(value: ArrayLike) -> Matrix:
    """Return `value` as a symmetric, read-only matrix. It must have no negative variance."""
    matrix = symmetric_matrix("covariance", value, copy=False).view()
    matrix.flags.writeable = False
    i = int(matrix.diagonal().argmin())
    if matrix[i, i] < 0:
        raise ValueError(f"covariance has a negative variance: entry ({i}, {i}) is {matrix[i, i]}")
    return matrix


def not_semidefinite(matrix: Matrix, *, quick: bool = False) -> str | None:
    """A warning, if the symmetric matrix has an eigenvalue that is clearly negative.

    If `quick`, no eigenvalue is computed, and a slightly negative one may pass.
    """
    from scipy.linalg.lapack import dpotrf

    # Judged in standard units, where a variable of small variance counts like any other.
    spread = np.sqrt(np.maximum(matrix.max(axis=1), -matrix.min(axis=1)))
    spread[spread == 0] = 1
    lifted = matrix / spread
    lifted /= spread[:, None]
    largest = max(float(np.linalg.norm(lifted)), 1) if quick else 1  # no eigenvalue exceeds a norm
    np.fill_diagonal(lifted, lifted.diagonal() + NEGATIVE_TOLERANCE * largest)
    if dpotrf(lifted.T, clean=False, overwrite_a=True)[1] == 0:  # ten times as quick as eigenvalues
        return None
    if quick:
        return "the matrix is not positive semidefinite, so no complete data have this covariance."
    eigenvalues = np.linalg.eigvalsh(matrix / spread / spread[:, None])
    if eigenvalues[0] >= -NEGATIVE_TOLERANCE * eigenvalues[-1]:
        return None
    return (
        "the matrix is not positive semidefinite. Its smallest eigenvalue is "
        f"{np.linalg.eigvalsh(matrix)[0]:.3g}, so no complete data have this covariance."
    )


def off_diagonal_pair(value: Any, r: int) -> Pair:
    """Accept two different indices into an r × r matrix."""
    try:
        i1, i2 = (whole_number("index", index, at_least=0) for index in value)
    except (TypeError, ValueError):
        raise ValueError(f"a pair must be two indices from 0 to {r - 1}, not {value!r}") from None
    if i1 == i2 or max(i1, i2) >= r:
        raise ValueError(f"a pair must be two different indices from 0 to {r - 1}, not {value!r}")
    return i1, i2
