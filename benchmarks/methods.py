"""The project's methods, the oracle and the peers on the same problems.

Run: python -m benchmarks.methods [--seeds N]
"""

import argparse
import math
from collections.abc import Callable
from statistics import mean, median

from tqdm import tqdm

from benchmarks.cells import FIRST_SEED, Cell, Tally, known_support, measure, own, warm_up
from sgica.features.compare.comparison import OWN_METHODS
from sgica.features.compare.peers import PEERS, best_scaled, run_peer, samples_with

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
OWN = {name.capitalize(): own(name) for name in OWN_METHODS} | {"Oracle": known_support}
RIVALS = ("fastica", "varimax", "kaiser", "l1", "sparse_pca")
ONE_SEED_FROM = 200  # sensors: from there, each peer takes many seconds
MAX_PEER_SENSORS = 400  # at 1,000 each takes minutes
MOST = 50  # percent of the columns
SLOWER, GRACE = 1.5, 0.05  # auto may take so many times as long as our best, and so many seconds
ROWS_A_VARIABLE = 3  # peers get samples with exactly Σ̄ for covariance, so more would add nothing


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


def measure_all(cell: Cell, seeds: range, with_peers: bool) -> list[Tally | None]:
    seeds = seeds[:1] if cell.r >= ONE_SEED_FROM else seeds
    ours = [measure(method, cell, seeds) for method in OWN.values()]
    return [*ours, *(measure_peer(key, cell, seeds) for key in RIVALS if with_peers)]


def print_table(
    title: str, results: dict[Cell, list[Tally | None]], entry: Callable[[Tally], str]
) -> None:
    names = ["(r, s, θ, n)", *OWN, *(PEERS[key].name for key in RIVALS)]
    print(f"\n{title}\n\n| {' | '.join(names)} |\n{'|---' * len(names)}|")
    for cell, tallies in results.items():
        entries = ["cannot run" if tally is None else entry(tally) for tally in tallies]
        entries += ["not run"] * (len(names) - 1 - len(entries))
        print(f"| {cell} | {' | '.join(entries)} |")


def print_losses(results: dict[Cell, list[Tally | None]]) -> None:
    """The target: on no cell does auto find fewer columns than the best peer."""
    losses = []
    for cell, tallies in results.items():
        names = [*OWN, *RIVALS]
        found = {
            name: mean(tally.found) for name, tally in zip(names, tallies, strict=False) if tally
        }
        best = max(RIVALS, key=lambda key: found.get(key, 0))
        if len(tallies) < len(names) and found["Auto"] < 100:
            losses.append(f"{cell}: not known without --all-peers")
        elif found["Auto"] < found.get(best, 0) - 1e-9:
            losses.append(f"{cell}: {found['Auto']:.1f}% against {found[best]:.1f}% ({best})")
    print("\nCells where a peer finds more than auto:", *(losses or ["none"]), sep="\n")


def print_slow_cells(results: dict[Cell, list[Tally | None]]) -> None:
    """The targets for auto's time, wherever it finds most columns."""
    slow = []
    for cell, tallies in results.items():
        ran = {name: tally for name, tally in zip([*OWN, *RIVALS], tallies, strict=False) if tally}
        found, seconds = mean(ran["Auto"].found), mean(ran["Auto"].seconds)
        for name in ("Refined", "Rotation", *RIVALS):
            if found > MOST and name in ran and mean(ran[name].found) >= found - 1e-9:
                other = mean(ran[name].seconds)
                if seconds > (other if name in RIVALS else SLOWER * other + GRACE):
                    slow.append(f"{cell}: {seconds:.3f} s against {other:.3f} s ({name})")
    print(
        "\nCells where auto is slow beside one that finds as many:", *(slow or ["none"]), sep="\n"
    )


def _error(tally: Tally) -> str:
    error = median(tally.median_error)
    return f"{error:.3f}" if math.isfinite(error) else "no columns"


def main() -> None:
    parser = argparse.ArgumentParser(description=__doc__)
    parser.add_argument("--seeds", type=int, default=3, help="how many")
    parser.add_argument("--first-seed", type=int, default=FIRST_SEED)
    parser.add_argument("--max-sensors", type=int, default=math.inf, help="skip larger cells")
    parser.add_argument("--all-peers", action="store_true", help="on the largest cell too")
    parser.add_argument("--max-peer-sensors", type=int, default=MAX_PEER_SENSORS)
    options = parser.parse_args()
    seeds = range(options.first_seed, options.first_seed + options.seeds)

    warm_up()
    cells = [cell for cell in CELLS if cell.r <= options.max_sensors]
    results = {
        cell: measure_all(cell, seeds, options.all_peers or cell.r <= options.max_peer_sensors)
        for cell in tqdm(cells, unit="cell")
    }
    print_table("Columns found", results, lambda tally: f"{mean(tally.found):.1f}%")
    print_table("Median column error", results, _error)
    print_table("Seconds", results, lambda tally: f"{mean(tally.seconds):.2f}")
    print_losses(results)
    print_slow_cells(results)


if __name__ == "__main__":
    main()
