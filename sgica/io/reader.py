"""From a file's bytes to a covariance matrix."""

import math
from contextlib import suppress
from dataclasses import replace
from functools import partial

from sgica.io import limits
from sgica.io.cells.bounds import find_table
from sgica.io.cells.grid import Grid
from sgica.io.cells.index import has_row_labels
from sgica.io.cells.table import Table
from sgica.io.cells.words import score_words
from sgica.io.dataset import Dataset
from sgica.io.errors import ReadError
from sgica.io.formats import load
from sgica.io.layouts import PRINTED, TABULAR
from sgica.io.layouts.found import Found, stated_size
from sgica.io.layouts.samples import read_samples
from sgica.io.layouts.square import not_square, refuse_broken_matrix
from sgica.io.matrix import read_matrix
from sgica.io.options import ReadOptions
from sgica.workers import PastCap, Worker, WorkerDied

DETECT_ALL = ReadOptions()
MOST_COLUMNS_LISTED = 5000

_spare_workers: list[Worker] = []  # at most one, for the next file


def read_data(content: bytes, name: str, options: ReadOptions = DETECT_ALL) -> Dataset:
    """Read a covariance matrix, a correlation matrix or a table of samples.

    The content decides the format, not the file's `name`. A file that cannot be read with
    confidence raises `ReadError`.

    >>> data = read_data(b"x;y\\n2,5\\n0,5;1\\n", "journal.csv")
    >>> data.labels, data.covariance.tolist()
    (('x', 'y'), [[2.5, 0.5], [0.5, 1.0]])
    """
    limits.check_bytes(len(content))
    notes: list[str] = []
    try:
        return _read(load(content, name, options, notes), options, notes)
    except MemoryError:
        raise ReadError("There is not enough memory to read a file this large.") from None


def read_in_worker(content: bytes, name: str, options: ReadOptions = DETECT_ALL) -> Dataset:
    """Like `read_data`, but a file that crashes its library, or passes a cap, is only refused."""
    worker = _spare_workers.pop() if _spare_workers else None
    worker = worker if worker and worker.can_go_on() else Worker()
    try:
        data: Dataset = worker.run(partial(read_briefly, content, name, options), limits.READING)[0]
    except (WorkerDied, PastCap) as error:
        raise ReadError(f"The file was not read: {limits.why_stopped(error)}.") from None
    finally:
        if worker.can_go_on():
            _spare_workers.append(worker)
        else:
            worker.close()
    return data


def read_briefly(content: bytes, name: str, options: ReadOptions) -> Dataset:
    """What a worker sends back. The names of a million columns would outweigh the matrix."""
    data = read_data(content, name, options)
    names = data.available_columns
    if (more := len(names) - MOST_COLUMNS_LISTED) > 0:
        names = (*names[:MOST_COLUMNS_LISTED], f"and {more:,} more")
    return replace(data, available_columns=names)


def _read(cells: Grid | Table, options: ReadOptions, notes: list[str]) -> Dataset:
    may_be_matrix = options.kind != "samples"
    if may_be_matrix and isinstance(cells, Grid):
        for find_printed in PRINTED:
            if found := find_printed(cells, options, notes):
                return read_matrix(_with_size(found, cells, notes), options, notes)

    _blank_codes(cells, options)
    score_words(cells, options, notes)
    table = _table_in(cells, options, notes)
    if may_be_matrix:
        for find in TABULAR:
            if found := find(table, options, notes):  # a matrix is its own transpose
                return read_matrix(_with_size(found, cells, notes), options, notes)
        if options.kind:
            raise not_square(table, f"A {options.kind} matrix must be square")
        refuse_broken_matrix(table)
    return read_samples(table.transposed() if options.transpose else table, options, notes)


def _table_in(cells: Grid | Table, options: ReadOptions, notes: list[str]) -> Table:
    if isinstance(cells, Grid):
        return find_table(cells, options, notes)
    if cells.header and options.labels is None:
        return replace(cells, has_labels=has_row_labels(cells.values, cells.is_text, cells.header))
    return cells


def _with_size(found: Found, cells: Grid | Table, notes: list[str]) -> Found:
    if found.n:
        return found
    n = stated_size(cells, found.names or (), notes) if isinstance(cells, Grid) else cells.n
    return found._replace(n=n)


def _blank_codes(cells: Grid | Table, options: ReadOptions) -> None:
    """A code such as -999 may also be stored as -999.0."""
    for code in options.missing:
        with suppress(ValueError):
            cells.values[cells.values == float(code)] = math.nan
