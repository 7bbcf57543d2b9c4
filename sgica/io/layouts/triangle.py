"""A triangle of correlations without its diagonal. It is one row short of its variables.

.82
.77  .73
"""

import re
from collections.abc import Sequence

import numpy as np

from sgica.arrays import Matrix
from sgica.io.cells.table import Table
from sgica.io.errors import ReadError
from sgica.io.layouts.found import Found
from sgica.io.options import ReadOptions

ROUNDING = 0.1  # no rounding takes an eigenvalue of correlations further below 0
SMALL = 0.1  # entries that are all below this are covariances in small units


def find(table: Table, options: ReadOptions, notes: list[str]) -> Found | None:
    first = int(table.has_labels)
    values = table.values[:, first:]
    if len(values) > values.shape[1] + 1 or table.is_text[:, first:].any():
        return None
    lower, is_upper = _as_lower(values)
    if lower is None or np.nanmax(np.abs(lower)) > 1 or _has_plain_diagonal(lower):
        return None

    k, labels = len(lower), table.row_labels()
    header = [name for name in (table.header or [])[first:] if name]
    if all(re.fullmatch(r"[\W\d]+", name) for name in header) and not _overlap(labels, header):
        header = []
    names = _joined(labels or [], header)
    if names is None or len(names) not in (0, k, k + 1):
        return None
    if len(names) != k + 1 and len(values) == k:
        if (labels and header) or not _lacks_diagonal(lower, bool(names), options):
            return None
        names = names and ([*names, ""] if is_upper == bool(labels) else ["", *names])
    notes.append(f"The triangle has no diagonal, so it holds {k + 1:,} variables.")
    return Found(below_diagonal(lower), names if len(names) == k + 1 else None)


def below_diagonal(lower: Matrix) -> Matrix:
    return np.pad(lower, ((1, 0), (0, 1)), constant_values=np.nan)


def _as_lower(values: Matrix) -> tuple[Matrix | None, bool]:
    """Rows that grow or shrink by one, as a lower triangle, and whether they shrink."""
    given = ~np.isnan(values)
    counts = given.sum(axis=1)
    counts = counts[counts > 0]
    k = len(counts)
    is_lower, is_upper = (
        np.array_equal(lengths, np.arange(1, k + 1)) for lengths in (counts, counts[::-1])
    )
    if k < 2 or not (is_lower or is_upper) or np.isinf(values).any():
        return None, False
    square, inside = np.full((k, k), np.nan), np.tri(k, dtype=bool)
    square[inside.T if is_upper else inside] = values[given]
    return square.T if is_upper else square, is_upper


def _has_plain_diagonal(lower: Matrix) -> bool:
    return bool((lower.diagonal().round(5) == 1).all() or not lower.diagonal().any())


def _overlap(labels: Sequence[str] | None, header: Sequence[str]) -> bool:
    return bool({*(labels or ())} & {*header})


def _joined(labels: list[str], header: list[str]) -> list[str] | None:
    """The names of both sides in their one order. Each side may lack the first or the last."""
    if not (labels and header):
        return labels or header
    for early, late in ((labels, header), (header, labels)):
        for names in (early, [early[0], *late]):
            if names[: len(early)] == early and names[-len(late) :] == late:
                return names
        if early[: len(late)] == late:
            return early
    return None


def _lacks_diagonal(lower: Matrix, is_named: bool, options: ReadOptions) -> bool:
    """Without names to count, the values must tell."""
    if options.kind == "covariance":
        return False
    if options.kind == "correlation" or not _could_be_covariance(lower):
        return True
    with_ones = below_diagonal(lower)
    np.fill_diagonal(with_ones, 1)
    if is_named or np.nanmax(np.abs(lower)) < SMALL or not _could_be_covariance(with_ones):
        return False
    raise ReadError(
        f"The triangle may be {len(lower):,} variables' covariances with their diagonal, or "
        f"{len(lower) + 1:,} variables' correlations without a diagonal. Set kind to covariance "
        "or to correlation.",
        "kind",
    )


def _could_be_covariance(lower: Matrix) -> bool:
    matrix = np.where(np.isnan(lower), lower.T, lower)
    variances = matrix.diagonal()
    if (variances < 0).any() or matrix[variances == 0].any():
        return False
    spread = np.sqrt(np.where(variances > 0, variances, 1))
    with np.errstate(over="ignore"):
        standard = np.clip(matrix / spread / spread[:, None], -2, 2)
    return bool(np.linalg.eigvalsh(standard)[0] > -ROUNDING)
