"""Planted problems, and the scores of a method over several seeds of one of them."""

import argparse
import math
import statistics
import time
from collections.abc import Callable, Iterable
from dataclasses import dataclass, field
from typing import NamedTuple

import numpy as np

import sgica
from benchmarks.oracle import oracle
from benchmarks.report import header, row
from sgica.arrays import Matrix
from sgica.model.problem import bernoulli_gaussian
from sgica.scoring.score import score
from sgica.solvers.deadline import Deadline

NOISE = 0.5  # each sensor's standard deviation, so D = 0.25·I
HUB_THETA = 0.5
FIRST_SEED = 1000  # the solver's constants were chosen on seeds below 100

Method = Callable[[sgica.Problem, int], Matrix]  # (problem, seed) → Â


class Cell(NamedTuple):
    """A size of problem. With n = None its covariance is exact."""

    r: int
    s: int
    theta: float
    n: int | None = None
    hubs: int = 0  # rows that hear half of the sources

    def __str__(self) -> str:
        n = "exact" if self.n is None else "10" + "⁰¹²³⁴⁵⁶⁷⁸⁹"[round(math.log10(self.n))]
        hubs = f", {self.hubs} hubs" if self.hubs else ""
        return f"({self.r}, {self.s}, {self.theta}, {n}{hubs})"

    def problem(self, seed: int) -> sgica.Problem:
        if not self.hubs:
            return sgica.simulate(self.r, self.s, self.theta, self.n, NOISE, seed)
        rng = np.random.default_rng(seed)
        A = bernoulli_gaussian(self.r, self.s, self.theta, rng)
        hubs = rng.choice(self.r, self.hubs, replace=False)
        A[hubs] = bernoulli_gaussian(self.hubs, self.s, HUB_THETA, rng)
        return sgica.observe(A, self.n, NOISE, seed)


@dataclass
class Tally:
    """Scores, one a seed. Shares are percentages of the columns with three or more nonzeros."""

    found: list[float] = field(default_factory=list)
    exact: list[float] = field(default_factory=list)
    median_error: list[float] = field(default_factory=list)
    seconds: list[float] = field(default_factory=list)
    returned: int = 0
    wrong: int = 0

    def add(self, estimate: Matrix, truth: Matrix, seconds: float) -> None:
        scored = score(estimate, truth)
        self.found.append(100 * float(scored.found[scored.identifiable].mean()))
        self.exact.append(100 * float(scored.exact[scored.identifiable].mean()))
        self.median_error.append(float(np.median(scored.error[scored.identifiable])))
        self.seconds.append(seconds)
        self.returned += estimate.shape[1]
        self.wrong += int(scored.wrong.sum())

    @property
    def wrong_share(self) -> float:
        """The percentage of all returned columns that resemble no true one."""
        return 100 * self.wrong / max(self.returned, 1)

    def error_over(self, other: "Tally") -> float:
        """The mean, over the seeds, of this median column error divided by the other's."""
        pairs = zip(self.median_error, other.median_error, strict=True)
        return statistics.mean(ours / theirs for ours, theirs in pairs)


def measure(method: Method, cell: Cell, seeds: Iterable[int]) -> Tally:
    tally = Tally()
    for seed in seeds:
        problem = cell.problem(seed)
        began = time.process_time()
        estimate = method(problem, seed)
        tally.add(estimate, problem.mixing, time.process_time() - began)
    return tally


def own(method: str) -> Method:
    """One of the project's methods, without the look for doubts."""

    def solve(problem: sgica.Problem, seed: int) -> Matrix:
        limit = Deadline.after(60, time.process_time)  # so that a busy machine changes no score
        covariance, n = problem.covariance, problem.n
        return sgica.recover(covariance, n, method, seed, time_limit=limit, check=False).mixing

    return solve


refined = own("refined")


def known_support(problem: sgica.Problem, seed: int) -> Matrix:
    return oracle(problem.covariance, problem.mixing)


def warm_up() -> None:
    """Load SciPy's modules, which is no part of any method's time."""
    measure(refined, Cell(60, 10, 0.2, 10**4), [0])


def print_recovery(method: str, targets: dict[Cell, tuple[float, float]], seeds: range) -> None:
    """For each cell, `targets` has the least percentage of columns and the most seconds."""
    header()
    for cell, (share, seconds) in targets.items():
        tally = measure(own(method), cell, seeds)
        kind, shares = ("exact", tally.exact) if cell.n is None else ("found", tally.found)
        row(f"{cell}: columns {kind}", statistics.mean(shares), share, "%", at_least=True)
        row(f"{cell}: time", statistics.mean(tally.seconds), seconds, "s")


def run_parts(
    description: str | None, *every: Callable[[range], None], first_seed: int = FIRST_SEED
) -> None:
    """The command line of a benchmark whose parts each take a range of seeds."""
    parts = {part.__name__: part for part in every}
    parser = argparse.ArgumentParser(description=description)
    parser.add_argument("--only", nargs="+", choices=parts, default=list(parts))
    parser.add_argument("--seeds", type=int, default=10, help="how many")
    parser.add_argument("--first-seed", type=int, default=first_seed)
    options = parser.parse_args()
    warm_up()
    for name in options.only:
        print(f"\n{name}\n")
        parts[name](range(options.first_seed, options.first_seed + options.seeds))
