"""Auto and its two methods on small simulated questionnaires. Run: python -m benchmarks.scales"""

from collections import Counter
from itertools import product

import numpy as np

import sgica
from benchmarks.cells import FIRST_SEED
from sgica.arrays import Matrix

SEEDS = range(FIRST_SEED, FIRST_SEED + 30)
DESIGNS = ((4, 6, 0.7, 60), (3, 4, 0.6, 150), (8, 5, 0.6, 200))  # scales, items a scale, loading, n
METHODS = ("refined", "rotation", "auto")
ALIKE = 0.8  # cosine: with so few samples, no column comes within 0.1 of its source


def items(
    scales: int, items_a_scale: int, n: int, seed: int, loading: float = 0.7
) -> tuple[Matrix, Matrix]:
    """Answers, (n, r), to a questionnaire that follows the model, and its loadings."""
    rng = np.random.default_rng(seed)
    A = np.kron(np.eye(scales), np.full((items_a_scale, 1), loading))
    noise = np.sqrt(1 - loading**2) * rng.normal(size=(n, len(A)))
    return rng.normal(size=(n, scales)) @ A.T + noise, A


def scales_found(estimate: Matrix, A: Matrix) -> int:
    cosines = np.abs(
        (A / np.linalg.norm(A, axis=0)).T @ (estimate / np.linalg.norm(estimate, axis=0))
    )
    return int(np.count_nonzero(cosines.max(axis=1, initial=0) > ALIKE))


def main() -> None:
    print("| Scales × items, loading, n | Given | Refined | Rotation | Auto | Auto finds fewer |")
    print("|---" * 6 + "|")
    for (scales, size, loading, n), gets_s, gets_n in product(DESIGNS, *2 * [(True, False)]):
        counts = Counter[str]()
        for seed in SEEDS:
            X, A = items(scales, size, n, seed, loading)
            covariance, told = np.cov(X.T), scales if gets_s else None
            found = {
                method: scales_found(
                    sgica.recover(covariance, n if gets_n else None, method, n_sources=told).mixing,
                    A,
                )
                for method in METHODS
            }
            counts.update(method for method in METHODS if found[method] == scales)
            counts["fewer"] += found["auto"] < max(found.values())
        given = " and ".join(["s"] * gets_s + ["n"] * gets_n) or "neither"
        figures = " | ".join(str(counts[key]) for key in (*METHODS, "fewer"))
        print(f"| {scales} × {size}, {loading}, {n} | {given} | {figures} |", flush=True)


if __name__ == "__main__":
    main()
