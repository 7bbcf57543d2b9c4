"""The quantities in the paper's theorems, for one matrix. A "shape" lacks its unknown constant."""

import math
from dataclasses import dataclass
from typing import Literal, TypeAlias

import numpy as np

from sgica.model.problem import Problem
from sgica.solvers.paper.thresholds import Thresholds
from sgica.theory.alignment import Alignment, chance_alignment
from sgica.theory.overlap import Overlaps, overlaps

Margin: TypeAlias = Literal["chance", "theorem", "none"]  # which h to put in OC(h)
# The links of the paper's argument, in order.
ClaimName: TypeAlias = Literal[
    "model", "samples", "meetings", "lines", "condition", "input", "scip", "test", "recovery"
]

DELTA = 0.1  # the chance of failure that the theorems are asked to allow
EPSILONS = (0.0, 0.001, 0.003, 0.01, 0.03, 0.1, 0.3, 1.0)


def least_beta(alpha: float) -> float:
    """Corollary 2's boundary, for ½ < α < 1."""
    return max(3 - 4 * alpha, 1 - alpha)


def expected_attempts(s: float) -> float:
    """Theorem 5's bound on the mean number of attempts."""
    return 6 * s / 5


def theta_window(r: float, s: float) -> tuple[float, float]:
    """The shapes of Theorem 1's two bounds on θ."""
    log = math.log(r / DELTA)
    return log / r, 1 / (math.sqrt(s) + log)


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
    off_diagonal_error: float  # the largest entry of |Σ̄ − AAᵀ| off the diagonal
    diagonal_error: float  # and on it, where D is
    largest_entry: float  # |A|∞
    largest_variance: float  # |Σ|∞

    def h(self, margin: Margin) -> float:
        """L is taken at 2ε, so that is the width at which chance points get in."""
        choices = {
            "chance": self.alignment.h[2 * self.epsilon],
            "theorem": self.r * self.theta / 10,
        }
        return choices.get(margin, 0)

    @property
    def log(self) -> float:
        return math.log(self.r / DELTA)

    @property
    def exponents(self) -> tuple[float, float] | None:
        """(α, β), with θ = s^−α and n = s^2β. A single source gives no base for them."""
        if self.s == 1:
            return None
        return -math.log(self.theta, self.s) + 0.0, math.log(self.n, self.s) / 2

    @property
    def samples_shape(self) -> float:
        """Theorem 1's n."""
        return self.largest_variance**2 * (self.s**4 * self.theta**6 + self.log**2) * self.log

    @property
    def error_shape(self) -> float:
        """Theorem 1's bound on d."""
        return self.largest_entry**2 * self.largest_variance * math.sqrt(self.log / self.n)

    @property
    def epsilon_shape(self) -> float:
        """Theorem 4's ε."""
        return 1 / (self.s**2 * self.theta**3 + self.log)

    @property
    def input_error(self) -> float:
        """|Σ̄ − AAᵀ|∞."""
        return max(self.off_diagonal_error, self.diagonal_error)

    @property
    def allowed_error(self) -> float:
        """What Theorem 7 allows of `input_error`: (1 − e^{−ε/4}) c."""
        return -math.expm1(-self.epsilon / 4) * self.c


def theory_of(problem: Problem, theta: float, thresholds: Thresholds) -> Theory:
    A = problem.mixing
    errors = np.abs(problem.covariance - A @ A.T)
    diagonal_error = float(errors.diagonal().max())
    np.fill_diagonal(errors, 0)
    return Theory(
        len(A),
        A.shape[1],
        theta,
        problem.n or math.inf,
        overlaps(A),
        chance_alignment(A, sorted({*EPSILONS, 2 * thresholds.epsilon})),
        thresholds.c,
        thresholds.epsilon,
        float(errors.max()),
        diagonal_error,
        float(np.abs(A).max()),
        float(problem.population.max()),
    )
