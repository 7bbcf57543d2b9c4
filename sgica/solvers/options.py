"""What a caller can ask of a solver. Each option is declared and checked here, once."""

import math
from dataclasses import dataclass, field, replace
from typing import Self, get_args

from sgica import checks
from sgica.arrays import Pair
from sgica.events import AcceptanceTest
from sgica.solvers.paper.own_steps import NO_OWN_STEPS, OwnSteps

DEFAULT_METHOD = "auto"
DEFAULT_TIME_LIMIT = 60.0  # seconds
TESTS: tuple[AcceptanceTest, ...] = get_args(AcceptanceTest)
# In a cone this wide, slopes differ by a factor of e²⁰. In a much wider one, e^ε would overflow.
WIDEST_CONE = 10.0

_SCIP_ONLY = {"needs": "runs_scip"}


@dataclass(frozen=True)
class Move:
    """An attempt in which a person takes some decisions. None leaves one to the solver."""

    pair: Pair
    slope: float | None = None  # the cone nearest to this slope wins, however few points it has
    accept: bool | None = None  # overrules the sparser test


@dataclass(frozen=True)
class Options:
    """The arguments of `recover` that reach a solver.

    A field's "needs" names the flag that a `Method` must have, to take that option.
    """

    n: float | None = None
    seed: int = 0
    n_sources: int | None = None
    test: AcceptanceTest = field(default="sparser", metadata={"needs": "has_papers_test"})
    c: float | None = field(default=None, metadata=_SCIP_ONLY)
    epsilon: float | None = field(default=None, metadata=_SCIP_ONLY)
    first_pairs: tuple[Move, ...] = field(default=(), metadata={"needs": "makes_attempts"})
    steps: OwnSteps = field(default=NO_OWN_STEPS, metadata={"needs": "as_published"})

    def checked(self, r: int) -> Self:
        """The same in plain numbers, or a ValueError if they do not suit a matrix of r rows."""
        if self.test not in TESTS:
            raise ValueError(f"test must be {' or '.join(map(repr, TESTS))}, not {self.test!r}")
        n, n_sources, c, epsilon = self.n, self.n_sources, self.c, self.epsilon
        if n is not None and n != math.inf:
            n = checks.whole_number("n", n, at_least=1)
        if n_sources is not None:
            n_sources = checks.whole_number("n_sources", n_sources, at_least=1)
        if c is not None:
            c = checks.finite_number("c", c)
        if epsilon is not None:
            epsilon = checks.finite_number("epsilon", epsilon, zero_allowed=True)
            if epsilon > WIDEST_CONE:
                raise ValueError(f"epsilon must be at most {WIDEST_CONE:g}, not {epsilon!r}")
        seed = checks.whole_number("seed", self.seed, at_least=0)
        moves = tuple(_checked_move(move, r) for move in self.first_pairs)
        self._refuse_overruling_own_steps(moves)
        return replace(
            self, n=n, seed=seed, n_sources=n_sources, c=c, epsilon=epsilon, first_pairs=moves
        )

    def _refuse_overruling_own_steps(self, moves: tuple[Move, ...]) -> None:
        if self.steps.accept and self.test != "sparser":
            raise ValueError("your accept takes the place of the test, so leave test out")
        if self.steps.names and any(move != Move(move.pair) for move in moves):
            raise ValueError("with own steps, a Move cannot choose a cone or overrule the test")


def _checked_move(move: Move, r: int) -> Move:
    if move.slope is not None:
        checks.finite_number("the size of a Move's slope", abs(move.slope), zero_allowed=True)
    return replace(move, pair=checks.off_diagonal_pair(move.pair, r))
