"""Seeded small runs of every kind, and what is true of them, worked out the slow and plain way."""

import math
from dataclasses import replace
from functools import cache, cached_property

import numpy as np

import sgica
from sgica import Move, events
from sgica.runs.run import Run, with_truth
from sgica.runs.scenario import Scenario

RUNS = {"paper": 90, "half": 60, "thresholds": 50, "by hand": 50, "refined": 50, "rotation": 10}
WITH_ATTEMPTS = [kind for kind in RUNS if kind != "rotation"]


def random_scenario(kind, seed):
    rng = np.random.default_rng([list(RUNS).index(kind), seed])

    def pick(*options):
        return options[rng.integers(len(options))]

    r = pick(2, 3, 8, 12, 16, 21, 21, 30, 30, 40)
    s = pick(1, 2, 3, 4, 4, 6, 9, 14)
    theta = pick(0.12, 0.2, 0.2, 0.3, 0.45) if r > 3 else pick(0.6, 1.0)
    n = pick(math.inf, math.inf, math.inf, 20, 1000, 10**4, 10**5, 10**8)
    scenario = Scenario(r, s, theta, n, pick(0.0, 0.0, 0.25, 0.5, 2.0), seed)

    def move():
        pair = tuple(rng.choice(r, 2, replace=False).tolist())
        return Move(pair, pick(None, float(rng.normal())), pick(None, True, True, False))

    match kind:
        case "half":
            return replace(scenario, test="half")
        case "thresholds":
            return replace(scenario, c=pick(None, 0.02, 0.4), epsilon=pick(None, 0.0, 0.05, 1.0))
        case "by hand":
            moves = tuple(move() for _ in range(pick(1, 3, 6)))
            return replace(scenario, moves=moves, test=pick("sparser", "half"))
        case "refined" | "rotation":
            return replace(scenario, method=kind, n_sources=pick(None, None, None, max(s - 1, 1)))
    return scenario


def run_of(scenario, most_rejections=8):
    """The bound keeps a stalled run short, and gives many traces an omission."""
    problem = scenario.problem()
    trace = sgica.Trace(problem.covariance, most_rejections=most_rejections)
    result = scenario.solve(problem.covariance, scenario.n, 60, trace.record)
    return with_truth(Run(trace, result, scenario.n, None), problem)


@cache
def runs(kind):
    scenarios = [random_scenario(kind, seed) for seed in range(RUNS[kind])]
    return [(scenario, run_of(scenario)) for scenario in scenarios]


@cache
def attempts(kind):
    return [
        Plain(scenario, run, index)
        for scenario, run in runs(kind)
        for index in range(len(run.trace.attempts))
    ]


def least_nonzero(run):
    return run.started.c * np.outer(run.started.units, run.started.units)


def nonzeros(matrix, least):
    return int(np.triu(np.abs(matrix) >= least, 1).sum())


def relative_error(column, a):
    if not a.any():
        return math.inf
    return min(np.linalg.norm(column - a), np.linalg.norm(column + a)) / np.linalg.norm(a)


class Plain:
    """One attempt, from the definitions. It takes only the solver's choices from the trace."""

    def __init__(self, scenario, run, index):
        self.scenario, self.run, self.index = scenario, run, index
        self.attempt = attempt = run.trace.attempts[index]
        self.paper = scenario.method == "paper"
        self.A, (self.i1, self.i2) = run.truth.mixing, attempt.pair
        self.estimate = run.trace.mixing_at(attempt.first_step)
        self.R = run.trace.covariance - self.estimate @ self.estimate.T
        self.nonzero = np.abs(self.R) >= least_nonzero(run)
        self.K = [
            k
            for k in range(scenario.r)
            if self.nonzero[self.i1, k]
            and self.nonzero[self.i2, k]
            and (self.paper or k not in attempt.pair)
        ]
        chosen, estimated = attempt.find(events.SetChosen), attempt.find(events.ColumnEstimated)
        self.slope = chosen.slope if chosen else None
        self.column = estimated.column if estimated else None

    def __repr__(self):
        return f"attempt {self.attempt.chosen.attempt} of {self.scenario}"

    def near(self, slope, width=1):
        """The points of K on this line, in its cone at so many ε, or in its band."""
        epsilon, units = self.run.started.epsilon, self.run.started.units
        x, y = self.R[self.i1], self.R[self.i2]
        if not self.paper:
            u1, u2 = units[self.i1], units[self.i2]
            distance = np.abs(y - slope * x) / units / math.hypot(u2, slope * u1)
            return [k for k in self.K if distance[k] <= epsilon]
        reach = max(width * epsilon, 1e-7)
        return [k for k in self.K if math.exp(-reach) <= y[k] / x[k] / slope < math.exp(reach)]

    @cached_property
    def L(self):
        return self.near(self.slope, 2) if self.K else []

    @cached_property
    def held(self):
        """The sources that have a column of Â within 10%."""
        errors = [[relative_error(column, a) for a in self.A.T] for column in self.estimate.T]
        return sorted({int(np.argmin(row)) for row in errors if min(row) < 0.1})

    @cached_property
    def sources(self):
        """Those that reach both rows of the pair."""
        return [j for j, a in enumerate(self.A.T) if a[self.i1] and a[self.i2]]

    def spoilt(self, j):
        """The copies that miss source j's ratios with nothing sampled or left over, (r, |L|)."""
        held = self.A[:, self.held]
        ideal = (self.run.truth.population - held @ held.T)[:, self.L]
        ideal[np.abs(ideal) < 1e-12] = 0
        with np.errstate(all="ignore"):
            ratios = ideal / ideal[self.i1]
        true = self.A[:, [j]] / self.A[self.i1, j]
        missed = ~np.isclose(ratios, true, rtol=1e-9, atol=1e-12)
        missed[self.i1] = False
        return missed

    @cached_property
    def shared(self):
        return [j for j in self.sources if j not in self.held]
