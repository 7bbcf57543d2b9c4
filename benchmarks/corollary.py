"""The solvers at the sizes of Corollary 2. Run: python -m benchmarks.corollary --seeds 3

Here r = s and θ = s^−α. Set OMP_NUM_THREADS=1. The part `largest` needs 5 GB.
"""

import math
import statistics
import time

import sgica
from benchmarks.cells import NOISE, Tally, run_parts
from benchmarks.report import header, note, row
from sgica.solvers.deadline import Deadline

FIRST_SEED = 2800  # no solver was developed on these


def paper(seeds: range) -> None:
    header()
    for s, alpha, n in ((3500, 0.66, None), (1000, 0.65, 4 * 10**6)):
        times = [_paper_seconds(s, alpha, n, seed, check=False) for seed in seeds]
        work = f"s = {s:,}, α = {alpha}, n = {n or math.inf:,}, without the checks"
        note(work, f"{statistics.mean(times):.3g} s")


def largest(seeds: range) -> None:
    header()
    seconds = _paper_seconds(10_000, 0.66, None, seeds[0], check=True)
    row("s = 10,000, α = 0.66, exact, with the checks", seconds, 20, "s")


def default(seeds: range) -> None:
    header()
    for s, n, share, seconds in ((1000, 3000, 70, 8), (2000, 6000, 90, 40)):
        tally = Tally()
        for seed in seeds:
            problem = sgica.simulate(s, s, s**-0.65, n, NOISE, seed, nested=True)
            began = time.process_time()
            limit = Deadline.after(60, time.process_time)
            result = sgica.recover(problem.covariance, n, time_limit=limit)
            tally.add(result.mixing, problem.mixing, time.process_time() - began)
        work = f"s = {s:,}, α = 0.65, n = {n:,}"
        row(f"{work}: columns found", statistics.mean(tally.found), share, "%", at_least=True)
        row(f"{work}: time, with the checks", statistics.mean(tally.seconds), seconds, "s")
        note(f"{work}: median error", f"{statistics.mean(tally.median_error):.2g}")


def _paper_seconds(s: int, alpha: float, n: int | None, seed: int, *, check: bool) -> float:
    covariance = sgica.simulate(s, s, s**-alpha, n, NOISE, seed).covariance
    began = time.process_time()
    sgica.recover(covariance, n or math.inf, "paper", time_limit=None, check=check)
    return time.process_time() - began


if __name__ == "__main__":
    run_parts(__doc__, paper, default, largest, first_seed=FIRST_SEED)
