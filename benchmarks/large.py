"""The default on large exact matrices, checks included. Run: python -m benchmarks.large

It needs Linux and 4 GB. The parts run from small to large, since the peak of memory only rises.
"""

import resource
import time

import numpy as np

import sgica
from benchmarks.cells import Cell, run_parts
from benchmarks.report import header, note, row
from sgica.arrays import Matrix
from sgica.features.own_data.spectrum import spectrum
from sgica.scoring.score import EXACT_WITHIN
from sgica.solvers.deadline import NEVER, Deadline
from sgica.solvers.doubts import not_semidefinite, with_doubts


def checks(seeds: range) -> None:
    cell = Cell(4000, 4000, 0.005)
    covariance = cell.problem(seeds[0]).covariance
    began = time.process_time()
    result = sgica.recover(covariance, check=False)
    searched = time.process_time()
    with_doubts(result, covariance, None)
    not_semidefinite(covariance, result, NEVER)
    search, checking = searched - began, time.process_time() - searched
    header()
    note(f"{cell}: the search", f"{search:.1f} s")
    row("All checks ÷ the search", 100 * checking / search, 20, "%")
    began = time.monotonic()
    sgica.recover(covariance, time_limit=3)
    row("With time_limit=3, wall-clock time", time.monotonic() - began, 3, "s")


def eigenvalues(seeds: range) -> None:
    problem = Cell(2000, 2000, 0.01, 10**6).problem(seeds[0])
    header()
    for limit in (60, 8, 1):
        began = time.monotonic()
        spectrum(problem.covariance, problem.n, Deadline.after(limit))
        row(
            f"The evidence at 2,000 variables, with {limit} s left",
            time.monotonic() - began,
            limit,
            "s",
        )


def largest(seeds: range) -> None:
    cell = Cell(10_000, 10_000, 0.0025)
    problem = cell.problem(seeds[0])
    began = time.process_time()
    result = sgica.recover(problem.covariance, time_limit=None)
    seconds = time.process_time() - began
    peak = resource.getrusage(resource.RUSAGE_SELF).ru_maxrss * 1024 / 1e9
    header()
    row(f"{cell}: time", seconds, 60, "s")
    row("Peak of the whole process, with Σ and the true A", peak, 4, "GB")
    row("Columns exact", _exact_share(result.mixing, problem.mixing), 99.9, "%", at_least=True)


def _exact_share(estimate: Matrix, truth: Matrix) -> float:
    """Columns are matched by their supports, since all their products would take gigabytes."""
    by_support = {np.flatnonzero(column).tobytes(): column for column in estimate.T}
    exact = 0
    for a in truth.T:
        if (match := by_support.get(np.flatnonzero(a).tobytes())) is not None:
            exact += min(np.abs(match - a).max(), np.abs(match + a).max()) < EXACT_WITHIN
    return 100 * exact / truth.shape[1]


if __name__ == "__main__":
    run_parts(__doc__, checks, eigenvalues, largest)
