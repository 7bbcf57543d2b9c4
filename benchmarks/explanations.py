"""How often the opening setting works, and how well a verdict's advice holds on other orders.

Run: python -m benchmarks.explanations
"""

import math
import statistics
import time
from collections.abc import Iterator
from dataclasses import replace
from itertools import islice

import numpy as np

from sgica.runs.causes import KINDS, SMALLER_A, find_causes
from sgica.runs.scenario import OPENING, Scenario
from sgica.runs.trials import Trials

SEEDS = range(20_000, 20_600)
FAILURES = 40
FRESH_ORDERS = range(90_000, 90_010)


def failing_scenarios() -> Iterator[Scenario]:
    rng = np.random.default_rng(0)
    while True:
        scenario = Scenario(
            r=int(rng.integers(40, 81)),
            s=int(rng.integers(3, 11)),
            theta=round(rng.uniform(0.1, 0.3), 2),
            n=(1e4, 1e5, 1e6, math.inf)[rng.integers(4)],
            noise=(0.1, 0.5, 1.0)[rng.integers(3)],
            seed=int(rng.integers(10**4)),
            draw="nested",
        )
        if not Trials(math.inf).works(scenario):
            yield scenario


def main() -> None:
    trials = Trials(math.inf)
    working = sum(bool(trials.works(replace(OPENING, seed=seed))) for seed in SEEDS)
    print(f"The opening setting works on {working} of {len(SEEDS)} seeds")

    fresh, seconds, smaller, alone = [], [], 0, 0
    for scenario in islice(failing_scenarios(), FAILURES):
        began = time.thread_time()
        causes = find_causes(scenario, trials, set(KINDS) - {"method"})
        seconds.append(time.thread_time() - began)
        alone += causes.alone is not None
        if causes.helps(best := causes.ranked()[0]):
            smaller += best.kind in SMALLER_A
            others = (replace(best.scenario, order=order) for order in FRESH_ORDERS)
            fresh.append(sum(bool(trials.works(other)) for other in others))
    print(f"Of {FAILURES} failures, {len(fresh)} get advice, {smaller} of them a smaller A first")
    print(f"{alone} have a column that fails alone")
    print(f"Successes of the first advice in {len(FRESH_ORDERS)} fresh orders: {sorted(fresh)}")
    print(f"Processor time: median {statistics.median(seconds):.1f} s, most {max(seconds):.1f} s")


if __name__ == "__main__":
    main()
