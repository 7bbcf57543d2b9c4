"""The quantities in the paper's theorems, for one run. Unknown constants are left out."""

import math
from dataclasses import dataclass
from typing import Literal, TypeAlias

import numpy as np

from sgica.model.problem import Problem
from sgica.solvers.paper.thresholds import choose_thresholds
from sgica.theory.alignment import Alignment, chance_alignment
from sgica.theory.overlap import Overlaps, overlaps

Margin: TypeAlias = Literal["chance", "theorem", "none"]  # which h to put in OC(h)

EPSILONS = (0.0, 0.001, 0.003, 0.01, 0.03, 0.1, 0.3, 1.0)


def least_beta(alpha: float) -> float:
    """The corollary's boundary, for ½ < α < 1."""
    return max(3 - 4 * alpha, 1 - alpha)


def expected_attempts(s: float) -> float:
    """The bound on the mean number of attempts, under the overlap condition."""
    return 6 * s / 5


def theta_window(r: float, s: float) -> tuple[float, float]:
    """The shapes of the theorem's two bounds on θ, without C, c and δ."""
    return math.log(r) / r, 1 / (math.sqrt(s) + math.log(r))


@dataclass(frozen=True, eq=False)
class Theory:
    r: int
    s: int
    theta: float
    n: float
    overlaps: Overlaps
    alignment: Alignment
    c: float  # the paper's thresholds, whichever method ran
    epsilon: float
    sampling_error: float  # |Σ̄ − Σ|∞
    largest_entry: float  # |A|∞
    largest_variance: float  # |Σ|∞

    @property
    def nbytes(self) -> int:
        return 4 * self.overlaps.size.nbytes + 2000

    def h(self, margin: Margin) -> float:
        """L is taken at 2ε, so that is the width at which chance points get in."""
        choices = {
            "chance": self.alignment.h[2 * self.epsilon],
            "theorem": self.r * self.theta / 10,
        }
        return choices.get(margin, 0)

    @property
    def exponents(self) -> tuple[float, float] | None:
        """(α, β), with θ = s^−α and n = s^2β. A single source gives no base for them."""
        if self.s == 1:
            return None
        return math.log(1 / self.theta, self.s), math.log(self.n, self.s) / 2

    @property
    def allowed_error(self) -> float:
        """What the proof allows of `sampling_error`."""
        return self.c * self.epsilon / 4

    @property
    def error_shape(self) -> float:
        """|A|∞² |Σ|∞ √(log r / n): d is at most an unknown multiple of this."""
        return self.largest_entry**2 * self.largest_variance * math.sqrt(math.log(self.r) / self.n)


def theory_of(problem: Problem, theta: float, c: float | None, epsilon: float | None) -> Theory:
    A, n = problem.mixing, problem.n or math.inf
    paper = choose_thresholds(problem.covariance, n, c, epsilon)
    return Theory(
        len(A),
        A.shape[1],
        theta,
        n,
        overlaps(A),
        chance_alignment(A, sorted({*EPSILONS, 2 * paper.epsilon})),
        paper.c,
        paper.epsilon,
        float(np.abs(problem.covariance - problem.population).max()),
        float(np.abs(A).max()),
        float(problem.population.max()),
    )
