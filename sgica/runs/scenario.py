"""A scenario: the few numbers that decide a problem and its run."""

import math
import time
from dataclasses import dataclass, replace
from typing import Any, Literal, TypeAlias

import numpy as np

from sgica.arrays import Matrix
from sgica.events import AcceptanceTest, Listener
from sgica.model.departures import Correlations
from sgica.model.problem import Problem, planted_mixing, problem_of
from sgica.runs.drawn_matrix import Drawing
from sgica.solvers.api import recover
from sgica.solvers.deadline import Deadline
from sgica.solvers.methods import METHODS
from sgica.solvers.options import Move
from sgica.solvers.paper.own_steps import StepError
from sgica.solvers.result import Result

Draw: TypeAlias = Literal["plain", "nested"]


@dataclass(frozen=True)
class Scenario:
    """The defaults stand for what a link leaves out, so they can never change."""

    r: int = 60
    s: int = 5
    theta: float = 0.25
    n: float = 100_000  # infinite for the exact Σ
    noise: float = 0.5
    seed: int = 232
    method: str = "paper"
    c: float | None = None  # c and ε are the paper's: the refined method has no use for them
    epsilon: float | None = None
    sources: str = "gaussian"
    moves: tuple[Move, ...] = ()  # the first attempts, if they were made by hand
    draw: Draw = "plain"
    order: int | None = None  # the solver's seed, if it is not `seed`
    test: AcceptanceTest = "sparser"
    n_sources: int | None = None  # if the solver is told
    mixing: Drawing | None = None  # an A drawn by hand. It decides r, s and θ
    entries: str = "gaussian"  # of a random A
    source_correlation: float = 0.0
    noise_correlation: float = 0.0

    def __post_init__(self) -> None:
        if self.mixing is not None:
            A = np.array(self.mixing)
            density = float(f"{max(int(np.count_nonzero(A)), 1) / A.size:.3g}")
            for name, value in (("r", A.shape[0]), ("s", A.shape[1]), ("theta", density)):
                object.__setattr__(self, name, value)

    @property
    def density(self) -> float:
        """θ as it is shown. `theta` itself stays above 0, even for a drawing that is empty."""
        return 0.0 if self.mixing is not None and not np.any(self.mixing) else self.theta

    @property
    def solver_seed(self) -> int:
        return self.seed if self.order is None else self.order

    @property
    def correlations(self) -> Correlations:
        """Those that change Σ. It takes two sources, or some noise."""
        return Correlations(
            self.source_correlation if self.s > 1 else 0.0,
            self.noise_correlation if self.noise > 0 else 0.0,
        )

    def true_mixing(self) -> Matrix:
        if self.mixing is not None:
            return np.array(self.mixing)
        nested = self.draw == "nested"
        return planted_mixing(self.r, self.s, self.theta, self.seed, nested, self.entries)

    def problem(self) -> Problem:
        nested = self.draw == "nested" or self.mixing is not None
        A = self.true_mixing()
        return problem_of(A, self.n, self.noise, self.seed, self.sources, nested, self.correlations)

    def options(self) -> dict[str, Any]:
        """The keyword arguments of `recover` that are set, and that this method has a use for."""
        method = METHODS[self.method]
        moves = [move if method.as_published else move.pair for move in self.moves]
        given = {
            "n_sources": self.n_sources,
            "c": self.c,
            "epsilon": self.epsilon,
            "test": self.test,
            "first_pairs": moves,
        }
        unset: tuple[object, ...] = (None, [], "sparser")
        return {
            name: given[name] for name in given if method.takes(name) and given[name] not in unset
        }

    def solve(
        self,
        covariance: Matrix,
        n: float | None,
        time_limit: float,
        on_event: Listener | None = None,
    ) -> Result:
        """Run this scenario's solver on a covariance matrix. It looks for no doubts.

        The limit is in seconds of this thread's processor time, so a busy server changes no run.
        If an own step fails, the result says so in its status.
        """
        deadline, seed = Deadline.after(time_limit, time.thread_time), self.solver_seed
        options = self.options()
        options |= {"time_limit": deadline, "check": False}
        try:
            return recover(covariance, n, self.method, seed, on_event, **options)
        except StepError as error:
            return replace(error.result, traceback=error.their_traceback)


# Where real signals are mixed, these settings have no effect, and count as at their defaults.
DECIDED_BY_SIGNALS: dict[str, Any] = {
    "sources": "gaussian",
    "source_correlation": 0.0,
    "noise_correlation": 0.0,
}

# What a new visit shows. The setting works on 94% of seeds. This seed was picked: its first
# attempt has nine points on a line and four off it, and its second meets two sources at once.
OPENING = Scenario(r=48, s=3, theta=0.2, n=10**6, noise=0.1, seed=1479, draw="nested")

# Three sources of small whole numbers. The pair (7, 4) shows every step, and (3, 4) is a bad one.
_WORKED_COLUMNS = (
    (1, -2, 2, -1, 3, 0, 0, 0, 0, 0, 0, 0, 0, 0, 0),
    (0, 0, 0, -2, 1, -2, 3, 2, -3, -1, -2, 1, 0, 0, 0),
    (0, 0, 0, 0, 0, 0, 0, 0, 0, 0, -2, -3, -3, 1, 2),
)
WORKED_EXAMPLE = Scenario(
    n=math.inf,
    noise=0,
    seed=0,
    moves=(Move((7, 4)),),
    mixing=tuple(tuple(map(float, row)) for row in zip(*_WORKED_COLUMNS, strict=True)),
)
