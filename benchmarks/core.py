"""Speed of the paper's method and of `simulate`. Run: python -m benchmarks.core"""

import statistics
from functools import partial

import sgica
from benchmarks.report import header, processor_seconds, row
from sgica.arrays import Matrix

SEEDS = range(1000, 1010)


def solve(covariance: Matrix, *, traced: bool) -> None:
    listener = sgica.Trace(covariance).record if traced else None
    sgica.recover(covariance, method="paper", on_event=listener)


def main() -> None:
    header()
    for cell, target in (((400, 20, 0.06), 0.05), ((1000, 20, 0.05), 0.3)):
        plain, traced = [], []
        for seed in SEEDS:
            covariance = sgica.simulate(*cell, noise=0.5, seed=seed).covariance
            plain.append(processor_seconds(partial(solve, covariance, traced=False), 5))
            traced.append(processor_seconds(partial(solve, covariance, traced=True), 5))
        row(f"Paper method, exact, {cell}", statistics.mean(plain), target, "s")
        row("The same with a trace", sum(traced) / sum(plain), 1.3, "×")
    for n in (None, 10, 10**4, 10**12):
        took = processor_seconds(partial(sgica.simulate, 1000, 1000, 0.015, n, 0.5), 5)
        row(f"`simulate`, r = s = 1,000, n = {f'{n:.0e}' if n else 'exact'}", took, 1, "s")


if __name__ == "__main__":
    main()
