"""Two real questionnaires, beside factor analysis. Run: python -m benchmarks.questionnaires FOLDER

The folder holds bfi.csv (R package psych) and adjectives_corr.csv, the correlations of the hundred
adjectives in the R package psychTools. In both, a label's first letter names the item's scale.
"""

import argparse
from collections.abc import Sequence
from pathlib import Path

import numpy as np
from scipy.optimize import linear_sum_assignment

import sgica
from benchmarks.cells import FIRST_SEED
from benchmarks.report import header, row
from sgica.arrays import Matrix
from sgica.features.compare.peers import PEERS, run_peer, samples_with
from sgica.io import ReadOptions, read_data
from sgica.solvers.rank import count_sources

SCALES = 5
SEEDS = range(FIRST_SEED, FIRST_SEED + 10)
FILES = {"adjectives_corr.csv": ("", 554), "bfi.csv": ("A1:O5", None)}  # columns, and n if unsaid


def on_own_scale(A: Matrix, labels: Sequence[str]) -> int:
    """Each item goes to the column where it loads most, and columns match scales one to one."""
    scales = np.unique([label[0] for label in labels], return_inverse=True)[1]
    counts, placed = np.zeros((SCALES, A.shape[1])), A.any(axis=1)
    np.add.at(counts, (scales[placed], np.abs(A[placed]).argmax(axis=1)), 1)
    return int(counts[linear_sum_assignment(counts, maximize=True)].sum())


def measure(path: Path, columns: str, n: int | None) -> None:
    data = read_data(path.read_bytes(), path.name, ReadOptions(columns=columns or None))
    covariance, n = data.covariance, n or data.n
    samples, peers = samples_with(covariance, 3 * len(covariance), FIRST_SEED), {}
    for key in ("varimax", "kaiser"):
        mixing = run_peer(key, samples, SCALES).mixing
        assert mixing is not None
        peers[PEERS[key].name] = on_own_scale(mixing, data.labels)
    counted = count_sources(covariance, n)
    print(f"\n{path.name}, n = {n}. Items on their own scale, told five: {peers}")
    print(f"Eigenvalues {counted.eigenvalues[:7].round(2)}, against a bar of {counted.bar:.2f}.")
    print(f"Sampling alone reaches {counted.noise_edge:.2f}.\n")

    header()
    for name, told in (("Told five", SCALES), ("Not told", None)):
        estimates = [
            sgica.recover(covariance, n, seed=seed, n_sources=told).mixing for seed in SEEDS
        ]
        items = min(on_own_scale(A, data.labels) for A in estimates)
        widths = [A.shape[1] for A in estimates]
        row(f"{name}: items, on the worst seed", items, max(peers.values()), "", at_least=True)
        row(f"{name}: fewest columns", min(widths), SCALES, "", at_least=True)
        row(f"{name}: most columns", max(widths), told or SCALES + 1, "")


def main() -> None:
    parser = argparse.ArgumentParser(description=__doc__)
    parser.add_argument("folder", type=Path)
    folder = parser.parse_args().folder
    if missing := [name for name in FILES if not (folder / name).is_file()]:
        parser.error(f"{folder} has no {' and no '.join(missing)}")
    for name, (columns, n) in FILES.items():
        measure(folder / name, columns, n)


if __name__ == "__main__":
    main()
