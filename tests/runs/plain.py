"""Random small scenarios, and their outcome by the public functions and a plain loop."""

import math

import numpy as np

import sgica
from sgica.runs.scenario import Scenario


def random_scenarios(count, seed, methods=("paper",)):
    rng = np.random.default_rng(seed)

    def pick(*options):
        return options[rng.integers(len(options))]

    return [
        Scenario(
            r=pick(2, 8, 20, 30, 40),
            s=pick(1, 2, 3, 4, 6),
            theta=pick(0.1, 0.2, 0.3, 0.4),
            n=pick(30, 3000, 10**6, math.inf),
            noise=pick(0.0, 0.5, 1.5),
            seed=int(rng.integers(1000)),
            method=pick(*methods),
            c=pick(None, None, None, 0.4),
            draw=pick("plain", "nested"),
            test=pick("sparser", "sparser", "half"),
        )
        for _ in range(count)
    ]


def solved(scenario):
    problem = sgica.simulate(
        scenario.r,
        scenario.s,
        scenario.theta,
        scenario.n,
        scenario.noise,
        scenario.seed,
        scenario.draw == "nested",
    )
    paper = (
        {"c": scenario.c, "epsilon": scenario.epsilon, "test": scenario.test}
        if scenario.method == "paper"
        else {}
    )
    seed = scenario.seed if scenario.order is None else scenario.order
    result = sgica.recover(
        problem.covariance, scenario.n, scenario.method, seed, check=False, **paper
    )
    return problem.mixing, result.mixing


def nearest_errors(A, A_hat):
    """For each column with three or more nonzeros: the relative error, and that of an entry."""
    errors = []
    for a in A.T[np.count_nonzero(A, axis=0) >= 3]:
        misses = [sign * column - a for column in A_hat.T for sign in (1, -1)]
        miss = min(misses, key=np.linalg.norm, default=np.full_like(a, np.inf))
        errors.append((np.linalg.norm(miss) / np.linalg.norm(a), np.abs(miss).max()))
    return errors
