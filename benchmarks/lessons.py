"""How often each lesson is true, and what the half test gains. Run: python -m benchmarks.lessons"""

import math
import statistics
from dataclasses import replace

from benchmarks.report import header, row
from sgica.runs.scenario import Scenario
from tests.features.lessons.claims import CLAIMS, found, works
from tests.theory.built import chain, recovers

FIRST_SEED = 20_000  # far from the seeds that were picked, and from those of the tests
SEEDS = 200
SLOW_SEEDS = {"lesson 7": 40, "lesson 9": 40}
EXACT = math.inf
CELLS = [  # r, s, θ, n, noise
    (60, 5, 0.25, 10**5, 0.5),
    (60, 5, 0.25, EXACT, 0.5),
    (60, 5, 0.2, EXACT, 0),
    (120, 4, 0.15, 10**5, 0.5),
    (80, 4, 0.2, 10**6, 0.25),
    (80, 4, 0.2, EXACT, 0),
]
CROWDED_CELLS = [(200, 100, 0.05, EXACT, 0.5), (200, 200, 0.05, EXACT, 0.5)]
CROWDED_SEEDS = 10
CHAINS = {"two": [1], "six": [1, 3, 5]}  # how many others a column meets, and the steps to them
CHAIN_SOURCES = [2, 5, 10, 20, 50, 100]
CHAIN_SEEDS = 100


def on_seeds(scenario: Scenario, count: int) -> list[Scenario]:
    return [replace(scenario, seed=FIRST_SEED + seed, moves=()) for seed in range(count)]


def lessons() -> None:
    header()
    for name, claim in CLAIMS.items():
        if not name.startswith("lesson"):
            continue
        tried = map(claim.experiment, on_seeds(claim.shown, SLOW_SEEDS.get(name, SEEDS)))
        seen = [result for result in tried if result is not None]
        stated = [
            f"{statistics.mean(map(float, result)):.0%}"
            for result in zip(*(result.stated for result in seen), strict=True)
        ]
        work = (
            f"{name}, {len(seen)} seeds. The shares that it states: {', '.join(stated) or 'none'}"
        )
        row(
            work,
            100 * sum(bool(result.usual) for result in seen) / len(seen),
            90,
            "%",
            at_least=True,
        )


def half_test() -> None:
    print("\n| r, s, θ, n, noise | The paper's test | The half test | Gained | Lost |")
    print("|---|---|---|---|---|")
    for cell in CELLS:
        runs = [
            (works(scenario), works(scenario, test="half"))
            for scenario in on_seeds(Scenario(*cell), SEEDS)
        ]
        paper, half = map(sum, zip(*runs, strict=True))
        gained, lost = runs.count((False, True)), runs.count((True, False))
        print(f"| {cell} | {paper} | {half} | {gained} | {lost} |", flush=True)
    for cell in CROWDED_CELLS:
        seeds = on_seeds(Scenario(*cell), CROWDED_SEEDS)
        shares = [
            statistics.mean(found(scenario, test=test) for scenario in seeds)
            for test in ("sparser", "half")
        ]
        print(f"| {cell}, columns found | {shares[0]:.0%} | {shares[1]:.0%} | | |", flush=True)


def gap_along_s() -> None:
    print(f"\n| A column meets up to | Test | s = {' | '.join(map(str, CHAIN_SOURCES))} |")
    print("|---" * (2 + len(CHAIN_SOURCES)) + "|")
    seeds = range(FIRST_SEED, FIRST_SEED + CHAIN_SEEDS)
    for others, steps in CHAINS.items():
        for test in ("sparser", "half"):
            wins = [
                sum(recovers(chain(s, steps, k), test, k) for k in seeds) for s in CHAIN_SOURCES
            ]
            print(f"| {others} others | {test} | {' | '.join(map(str, wins))} |", flush=True)


if __name__ == "__main__":
    lessons()
    half_test()
    gap_along_s()
