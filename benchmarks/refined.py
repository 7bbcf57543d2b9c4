"""The refined method against its targets. Run: python -m benchmarks.refined [--only PART]

The part on real data reads bfi.csv (R package psych) from the folder that SGICA_DATA names.
"""

import csv
import os
import time
import tracemalloc
from collections.abc import Callable
from functools import partial
from pathlib import Path
from statistics import mean

import numpy as np

import sgica
from benchmarks.cells import Cell, known_support, measure, refined, run_parts
from benchmarks.report import header, row
from sgica.arrays import Matrix

recover = partial(sgica.recover, method="refined")

# For each cell, the least percentage of columns and the most seconds.
TARGETS = {
    Cell(200, 200, 0.05): (99.5, 1),
    Cell(300, 450, 0.04): (99.5, 2.5),
    Cell(300, 600, 0.04): (99.5, 5),
    Cell(1000, 1000, 0.015): (99.9, 4),
    Cell(120, 20, 0.12, 10**3): (80, 0.2),
    Cell(200, 200, 0.05, 10**4): (75, 2),
    Cell(200, 200, 0.05, 10**5): (97, 2),
    Cell(300, 450, 0.04, 10**6): (99.5, 4),
}
MANY_SAMPLES = 10**5  # from here on, wrong columns and the error have targets too
SQUARE = Cell(200, 200, 0.05)  # the smallest cell with as many sources as sensors
# Columns keep 10 to 20 nonzeros, and a fifth to two fifths of Σ is nonzero.
GROWING = (SQUARE, Cell(500, 500, 0.025), Cell(1000, 1000, 0.015), Cell(2000, 2000, 0.01))
GROWTH_SEEDS = 3  # the largest cell is slow, and its times vary little
TRAITS, ITEMS_A_TRAIT = "ACENO", 5  # bfi's items are named A1 … O5


def recovery(seeds: range) -> None:
    header()
    for cell, (share, seconds) in TARGETS.items():
        tally = measure(refined, cell, seeds)
        kind, shares = ("exact", tally.exact) if cell.n is None else ("found", tally.found)
        row(f"{cell}: columns {kind}", mean(shares), share, "%", at_least=True)
        row(f"{cell}: time", mean(tally.seconds), seconds, "s")
        if cell.n is None:
            row(f"{cell}: wrong columns", tally.wrong_share, 0.5, "%")
        elif cell.n >= MANY_SAMPLES:
            row(f"{cell}: wrong columns", tally.wrong_share, 5, "%")
            ratio = tally.error_over(measure(known_support, cell, seeds))
            row(f"{cell}: median error ÷ oracle's", ratio, 1.25, "×")


def unknown_n(seeds: range) -> None:
    sampled = SQUARE._replace(n=MANY_SAMPLES)
    forms: list[tuple[str, Cell, Callable[[Matrix], Matrix]]] = [
        ("float64", SQUARE, np.asarray),
        ("float32", SQUARE, lambda matrix: matrix.astype(np.float32)),
        ("three decimals", SQUARE, lambda matrix: matrix.round(3)),
        ("float64", sampled, np.asarray),
    ]
    print("| Cell, with n=None | Stored as | Found | Wrong | Seconds |\n|---|---|---|---|---|")
    for name, cell, store in forms:
        tally = measure(partial(_without_n, store), cell, seeds)
        shares = f"{mean(tally.found):.1f}% | {tally.wrong_share:.1f}%"
        print(f"| {cell} | {name} | {shares} | {mean(tally.seconds):.2f} |", flush=True)


def _without_n(store: Callable[[Matrix], Matrix], problem: sgica.Problem, seed: int) -> Matrix:
    return recover(store(problem.covariance), seed=seed).mixing


def units(seeds: range) -> None:
    header()
    for cell in (SQUARE, SQUARE._replace(n=MANY_SAMPLES)):
        distances = []
        for seed in seeds:
            problem = cell.problem(seed)
            unit = 10 ** np.random.default_rng(seed).uniform(-8, 3, (cell.r, 1))
            rescaled = recover(problem.covariance * unit * unit.T, cell.n, seed=seed).mixing
            distances.append(sgica.distance(rescaled / unit, refined(problem, seed)))
        row(f"{cell}: largest change of Â with units from 10⁻⁸ to 10³", max(distances), 1e-6, "")


def nothing_to_find(seeds: range) -> None:
    header()
    columns = 0
    for r, n in ((25, 100), (200, 10**3), (200, 10**5), (1000, 10**4)):
        for seed in seeds:
            noise = sgica.simulate(r, 1, 1e-12, n, noise=1.0, seed=seed).covariance
            columns += sum(recover(noise, told).mixing.shape[1] for told in (n, None))
    row("Pure noise, four sizes, with and without n: all columns returned", columns, 0, "")

    for cell in (Cell(200, 200, 0.3), Cell(200, 200, 0.3, MANY_SAMPLES)):
        times, stalled = [], []
        for seed in seeds:
            covariance = cell.problem(seed).covariance
            began = time.process_time()
            stalled.append(recover(covariance, cell.n, seed=seed).status == "stalled")
            times.append(time.process_time() - began)
        row(f"{cell}: runs that stall", 100 * mean(stalled), 100, "%", at_least=True)
        row(f"{cell}: longest time", max(times), 5, "s")


def growth(seeds: range) -> None:
    print("| Cell | Found | Seconds | Peak MB |\n|---|---|---|---|")
    for cell in (*GROWING, *(cell._replace(n=10**6) for cell in GROWING)):
        tally = measure(refined, cell, seeds[:GROWTH_SEEDS])
        figures = f"{mean(tally.found):.1f}% | {mean(tally.seconds):.2f}"
        print(f"| {cell} | {figures} | {_peak_megabytes(cell, seeds[0]):.0f} |", flush=True)


def _peak_megabytes(cell: Cell, seed: int) -> float:
    """What the solver allocates, in a run of its own, because tracing slows it down."""
    covariance = cell.problem(seed).covariance
    tracemalloc.start()
    recover(covariance, cell.n, seed=seed, time_limit=None)
    peak = tracemalloc.get_traced_memory()[1]
    tracemalloc.stop()
    return peak / 1e6


def real_data(seeds: range) -> None:
    if "SGICA_DATA" not in os.environ:
        print("Skipped: set SGICA_DATA to a folder that holds bfi.csv.")
        return
    items = [f"{trait}{number + 1}" for trait in TRAITS for number in range(ITEMS_A_TRAIT)]
    with (Path(os.environ["SGICA_DATA"]) / "bfi.csv").open(newline="") as file:
        answers = [[person[item] for item in items] for person in csv.DictReader(file)]
    X = np.array([person for person in answers if all(map(str.isdigit, person))], dtype=float)

    header()
    for n in (len(X), None):
        estimates = [recover(np.cov(X.T), n, seed=seed).mixing for seed in seeds]
        good = [A.shape[1] <= 7 and len(_main_traits(A)) == len(TRAITS) for A in estimates]
        work = f"bfi, n={n}: seeds with all five traits in at most seven columns"
        row(work, 100 * mean(good), 90, "%", at_least=True)


def _main_traits(A: Matrix) -> set[int]:
    """For each column, the trait whose items hold most of its squared length."""
    weights = (A**2).reshape(len(TRAITS), ITEMS_A_TRAIT, A.shape[1]).sum(axis=1)
    return set(weights.argmax(axis=0).tolist())


if __name__ == "__main__":
    run_parts(__doc__, recovery, unknown_n, units, nothing_to_find, real_data, growth)
