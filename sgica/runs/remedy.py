"""The nearest scenario in which a failed method works, found by trying."""

import itertools
import math
import time
from collections.abc import Callable
from dataclasses import replace

from sgica.runs.run import run_scenario
from sgica.runs.scenario import Scenario

LARGEST_R_TRIED = 600  # larger runs are too slow to try by the dozen


def nearest_success(
    scenario: Scenario, seconds: float, on_try: Callable[[Scenario], None] = lambda _: None
) -> Scenario | None:
    """Try ever larger changes of n, s, r and θ, with c and ε at their defaults."""
    deadline = time.monotonic() + seconds
    for candidate in _neighbours(
        replace(scenario, c=None, epsilon=None, sources="gaussian", moves=())
    ):
        left = deadline - time.monotonic()
        if left <= 0:
            break
        on_try(candidate)
        if candidate != scenario and run_scenario(candidate, min(left, seconds / 8)).succeeded:
            return candidate
    return None


def _neighbours(start: Scenario) -> list[Scenario]:
    """Ordered by the size of the change: the sum of the log factors, with n's counted less."""
    ns = {start.n * factor for factor in (1, 10, 1000) if start.n * factor <= 1e12} | {math.inf}
    ss = {math.ceil(start.s * factor) for factor in (1, 0.7, 0.5, 0.25, 0.1)} | {min(start.s, 5)}
    rs = {min(round(start.r * factor), LARGEST_R_TRIED) for factor in (1, 1.5, 3)}
    rs |= {max(min(rs), 100)}
    thetas = {start.theta, float(f"{start.theta / 2:.2g}"), 0.1, 0.2}

    def size_of_change(to: Scenario) -> tuple[float, float, int, int]:
        factors = (to.s / start.s, to.r / start.r, to.theta / start.theta)
        more_samples = 0 if to.n == start.n else min(math.log10(to.n / start.n), 5) / 5
        return sum(abs(math.log(f)) for f in factors) + more_samples, to.theta, to.r, to.s

    candidates = [
        replace(start, n=n, s=s, r=r, theta=theta)
        for n, s, r, theta in itertools.product(ns, ss, rs, thetas)
        # Skip what is too crowded to be worth the time.
        if s * theta**2 < (0.6 if start.method == "paper" else 1.5)
    ]
    return sorted(candidates, key=size_of_change)
