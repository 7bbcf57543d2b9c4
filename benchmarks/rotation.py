"""The rotation method and auto against their targets.

Run: python -m benchmarks.rotation [--only PART]
"""

import time
from statistics import mean

import numpy as np

from benchmarks.cells import Cell, measure, own, print_recovery, run_parts
from benchmarks.report import header, note, row
from sgica.scoring.score import recovered, score
from sgica.wording import counted

FIRST_SEED = 2000  # the method was developed on seeds up to 1009
# For each cell, the least percentage of columns and the most seconds.
TARGETS = {
    Cell(100, 10, 0.5): (99.5, 1),
    Cell(100, 20, 0.6): (95, 3),
    Cell(100, 50, 0.3): (99.5, 2),
    Cell(100, 100, 0.2): (95, 8),
    Cell(200, 100, 0.25): (99.5, 5),
    Cell(200, 200, 0.11): (99.5, 6),
    Cell(200, 200, 0.14): (98, 10),
    Cell(100, 20, 0.4, 10**4): (99, 3),
    Cell(100, 50, 0.3, 10**4): (98, 4),
    Cell(100, 100, 0.16, 10**5): (95, 6),
}
FRONTIER = [Cell(200, 200, theta) for theta in (0.18, 0.19, 0.2, 0.3)]
FRONTIER_SEEDS = 5  # a run that fails takes a quarter of a minute
SPARSE = (
    Cell(60, 5, 0.25),
    Cell(200, 200, 0.05),
    Cell(120, 20, 0.12, 10**3),
    Cell(120, 20, 0.12, 10**4),
    Cell(200, 200, 0.05, 10**5),
)


def recovery(seeds: range) -> None:
    print_recovery("rotation", TARGETS, seeds)


def frontier(seeds: range) -> None:
    print("| Cell | Exact | Seeds with all exact | Wrong | Seconds |\n|---|---|---|---|---|")
    for cell in FRONTIER:
        tally = measure(own("rotation"), cell, seeds[:FRONTIER_SEEDS])
        shares = f"{mean(tally.exact):.1f}% | {tally.exact.count(100)} | {tally.wrong_share:.1f}%"
        print(f"| {cell} | {shares} | {mean(tally.seconds):.1f} |", flush=True)


def auto(seeds: range) -> None:
    """On the seeds where the refined method finds every column and no other."""
    header()
    for cell in SPARSE:
        same, right, refined_seconds, auto_seconds = [], [], 0.0, 0.0
        for seed in seeds:
            problem = cell.problem(seed)
            began = time.process_time()
            A = own("refined")(problem, seed)
            between = time.process_time()
            if recovered(score(A, problem.mixing), A, problem.mixing):
                scored = time.process_time()
                chosen = own("auto")(problem, seed)
                auto_seconds += time.process_time() - scored
                same.append(np.array_equal(A, chosen))
                right.append(recovered(score(chosen, problem.mixing), chosen, problem.mixing))
                refined_seconds += between - began
        if same:
            work = f"{cell}, {counted(len(same), 'seed')}"
            row(f"{work}: auto does too", 100 * mean(right), 100, "%", at_least=True)
            note(f"{work}: with the same Â", f"{100 * mean(same):.0f} %")
            row(f"{work}: time ÷ the refined method's", auto_seconds / refined_seconds, 1.2, "×")


if __name__ == "__main__":
    run_parts(__doc__, recovery, auto, frontier, first_seed=FIRST_SEED)
