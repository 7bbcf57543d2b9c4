"""Recover the mixing matrix from a file: a covariance, a correlation matrix or samples."""

import argparse
import dataclasses
import shlex
import warnings
from collections.abc import Iterator, Sequence
from pathlib import Path

import numpy as np

from sgica import checks
from sgica.arrays import Matrix
from sgica.cli.progress import progress
from sgica.features.own_data.loadings import LEGEND, Loadings, loadings
from sgica.features.own_data.spectrum import spectrum
from sgica.features.own_data.text import findings, request_for_n
from sgica.files import check_writable, write_whole
from sgica.io import Dataset, ReadError, ReadOptions
from sgica.io.formats import FILE_TYPES
from sgica.io.limits import MAX_BYTES, check_bytes
from sgica.io.options import DECIMALS, DELIMITERS, KINDS
from sgica.io.reader import read_in_worker
from sgica.io.results import annotated_csv, results_csv
from sgica.scoring.fit import assess_fit
from sgica.scoring.samples import held_against
from sgica.solvers.api import recover
from sgica.solvers.deadline import Deadline
from sgica.solvers.methods import METHODS
from sgica.solvers.options import DEFAULT_METHOD, DEFAULT_TIME_LIMIT
from sgica.wording import listing

SOURCES_SHOWN = 20
VARIABLES_SHOWN = 8
TABLE_ROWS, TABLE_SOURCES, LABEL_WIDTH = 200, 12, 30


def add_arguments(parser: argparse.ArgumentParser) -> None:
    add = parser.add_argument
    add("file", type=Path, metavar="FILE", help=FILE_TYPES)
    add("--n", type=_number, help="the number of samples behind a matrix")
    add("--method", choices=METHODS, default=DEFAULT_METHOD, help="default: %(default)s")
    add("--n-sources", type=_number, metavar="S", help="the number of sources, if it is known")
    add("--kind", choices=KINDS, help="what the file holds")
    add("--columns", help="the variables to use, such as A1:O5,age")
    add("--weights", metavar="COLUMN", help="a column of counts or weights for the rows")
    add("--transpose", action="store_true", help="each row of the file is a variable")
    add("--out", type=Path, metavar="A.csv", help="write Â and D here")
    add("--loadings", type=Path, metavar="L.csv", help="write the loadings and any doubts here")
    add("--seed", type=int, default=0, help="default: %(default)s")
    add(
        "--time-limit",
        type=float,
        default=DEFAULT_TIME_LIMIT,
        metavar="SECONDS",
        help="default: %(default)g",
    )

    add = parser.add_argument_group("if the file is ambiguous").add_argument
    yes_or_no = argparse.BooleanOptionalAction
    add("--delimiter", help=f"one of {', '.join(DELIMITERS)}")
    add("--decimal", help=" or ".join(DECIMALS))
    add("--header", action=yes_or_no, help="whether a row names the columns")
    add("--labels", action=yes_or_no, help="whether the first column names the rows")
    add(
        "--missing",
        action="append",
        metavar="TEXT",
        help="a code for a missing value, such as 99; repeat it for more",
    )
    add(
        "--levels",
        action="append",
        metavar="WORDS",
        help="answers from lowest to highest, such as poor,fair,good; repeat it for more scales",
    )
    add("--sheet", help="the name of a workbook's sheet, or of an array in a .mat file")
    add("--encoding", help="such as cp1250")


def run(options: argparse.Namespace) -> None:
    _check_outputs(options)
    if (told := options.n_sources) is not None:
        told = checks.whole_number("--n-sources", told, at_least=1)
    limit = checks.finite_number("time_limit", options.time_limit)
    with progress("Reading"):
        data = _read(options)
    print(*data.warnings, data.description, *data.remarks, sep="\n", flush=True)

    # The notes have said so already.
    warnings.filterwarnings("ignore", "the matrix is not positive semidefinite")
    S, n, method = data.covariance, data.n, options.method
    deadline = Deadline.after(limit)
    with progress("Finding the sources", limit):
        result = recover(S, n, method, options.seed, n_sources=told, time_limit=deadline)
    if options.out:
        write_whole(options.out, [results_csv(result, data.labels).encode()])

    result, fit = held_against(data.screening, S, result, assess_fit(S, n, result))
    found = findings(result, fit, method, told, data.labels)
    print("", *found.lines(), sep="\n", flush=True)
    with progress("Counting the sources by the eigenvalues"):
        evidence, table = spectrum(S, n, deadline), loadings(result.mixing, S, data.labels)
    second_opinion = evidence.lines()
    if request := request_for_n(n, result, evidence):
        second_opinion.append(f"{request} (See --n.)")
    print("", *second_opinion, sep="\n")
    if found.shows_columns:
        print("", "The strongest weights in Â:", *_sources(result.mixing, S, data.labels), sep="\n")
        print("", LEGEND, *_table(table), sep="\n")
    if options.loadings:
        notes = [LEGEND, *data.warnings, *found.lines(), *second_opinion]
        write_whole(options.loadings, [annotated_csv(table.rows(), notes)])
    if written := [path for path in (options.out, options.loadings) if path]:
        print(f"\nWrote {listing(written)}.")


def _number(text: str) -> int | float:
    """1e6 is a fine way to write n."""
    try:
        return int(text) if text.isdecimal() else float(text)
    except ValueError:
        raise argparse.ArgumentTypeError(f"must be a whole number, not {text!r}") from None


def _check_outputs(options: argparse.Namespace) -> None:
    """Fail before the work rather than after it."""
    taken = {"the input": options.file}
    for flag, path in (("--out", options.out), ("--loadings", options.loadings)):
        if path:
            check_writable(path)
            for what, other in taken.items():
                if _is_same_file(path, other):
                    raise ValueError(f"{flag} would overwrite {what}, {other}")
            taken[f"the file of {flag}"] = path


def _is_same_file(a: Path, b: Path) -> bool:
    return a.samefile(b) if a.exists() and b.exists() else a.resolve() == b.resolve()


def _read(options: argparse.Namespace) -> Dataset:
    path: Path = options.file
    given = {field.name: getattr(options, field.name) for field in dataclasses.fields(ReadOptions)}
    try:
        check_bytes(path.stat().st_size)
        with path.open("rb") as file:  # a pipe has no size, so the read is limited too
            return read_in_worker(file.read(MAX_BYTES + 1), path.name, ReadOptions(**given))
    except OSError as error:
        raise ValueError(f"cannot read {path}: {error.strerror}") from None
    except ReadError as error:
        raise ValueError(f"{path}: {error}{_flags(error)}") from None


def _flags(error: ReadError) -> str:
    if error.values:
        flags = (f"--{error.option} {shlex.quote(value)}" for value in error.values)
        return f" (Add {' '.join(flags)})"
    return f" (See --{error.option}.)" if error.option else ""


def _sources(A: Matrix, covariance: Matrix, labels: Sequence[str]) -> Iterator[str]:
    """Each source's variables, from the one that it correlates with most."""
    spread = np.sqrt(covariance.diagonal())
    for j, column in enumerate(A.T[:SOURCES_SHOWN]):
        rows = np.flatnonzero((column != 0) & (spread > 0))
        rows = rows[np.argsort(-np.abs(column[rows]) / spread[rows], kind="stable")]
        weights = [f"{labels[i]} {column[i]:+.3g}" for i in rows.tolist()]
        yield f"source_{j}: {listing(weights, VARIABLES_SHOWN)}"
    if A.shape[1] > SOURCES_SHOWN:
        yield f"… and {A.shape[1] - SOURCES_SHOWN:,} more. --out writes them all."


def _table(table: Loadings) -> Iterator[str]:
    r, k = table.values.shape
    if k > TABLE_SOURCES:
        yield f"A table of {k:,} sources is too wide to print. --loadings writes it."
        return
    rows = list(table.rows(TABLE_ROWS))
    width = min(max(len(row[0]) for row in rows), LABEL_WIDTH)
    for label, *entries, explained in rows:
        label = " ".join(label.split())
        label = label if len(label) <= width else f"{label[: width - 1]}…"
        yield f"{label:{width}}{''.join(f'{entry:>10}' for entry in entries)}{explained:>11}"
    if r > TABLE_ROWS:
        yield f"The table shows {TABLE_ROWS} of {r:,} variables. --loadings writes them all."
