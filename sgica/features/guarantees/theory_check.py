"""A matrix held against the paper's argument: its quantities, and SCIP tried on its pairs."""

import math
from dataclasses import dataclass, replace
from typing import NamedTuple

import numpy as np

from sgica.arrays import Mask, Matrix, Pair
from sgica.events import AcceptanceTest, Emitter
from sgica.runs.scenario import Scenario
from sgica.scoring.score import EXACT_WITHIN, FOUND_WITHIN, errors_from_products
from sgica.solvers.options import Move
from sgica.solvers.paper.deflation import passes_test
from sgica.solvers.paper.residual import Residual
from sgica.solvers.paper.scip import identify_column
from sgica.solvers.paper.thresholds import Thresholds, choose_thresholds
from sgica.theory.overlap import shared_sources
from sgica.theory.theorems import Theory, theory_of

MAX_PAIRS = 100  # of each kind
MAX_WORK = 3 * 10**7  # pairs × r², since one pair can cost a pass over the whole matrix


class Probe(NamedTuple):
    """SCIP and the test on one pair of the input, before any deflation."""

    pair: Pair
    error: float  # |±â − a|₂ / |a|₂ for the nearest column a of A; infinite without an â
    right: bool
    before: int  # the nonzeros of â's block
    after: int
    # These three are of the first source j that the pair shares.
    weaker_entry: float  # min(|a_j(i₁)|, |a_j(i₂)|)
    largest_entry: float  # |a_j|∞
    entry_error: float  # |±â − a_j|∞

    def passes(self, test: AcceptanceTest) -> bool:
        return passes_test(self.before, self.after, test)


class Probes(NamedTuple):
    tried: list[Probe]
    pairs: int  # all of this kind that a run could draw

    @property
    def is_sample(self) -> bool:
        return len(self.tried) < self.pairs


@dataclass(frozen=True, eq=False)
class TheoryCheck:
    theory: Theory
    clean: Probes  # the pairs that share one source
    contaminated: Probes  # two or more

    @property
    def wrong(self) -> list[Probe]:
        """The probes that gave a column, and not one of A's."""
        tried = self.clean.tried + self.contaminated.tried
        return [probe for probe in tried if math.isfinite(probe.error) and not probe.right]

    def worst_accepted(self, test: AcceptanceTest) -> Probe | None:
        accepted = (probe for probe in self.wrong if probe.passes(test))
        return max(accepted, key=lambda probe: probe.error, default=None)


def checked_part(scenario: Scenario) -> Scenario:
    """The scenario without what `check_theory` ignores, so that runs can share a check."""
    return replace(scenario, method="paper", test="sparser", order=None, n_sources=None, moves=())


def check_theory(scenario: Scenario) -> TheoryCheck:
    problem = scenario.problem()
    A = problem.mixing
    thresholds = choose_thresholds(problem.covariance, scenario.n, scenario.c, scenario.epsilon)
    residual = Residual(problem.covariance.copy(), thresholds)
    shared = np.triu(shared_sources(A != 0), 1) * (np.abs(residual.matrix) >= thresholds.c)
    count = min(MAX_PAIRS, MAX_WORK // len(A) ** 2)

    def probe_some(kind: Mask) -> Probes:
        pairs = np.argwhere(kind)
        drawn = np.random.default_rng(0).choice(len(pairs), min(count, len(pairs)), replace=False)
        chosen = pairs[np.sort(drawn)].tolist()
        return Probes([_probe(residual, (i1, i2), thresholds, A) for i1, i2 in chosen], len(pairs))

    theory = theory_of(problem, scenario.theta, scenario.noise, thresholds)
    return TheoryCheck(theory, probe_some(shared == 1), probe_some(shared > 1))


def _probe(residual: Residual, pair: Pair, thresholds: Thresholds, A: Matrix) -> Probe:
    rows = np.abs(A[list(pair)])
    j = int(rows.all(axis=0).argmax())
    sizes = float(rows[:, j].min()), float(np.abs(A[:, j]).max())
    c, epsilon = thresholds.c, thresholds.epsilon
    column = identify_column(residual.matrix, Move(pair), c, epsilon, Emitter(None))
    if column is None:
        return Probe(pair, math.inf, False, 0, 0, *sizes, math.inf)

    squared_norms = np.einsum("ij,ij->j", A, A)
    error = float(errors_from_products(column @ A, column @ column, squared_norms).min())
    right = error < (EXACT_WITHIN if epsilon < 1e-8 else FOUND_WITHIN)  # as in a diagnosis
    entry_error = min(float(np.abs(sign * column - A[:, j]).max()) for sign in (1, -1))
    _, before, after = residual.sparser_test(column)
    return Probe(pair, error, right, before, after, *sizes, entry_error)
