"""A covariance or correlation matrix: completed from a triangle, and checked."""

from collections.abc import Sequence

import numpy as np

from sgica import checks
from sgica.arrays import Matrix
from sgica.checks import ASYMMETRY_TOLERANCE
from sgica.io import limits
from sgica.io.cells.table import MAX_VALUE
from sgica.io.columns import choose_columns, distinct_names, name_list
from sgica.io.dataset import Dataset, Kind
from sgica.io.errors import ReadError, quoted
from sgica.io.layouts.found import Found
from sgica.io.options import ReadOptions
from sgica.io.weights import NO_WEIGHTS
from sgica.wording import number

LAST_DIGIT = 1.5e-3  # a correlation printed to three decimals may round up once and down once
ROUND_OFF = 1e-5  # float32 leaves a unit diagonal no further off
ZERO = 1e-12  # what is left of a diagonal from which the identity was subtracted
IF_SAMPLES = "If the rows are samples, set kind to samples."


def read_matrix(found: Found, options: ReadOptions, notes: list[str]) -> Dataset:
    if (options.weights or NO_WEIGHTS).lower() != NO_WEIGHTS:
        raise ReadError(f"Weights belong to samples, and this is a matrix. {IF_SAMPLES}", "weights")
    available = distinct_names(found.names, len(found.values), notes)
    chosen = choose_columns(options.columns, available)
    limits.check_variables(len(chosen))
    if len(chosen) < 2:
        raise ReadError("A matrix needs at least 2 variables.", options.columns and "columns")
    labels = [available[j] for j in chosen]

    matrix = _from_triangle(found.values, notes)[np.ix_(chosen, chosen)]
    _fill_diagonal(matrix, notes)
    _check_entries(matrix, labels)
    matrix = _symmetric(matrix, labels, notes)
    if constant := [labels[i] for i in np.flatnonzero(matrix.diagonal() == 0)]:
        notes.append(f"Constant, with a variance of 0: {name_list(constant)}.")
    note_negative_eigenvalue(matrix, notes)

    has_unit_diagonal = np.allclose(matrix.diagonal(), 1, rtol=0, atol=ROUND_OFF)
    if options.kind == "correlation" and not has_unit_diagonal:
        raise ReadError("The diagonal is not all 1. Set kind to covariance.", "kind")
    kind: Kind = options.kind or ("correlation" if has_unit_diagonal else "covariance")
    n = options.n or found.n
    description = (
        f"A {kind} matrix of {len(labels):,} variables, "
        f"{'with' if found.names else 'without'} labels, "
        f"from {f'{n:,}' if n else 'an unknown number of'} samples."
    )
    return Dataset(matrix, n, tuple(labels), kind, description, tuple(notes), tuple(available))


def note_negative_eigenvalue(matrix: Matrix, notes: list[str]) -> None:
    if warning := checks.not_semidefinite(matrix):
        notes.append(f"Warning: {warning}")


def _from_triangle(matrix: Matrix, notes: list[str]) -> Matrix:
    r = len(matrix)
    upper = ~np.tri(r, dtype=bool)
    # Between spaces, the rows of an upper triangle slide to the left edge.
    if np.array_equal(np.isnan(matrix), upper.T[:, ::-1]):
        matrix = np.array([np.roll(row, i) for i, row in enumerate(matrix)])

    for side, other in (("lower", upper), ("upper", upper.T)):
        is_blank = np.isnan(matrix[other]).all()
        # Zeros stand for blanks too, as `numpy.tril` writes them. One zero may be a mistake.
        is_zero = r > 2 and not matrix[other].any() and np.count_nonzero(matrix[other.T]) > 1
        if is_blank or is_zero:
            notes.append(f"Only the {side} triangle is given. It was mirrored.")
            matrix = np.where(other, matrix.T, matrix)
            break
    return matrix


def _fill_diagonal(matrix: Matrix, notes: list[str]) -> None:
    """Plots and networks set a correlation matrix's diagonal to 0, and journals leave it out."""
    diagonal, sizes = matrix.diagonal(), np.abs(np.nan_to_num(matrix))
    is_blank = np.isnan(diagonal)
    is_zero = not is_blank.all() and sizes.any() and sizes.diagonal().max() <= ZERO * sizes.max()
    if not (is_zero or (is_blank.any() and (diagonal[~is_blank] == 1).all())):
        return
    state = "all 0" if is_zero else "empty"
    if sizes.max() <= 1:
        notes.append(f"The diagonal is {state}. It was taken as 1, as in a correlation matrix.")
        np.fill_diagonal(matrix, 1)
    elif is_zero or is_blank.all():
        raise ReadError(
            f"The diagonal is {state}, and with an entry of size {sizes.max():.8g} these are not "
            f"correlations. Write the variances on the diagonal. {IF_SAMPLES}",
            "kind",
        )


def _check_entries(matrix: Matrix, labels: Sequence[str]) -> None:
    if (np.abs(matrix) > MAX_VALUE).any():
        i, j = np.argwhere(np.abs(matrix) > MAX_VALUE)[0]
        raise ReadError(f"Entry {_entry(labels, i, j)} is {matrix[i, j]:g}, which is too large.")
    if np.isnan(matrix).any():
        i, j = np.argwhere(np.isnan(matrix))[0]
        raise ReadError(
            f"The matrix has no entry for {_entry(labels, i, j)}. Fill it in, or set columns to "
            f"leave that variable out. {IF_SAMPLES}",
            "kind",
        )
    i = int(matrix.diagonal().argmin())
    if matrix[i, i] < 0:
        raise ReadError(
            f"The table is square, but as a covariance matrix it gives {quoted(labels[i])} a "
            f"negative variance, {matrix[i, i]:.8g}. {IF_SAMPLES}",
            "kind",
        )


def _symmetric(matrix: Matrix, labels: Sequence[str], notes: list[str]) -> Matrix:
    spread = np.sqrt(matrix.diagonal())
    scale = np.maximum(np.outer(spread, spread), np.maximum(np.abs(matrix), np.abs(matrix.T)))
    gaps = np.abs(matrix - matrix.T) / np.where(scale > 0, scale, 1)
    i, j = divmod(int(gaps.argmax()), len(gaps))
    if gaps[i, j] > LAST_DIGIT:
        raise ReadError(
            f"The matrix is not symmetric: entry {_entry(labels, i, j)} is {matrix[i, j]:.12g} "
            f"but entry {_entry(labels, j, i)} is {matrix[j, i]:.12g}. {IF_SAMPLES}",
            "kind",
        )
    if gaps[i, j] > ASYMMETRY_TOLERANCE:
        notes.append(
            f"The two triangles differ slightly, by {number(abs(matrix[i, j] - matrix[j, i]))} "
            f"at {_entry(labels, i, j)}. The lower one was used."
        )
    # An average would add a digit, and hide from the solver how coarse the rounding is.
    return np.where(np.tri(len(matrix), dtype=bool), matrix, matrix.T)


def _entry(labels: Sequence[str], i: int, j: int) -> str:
    return f"({quoted(labels[i])}, {quoted(labels[j])})"
