"""Both methods, the oracle and scikit-learn's peers on the same problems.

Run: python -m benchmarks.methods [--seeds N]
"""

import argparse
import math
from statistics import mean

from benchmarks.cells import (
    FIRST_SEED,
    Cell,
    Tally,
    known_support,
    measure,
    paper,
    refined,
    warm_up,
)
from sgica.analysis.peers import PEERS, best_scaled, run_peer, samples_with

CELLS = (
    Cell(60, 5, 0.2),
    Cell(400, 20, 0.06),
    Cell(200, 200, 0.05),
    Cell(300, 450, 0.04),
    Cell(300, 600, 0.04),
    Cell(1000, 1000, 0.015),
    Cell(200, 200, 0.11),
    Cell(120, 20, 0.12, 10**3),
    Cell(120, 20, 0.12, 10**4),
    Cell(200, 200, 0.05, 10**4),
    Cell(200, 200, 0.05, 10**5),
    Cell(300, 450, 0.04, 10**5),
    Cell(300, 450, 0.04, 10**6),
    # Where the peers are at home: few sources, with dense columns or few samples.
    Cell(100, 10, 0.5),
    Cell(100, 20, 0.4, 10**4),
    Cell(120, 20, 0.12, 10**2),
)
OWN = {"Paper": paper, "Refined": refined, "Oracle": known_support}
RIVALS = ("fastica", "varimax", "sparse_pca")
ROWS_A_VARIABLE = 10  # peers get samples with exactly Σ̄ for covariance, so more would add nothing


def measure_peer(key: str, cell: Cell, seeds: range) -> Tally | None:
    """Each column is granted its best scale. None if the peer cannot give s columns."""
    tally = Tally()
    for seed in seeds:
        problem = cell.problem(seed)
        samples = samples_with(problem.covariance, ROWS_A_VARIABLE * cell.r, seed)
        result = run_peer(key, samples, cell.s, seed)
        if result.mixing is None:
            return None
        tally.add(best_scaled(result.mixing, problem.mixing), problem.mixing, result.seconds)
    return tally


def entry(tally: Tally | None) -> str:
    if tally is None:
        return "cannot run"
    return f"{mean(tally.found):.1f}% in {mean(tally.seconds):.2f} s"


def main() -> None:
    parser = argparse.ArgumentParser(description=__doc__)
    parser.add_argument("--seeds", type=int, default=3, help="how many")
    parser.add_argument("--first-seed", type=int, default=FIRST_SEED)
    parser.add_argument("--most-sensors", type=int, default=math.inf, help="skip larger cells")
    options = parser.parse_args()
    seeds = range(options.first_seed, options.first_seed + options.seeds)

    warm_up()
    names = ["(r, s, θ, n)", *OWN, *(PEERS[key].name for key in RIVALS)]
    print(f"| {' | '.join(names)} |\n{'|---' * len(names)}|")
    for cell in CELLS:
        if cell.r <= options.most_sensors:
            tallies = [measure(method, cell, seeds) for method in OWN.values()]
            tallies += [measure_peer(key, cell, seeds) for key in RIVALS]
            print(f"| {cell} | {' | '.join(map(entry, tallies))} |", flush=True)


if __name__ == "__main__":
    main()
