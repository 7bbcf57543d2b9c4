"""The quantities in the paper's theorems, for one matrix. A "shape" lacks its unknown constant."""

import math
from dataclasses import dataclass
from typing import Literal, TypeAlias

import numpy as np

from sgica.arrays import Mask
from sgica.model.problem import Problem
from sgica.solvers.paper.thresholds import Thresholds
from sgica.theory.alignment import Alignment, alignments
from sgica.theory.overlap import Overlaps, long_enough, overlaps

Margin: TypeAlias = Literal["chance", "printed", "theorem", "none"]  # which h to put in OC(h)
# The links of the paper's argument, in order.
ClaimName: TypeAlias = Literal[
    "model", "samples", "meetings", "lines", "condition", "input", "scip", "test", "recovery"
]

DELTA = 0.1  # the chance of failure that the theorems are asked to allow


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
    long_enough: Mask  # the columns that meet the condition of the half test's proof
    alignment: Alignment  # h over the clean pairs, as in the paper's appendix
    printed_alignment: Alignment  # h over all pairs, as Definition 5 is printed
    c: float  # the paper's thresholds, whichever method ran
    epsilon: float
    input_error: float  # |Σ̄ − AAᵀ − D|∞: sampling, and any correlations that the model lacks
    largest_entry: float  # |A|∞
    largest_variance: float  # |Σ|∞

    def h(self, margin: Margin) -> float:
        """L is taken at 2ε, so that is the width at which chance points get in."""
        if (measured := self.measured(margin)) is not None:
            return measured.h[2 * self.epsilon]
        return self.r * self.theta / 10 if margin == "theorem" else 0

    def measured(self, margin: Margin) -> Alignment | None:
        """The count behind this h, if it is a count."""
        return {"chance": self.alignment, "printed": self.printed_alignment}.get(margin)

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
    def allowed_error(self) -> float:
        """What Theorem 7 allows of `input_error`: (1 − e^{−ε/4}) c."""
        return -math.expm1(-self.epsilon / 4) * self.c


def theory_of(problem: Problem, theta: float, noise: float, thresholds: Thresholds) -> Theory:
    A = problem.mixing
    assumed = A @ A.T + noise**2 * np.eye(len(A))
    terms = overlaps(A)
    readings = alignments(A, [2 * thresholds.epsilon])
    return Theory(
        len(A),
        A.shape[1],
        theta,
        problem.n or math.inf,
        terms,
        long_enough(A, terms, np.full(len(A), noise**2)),
        readings.clean,
        readings.printed,
        thresholds.c,
        thresholds.epsilon,
        float(np.abs(problem.covariance - assumed).max()),
        float(np.abs(A).max()),
        float(problem.population.max()),
    )
