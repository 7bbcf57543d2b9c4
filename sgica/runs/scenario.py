"""A scenario: the few numbers that decide a problem and its run."""

import time
from dataclasses import dataclass

from sgica.arrays import Matrix
from sgica.events import Listener
from sgica.model.problem import Problem, simulate
from sgica.solvers.api import recover
from sgica.solvers.deadline import Deadline
from sgica.solvers.move import Move
from sgica.solvers.result import Result


@dataclass(frozen=True)
class Scenario:
    """The defaults are the app's opening scene."""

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

    def problem(self) -> Problem:
        return simulate(
            self.r, self.s, self.theta, self.n, self.noise, self.seed, sources=self.sources
        )

    def solve(
        self,
        covariance: Matrix,
        n: float | None,
        time_limit: float,
        on_event: Listener | None = None,
    ) -> Result:
        """Run this scenario's solver on a covariance matrix. It looks for no doubts.

        The limit is in seconds of this thread's processor time, so a busy server changes no run.
        """
        paper = self.method == "paper"
        pairs = [] if self.method == "rotation" else [move.pair for move in self.moves]
        return recover(
            covariance,
            n,
            self.method,
            self.seed,
            on_event,
            c=self.c if paper else None,
            epsilon=self.epsilon if paper else None,
            first_pairs=self.moves if paper else pairs,
            time_limit=Deadline.after(time_limit, time.thread_time),
            check=False,
        )
