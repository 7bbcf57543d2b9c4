"""How often a wrong result is flagged, and how often a right one is doubted.

Run: python -m benchmarks.doubts [--runs N] [--method NAME]
"""

import argparse
import math
from collections import Counter
from typing import NamedTuple

import numpy as np

import sgica
from benchmarks.cells import FIRST_SEED, NOISE
from benchmarks.report import header, row
from sgica.arrays import Matrix
from sgica.scoring.score import score, surplus

FAMILIES = ("The model itself", "Sources correlated at 0.3", "0/1 loadings", "±1 loadings")
CORRELATION = 0.3
COLUMNS = ("wrong", "complete", "flagged", "right", "doubted", "stalled")
SAMPLE_SIZES = (math.inf, math.inf, 10**4, 10**5, 10**6)


class Planted(NamedTuple):
    mixing: Matrix
    covariance: Matrix
    n: float


def plant(family: str, seed: int) -> Planted:
    """A problem of random size: r from 15 to 100, s from 2 to 12, θ from 0.08 to 0.35."""
    rng = np.random.default_rng([FAMILIES.index(family), seed])
    r, s, theta = rng.integers(15, 101), rng.integers(2, 13), rng.uniform(0.08, 0.35)
    n = rng.choice(SAMPLE_SIZES)
    weights = rng.standard_normal((r, s))
    weights = {"0/1 loadings": 1.0, "±1 loadings": np.sign(weights)}.get(family, weights)
    A = np.where(rng.random((r, s)) < theta, weights, 0.0)
    sources = np.eye(s)
    if family == "Sources correlated at 0.3":
        sources = (1 - CORRELATION) * sources + CORRELATION
    population = A @ sources @ A.T + NOISE**2 * np.eye(r)
    if n == math.inf:
        return Planted(A, population, n)
    return Planted(A, sgica.observe(np.linalg.cholesky(population), n, seed=seed).covariance, n)


def is_right(estimate: Matrix, truth: Matrix) -> bool:
    """Every identifiable column is found, and no column is made up."""
    scored = score(estimate, truth)
    return bool((scored.found == scored.identifiable).all()) and not surplus(
        scored, estimate, truth
    )


def tally(family: str, seeds: range, method: str) -> Counter[str]:
    counts: Counter[str] = Counter()
    for seed in seeds:
        A, covariance, n = plant(family, seed)
        result = sgica.recover(covariance, n, method, seed)
        complete = result.status == "complete"
        if is_right(result.mixing, A):
            counts.update(right=1, doubted=bool(result.doubts), stalled=not complete)
        else:
            counts.update(wrong=1, complete=complete, flagged=bool(result.doubts) or not complete)
    return counts


def main() -> None:
    parser = argparse.ArgumentParser(description=__doc__)
    parser.add_argument("--runs", type=int, default=200, help="in each family")
    parser.add_argument("--first-seed", type=int, default=FIRST_SEED)
    parser.add_argument("--method", default="auto")
    options = parser.parse_args()
    seeds = range(options.first_seed, options.first_seed + options.runs)

    tallies = {family: tally(family, seeds, options.method) for family in FAMILIES}
    tallies["All"] = total = sum(tallies.values(), Counter())
    print("| Problems | Wrong | complete | flagged | Right | doubted | stalled |")
    print("|---" * 7 + "|")
    for family, counts in tallies.items():
        figures = [counts[key] for key in COLUMNS]
        print(f"| {family}", *figures, sep=" | ", end=" |\n")
    print()
    header()
    row("Wrong results flagged", 100 * total["flagged"] / total["wrong"], 95, "%", at_least=True)
    row("Right results doubted", 100 * total["doubted"] / total["right"], 5, "%")


if __name__ == "__main__":
    main()
