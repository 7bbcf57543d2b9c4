"""Auto and its two methods on small simulated questionnaires. Run: python -m benchmarks.scales"""

from collections import Counter
from itertools import product
from typing import NamedTuple

import numpy as np

import sgica
from benchmarks.cells import FIRST_SEED
from sgica.arrays import Matrix

SEEDS = range(FIRST_SEED, FIRST_SEED + 30)
RANDOM_SEEDS = range(5000, 5300)  # auto's rules were developed on seeds below 1300
DESIGNS = ((4, 6, 0.7, 60), (3, 4, 0.6, 150), (8, 5, 0.6, 200))  # scales, items a scale, loading, n
METHODS = ("refined", "rotation", "auto")
ALIKE = 0.8  # cosine: with so few samples, no column comes within 0.1 of its source


class Questionnaire(NamedTuple):
    answers: Matrix
    A: Matrix
    gets_s: bool  # whether the methods are told the number of scales
    gets_n: bool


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


def random_questionnaire(seed: int) -> Questionnaire:
    """1 to 6 scales of 3 to 7 items. A third have correlated scales, and half are scored 1 to 5."""
    rng = np.random.default_rng(seed)
    k = int(rng.integers(1, 7))
    homes = np.repeat(range(k), rng.integers(3, 8, k))
    loadings = rng.uniform(0.5, 0.85, homes.size) * rng.choice([1, 1, 1, -1], homes.size)
    A = np.eye(k)[homes] * loadings[:, None]
    n, rho = int(rng.choice([40, 60, 100, 200, 500, 2000])), rng.choice([0, 0, 0.3])
    sources = np.sqrt(1 - rho) * rng.normal(size=(n, k)) + np.sqrt(rho) * rng.normal(size=(n, 1))
    X = sources @ A.T + np.sqrt(1 - loadings**2) * rng.normal(size=(n, homes.size))
    if rng.random() < 0.5:
        X = (1.1 * X + 3).round().clip(1, 5)
    return Questionnaire(X, A, gets_s=rng.random() < 0.5, gets_n=rng.random() < 0.6)


def found_by_each(questionnaire: Questionnaire) -> dict[str, int]:
    X, A, gets_s, gets_n = questionnaire
    n, told = len(X) if gets_n else None, A.shape[1] if gets_s else None
    return {
        method: scales_found(sgica.recover(np.cov(X.T), n, method, n_sources=told).mixing, A)
        for method in METHODS
    }


def print_row(design: str, questionnaires: list[Questionnaire]) -> None:
    """How often each method finds every scale, and how often auto finds fewer than another."""
    counts = Counter[str]()
    for questionnaire in questionnaires:
        found = found_by_each(questionnaire)
        counts.update(method for method in METHODS if found[method] == questionnaire.A.shape[1])
        counts["fewer"] += found["auto"] < max(found.values())
    figures = " | ".join(str(counts[key]) for key in (*METHODS, "fewer"))
    print(f"| {design} | {len(questionnaires)} | {figures} |", flush=True)


def main() -> None:
    print("| Scales × items, loading, n: given | Runs | Refined | Rotation | Auto | Auto fewer |")
    print("|---" * 6 + "|")
    for (scales, size, loading, n), gets_s, gets_n in product(DESIGNS, *2 * [(True, False)]):
        given = " and ".join(["s"] * gets_s + ["n"] * gets_n) or "neither"
        drawn = (items(scales, size, n, seed, loading) for seed in SEEDS)
        questionnaires = [Questionnaire(X, A, gets_s, gets_n) for X, A in drawn]
        print_row(f"{scales} × {size}, {loading}, {n}: {given}", questionnaires)
    print_row("Random designs", [random_questionnaire(seed) for seed in RANDOM_SEEDS])


if __name__ == "__main__":
    main()
