"""A table of samples: which of its columns are variables, and what is odd about them."""

import hashlib
from collections.abc import Sequence

import numpy as np

from sgica.arrays import Indices, Matrix, keep_columns, keep_rows
from sgica.io import limits, weights
from sgica.io.cells.index import could_be_names, is_id
from sgica.io.cells.table import Table
from sgica.io.columns import choose_columns, distinct_names
from sgica.io.covariance import sample_covariance
from sgica.io.dataset import Dataset
from sgica.io.errors import ReadError, quoted
from sgica.io.guards import codes, lookalikes, spelling
from sgica.io.options import ReadOptions
from sgica.model.artefacts import screen
from sgica.model.derived import describe, find_derived
from sgica.model.weights import not_counts
from sgica.wording import listing


def read_samples(table: Table, options: ReadOptions, notes: list[str]) -> Dataset:
    """The table's values are overwritten, since a copy of them may take a gigabyte."""
    if table.ragged:
        raise ReadError(
            f"The rows differ in length: {table.ragged}. Write NA for a missing value, "
            "or set delimiter if the cells were split wrongly.",
            "delimiter",
        )
    height, width = table.values.shape
    if height < 2:
        raise ReadError("A covariance needs at least 2 rows of samples, and there is only 1.")
    available = distinct_names(table.header, width, notes)
    weighing = weights.weights_column(available, options)
    counts = np.ones(height)
    if weighing is not None:
        counts = weights.read_weights(table, weighing, available[weighing], notes)
    columns = _variables(table, available, weighing, options, notes)
    limits.check_variables(len(columns))
    spelling.check_words(table, columns, available, options, notes)
    table.check_numbers(np.arange(height), columns)
    spelling.check_marks(table, columns, available, options, notes)
    text_columns, rows = np.flatnonzero(table.text_columns()), np.flatnonzero(counts)
    X, counts = keep_rows(keep_columns(table.values, columns), rows), counts[rows]
    labels = [available[j] for j in columns]
    if (empty := np.flatnonzero(np.isnan(X).all(axis=0))).size:
        raise ReadError(f"{quoted(labels[empty[0]])} has no value in a row with any weight.")
    X, labels = _without_copies(X, labels, notes)
    _check_enough(labels, notes)
    # In a matrix that was not recognised, the rows of n would pass for codes.
    if options.kind or not lookalikes.warn(table, text_columns, X, labels, notes):
        if options.weights is None:
            weights.check_for_counts(X, labels, notes)
        X, labels = _without_derived(X, labels, notes)
        _check_enough(labels, notes)
        codes.check(X, labels, options)
    if not (table.header or options.transpose) and options.header is None and could_be_names(X[0]):
        notes.append("The first row was read as a sample. If it numbers the columns, set header.")

    screening = screen(X, counts, [*map(quoted, labels)], lambda i: table.line(int(rows[i])))
    notes += [f"Warning: {artefact.sentence}" for artefact in screening.artefacts]
    if options.n is None and (mistake := not_counts(X, counts)):
        notes.append(f"Warning: {mistake}")
    covariance, n = sample_covariance(X, counts, labels, notes)
    if n <= len(labels):
        notes.append(
            f"There are no more rows ({n:,}) than variables ({len(labels):,}), so the covariance "
            "is singular and very noisy. If each row is a variable, set transpose."
        )
    if options.n not in (None, n):
        notes.append(f"n was set to {options.n:,}, though the table gives {n:,}.")
    unit = "sample" if weighing is None else "weighted sample"
    description = (
        f"A table of {height:,} {unit}s of {len(labels):,} variables, "
        f"one sample a {'column' if options.transpose else 'row'}, "
        f"{'with' if table.header else 'without'} labels. Each variable was centred."
    )
    n = options.n or n
    return Dataset(
        covariance,
        n,
        tuple(labels),
        "samples",
        description,
        tuple(notes),
        tuple(available),
        screening,
    )


def _check_enough(labels: Sequence[str], notes: list[str]) -> None:
    if len(labels) < 2:
        raise ReadError(
            " ".join([f"At least 2 variables are needed, and there are {len(labels)}.", *notes])
            + " Set columns, or set delimiter if the cells were split wrongly.",
            "columns",
        )


def _variables(
    table: Table, names: Sequence[str], weighing: int | None, options: ReadOptions, notes: list[str]
) -> Indices:
    """A column that was asked for is kept if it can be, whatever it looks like."""
    is_text = table.text_columns()
    counts = (~np.isnan(table.values)).sum(axis=0)
    kept: list[int] = []
    left_out: dict[str, list[str]] = {}
    for j in choose_columns(options.columns, names).tolist():
        if j == weighing:
            continue
        name = quoted(names[j])
        if is_text[j]:
            example = quoted(table.text(int(table.is_text[:, j].argmax()), j))
            left_out.setdefault("text", []).append(f"{name} (such as {example})")
        elif counts[j] < 2:
            left_out.setdefault("empty", []).append(name)
        elif options.columns:
            kept.append(j)
        elif _names_rows(table, j, options):
            left_out.setdefault("an id or index (set columns to keep it)", []).append(name)
        elif 2 * counts[j] < counts[~is_text].max():
            left_out.setdefault("mostly empty (set columns to keep it)", []).append(name)
        else:
            kept.append(j)
    notes += [f"Left out as {why}: {listing(which)}." for why, which in left_out.items()]
    return np.array(kept, dtype=np.intp)


def _names_rows(table: Table, j: int, options: ReadOptions) -> bool:
    if j == 0 and not options.transpose and (table.has_labels or options.labels is False):
        return table.has_labels
    return is_id(table.values[:, j], table.header[j] if table.header else None)


def _without_copies(X: Matrix, labels: list[str], notes: list[str]) -> tuple[Matrix, list[str]]:
    """A copy shares its noise with the original, and would pass for a source."""
    originals: dict[bytes, int] = {}
    copies = {}
    for j, column in enumerate(X.T):
        if np.nanmin(column) < np.nanmax(column):
            original = originals.setdefault(hashlib.sha256(column + 0.0).digest(), j)
            if original != j:
                copies[j] = f"{quoted(labels[j])} (the same as {quoted(labels[original])})"
    if not copies:
        return X, labels
    notes.append(f"Left out as a duplicate: {listing(list(copies.values()))}.")
    kept = np.setdiff1d(np.arange(len(labels)), list(copies))
    return keep_columns(X, kept), [labels[j] for j in kept]


def _without_derived(X: Matrix, labels: list[str], notes: list[str]) -> tuple[Matrix, list[str]]:
    if not (derived := find_derived(X)):
        return X, labels
    notes += describe(derived, [quoted(label) for label in labels])
    kept = np.setdiff1d(np.arange(len(labels)), [each.column for each in derived])
    return keep_columns(X, kept), [labels[j] for j in kept]
