"""Auto on matrices with a few rows that hear half of the sources. Run: python -m benchmarks.hubs"""

from benchmarks.cells import Cell, print_recovery, run_parts

FIRST_SEED = 3000  # the treatment of hubs was developed on seeds below 100
# For each cell, the least percentage of columns and the most seconds.
TARGETS = {
    Cell(150, 180, 0.06, hubs=5): (98, 2),
    Cell(200, 150, 0.05, hubs=10): (99, 1),
    Cell(150, 180, 0.06, 10**6, hubs=5): (95, 4),
}


def recovery(seeds: range) -> None:
    print_recovery("auto", TARGETS, seeds)


if __name__ == "__main__":
    run_parts(__doc__, recovery, first_seed=FIRST_SEED)
