"""Steps as students write them, right and wrong."""

from collections import Counter
from contextlib import suppress

import numpy as np

import sgica
from sgica.runs.run import recorded_run, with_truth


def mean(copies):
    return copies.mean(axis=1)


def in_K(gamma1, gamma2, c):
    return np.flatnonzero((abs(gamma1) >= c) & (abs(gamma2) >= c))


def all_of_K(gamma1, gamma2, c, epsilon):
    return in_K(gamma1, gamma2, c)


def most_neighbours(gamma1, gamma2, c, epsilon):
    K = in_K(gamma1, gamma2, c)
    slopes = gamma2[K] / gamma1[K]
    quotients = slopes[:, None] / slopes
    near = (quotients > 0) & (abs(np.log(abs(quotients))) <= 2 * epsilon + 1e-9)
    return K[near[near.sum(axis=1).argmax()]] if K.size else []


def rounded_mode(gamma1, gamma2, c, epsilon):
    """It is right only for an exact matrix."""
    slopes = {k: round(gamma2[k] / gamma1[k], 6) for k in in_K(gamma1, gamma2, c)}
    best = Counter(slopes.values()).most_common(1)
    return [k for k in slopes if slopes[k] == best[0][0]]


def largest_entry(residual, c, rng):
    return np.unravel_index(np.triu(abs(residual), 1).argmax(), residual.shape)


def nonzeros(block, c):
    return np.count_nonzero(np.triu(abs(block) >= c, 1))


def like_the_papers(*names):
    """The paper's own functions, wrapped so that they count as a student's."""
    papers = sgica.Steps()

    def wrapped(function):
        return lambda *arguments: function(*arguments)

    return sgica.Steps(**{name: wrapped(getattr(papers, name)) for name in names})


def traced(problem, steps=None, **options):
    trace = sgica.Trace(problem.covariance)
    options |= {"on_event": trace.record, "steps": steps, "check": False}
    sgica.recover(problem.covariance, problem.n, "paper", **options)
    return trace


def run_of(steps, seed=1, n=10**5):
    problem = sgica.simulate(24, 3, 0.35, n=n, noise=0.3, seed=seed)
    trace = sgica.Trace(problem.covariance, most_rejections=3)
    with suppress(ValueError):
        sgica.recover(problem.covariance, n, "paper", seed, trace.record, steps=steps, check=False)
    return with_truth(recorded_run(trace, n), problem)
