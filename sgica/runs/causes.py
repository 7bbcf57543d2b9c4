"""What would help a run that failed, found by experiment: change one thing, and count."""

import math
from collections.abc import Collection
from dataclasses import dataclass, replace
from typing import Any, Literal, NamedTuple, TypeAlias, get_args

import numpy as np

from sgica.arrays import Indices, Matrix
from sgica.runs.link import EPSILON, SEED, C, Link, N, within_sample_limit
from sgica.runs.scenario import Scenario
from sgica.runs.trials import Trials
from sgica.solvers.methods import METHODS
from sgica.solvers.paper.thresholds import choose_thresholds

# Those that keep all of A stand first: among equal cures, they explain most.
Kind: TypeAlias = Literal[
    "order",
    "source_correlation",
    "noise_correlation",
    "noise",
    "samples",
    "thresholds",
    "test",
    "entries",
    "sources",
    "theta",
    "method",
]

_SHARES_KEPT = (0.5, 0.25)  # of s, or of θ
_FACTORS = ((0.5, 1), (2, 1), (1, 0.5), (1, 2))  # of c and of ε
_FOR_EXACT = ((0.01, 0.001), (0.1, 0.02))  # c and ε, where they were round-off and 0

ORDERS = 5  # one success can be luck
CLEARLY_BETTER = 4  # more orders than the unchanged setting; a lead of 3 is often chance
FURTHER_ORDERS = 15  # for a change that leads clearly: one that works half the time often does
FURTHER_FAILURES = 3  # that it may have among them
SHORTEST_TRIED = 2  # columns that are run alone
KINDS: tuple[Kind, ...] = get_args(Kind)
SMALLER_A = ("sources", "theta")


def changes(scenario: Scenario, covariance: Matrix) -> dict[Kind, list[Scenario]]:
    """For each kind of change that applies, its candidates in the order to try them."""
    method = METHODS[scenario.method]
    nested = scenario.draw == "nested" and scenario.mixing is None
    shares = _SHARES_KEPT if nested else ()
    # A lone source overlaps nothing, and so cures whatever θ is.
    fewest = 2 if scenario.s > 2 else 1
    candidates: dict[Kind, list[dict[str, Any]]] = {
        "order": [{"moves": ()}] if method.makes_attempts else [],
        "source_correlation": [{"source_correlation": 0.0}],
        "noise_correlation": [{"noise_correlation": 0.0}],
        "noise": [{"noise": 0.0}],
        "samples": [{"n": n} for n in _more_samples(scenario)],
        "thresholds": _other_thresholds(scenario, covariance) if method.runs_scip else [],
        "test": [{"test": "half"}] if method.has_papers_test else [],
        "entries": [{"entries": "gaussian"}] if scenario.mixing is None else [],
        "sources": [{"s": max(int(scenario.s * share), fewest)} for share in shares],
        "theta": [{"theta": _rounded(scenario.theta * share)} for share in shares],
        "method": [{"method": other} for other in _methods(scenario)],
    }
    found = {}
    for kind, values in candidates.items():
        distinct = dict.fromkeys(replace(scenario, **new) for new in values)
        if others := [other for other in distinct if other != scenario]:
            found[kind] = others
    return found


def _methods(scenario: Scenario) -> tuple[str, ...]:
    """The refined method is slow to give up on a dense Σ."""
    if METHODS[scenario.method].replaced:
        return "paper", *_methods(replace(scenario, method="paper"))[:-1]
    if scenario.s * scenario.theta**2 > 1:
        return "rotation", "refined", "paper"
    return "refined", "rotation", "paper"


def _more_samples(scenario: Scenario) -> list[float]:
    """Both, because the paper's method is another procedure on an exact Σ: it has no cones."""
    if scenario.n == math.inf:
        return []
    more = Link(replace(scenario, n=int(min(100 * scenario.n, N.high))))
    return [math.inf, within_sample_limit(more)[0].scenario.n]


def _other_thresholds(scenario: Scenario, covariance: Matrix) -> list[dict[str, Any]]:
    used = choose_thresholds(covariance, scenario.n, scenario.c, scenario.epsilon)
    scaled = [(used.c * c, used.epsilon * epsilon) for c, epsilon in _FACTORS]
    return [{"c": None, "epsilon": None}] + [
        {"c": min(_rounded(c), C.high), "epsilon": min(_rounded(epsilon), EPSILON.high)}
        for c, epsilon in (scaled if used.epsilon else _FOR_EXACT)
        if _rounded(c) > 0
    ]


def _rounded(value: float) -> float:
    return float(f"{value:.2g}")


@dataclass(frozen=True)
class Experiment:
    """One change, over the same orders of pairs as every other."""

    kind: Kind
    scenario: Scenario
    works: tuple[bool | None, ...]  # for each of `in_each_order`; None where time ran out
    rivals: tuple[Scenario, ...] = ()  # the others of its kind that were run, and did no better
    cut_short: bool = False  # time ran out before this kind was done
    further: tuple[bool | None, ...] = ()  # in the orders after those, if it led clearly

    @property
    def share(self) -> float:
        return (self.successes + self.further.count(True)) / (ORDERS + len(self.further))

    @property
    def outcomes(self) -> list[bool]:
        """Of every order that was run, the further ones included."""
        return [works for works in (*self.works, *self.further) if works is not None]

    @property
    def mostly_works(self) -> bool:
        return 2 * sum(self.outcomes) > len(self.outcomes)

    @property
    def successes(self) -> int:
        return self.works.count(True)

    @property
    def trials(self) -> int:
        return ORDERS - self.works.count(None)

    @property
    def cure(self) -> Scenario | None:
        """The change in the run's own order if that works, and else in the first that does."""
        return in_each_order(self.scenario)[self.works.index(True)] if self.successes else None


class LoneFailure(NamedTuple):
    """A column that the run missed, and that fails in every order with no other source."""

    column: int
    nonzeros: int


@dataclass(frozen=True)
class Causes:
    unchanged: Experiment
    changed: tuple[Experiment, ...]
    alone: LoneFailure | None = None

    def leads_clearly(self, change: Experiment) -> bool:
        # An order that was not tried might have worked unchanged.
        lead = change.successes - (ORDERS - self.unchanged.works.count(False))
        return change.kind != "method" and lead >= CLEARLY_BETTER

    def helps(self, change: Experiment) -> bool:
        if change is self.unchanged:  # the order is to blame if most others work
            return 2 * change.successes > ORDERS
        if self.drops_lone_failure(change):
            return False
        failures = len(change.further) - change.further.count(True)
        return self.leads_clearly(change) and failures <= FURTHER_FAILURES

    def drops_lone_failure(self, change: Experiment) -> bool:
        """Such a change works by doing away with the column that fails."""
        return self.alone is not None and change.kind in SMALLER_A

    def promising(self) -> list[Experiment]:
        """The changes to the setting that worked in most of their runs, clear lead or not."""
        return [
            change
            for change in self.ranked()
            if change is not self.unchanged
            and change.kind != "method"
            and change.mostly_works
            and not self.drops_lone_failure(change)
        ]

    def ranked(self) -> list[Experiment]:
        """What explains most comes first. Another method explains nothing."""

        def rank(change: Experiment) -> tuple[bool, bool, bool, bool, float]:
            kind, cures = change.kind, change.successes > 0
            return (
                not cures,
                kind == "method",
                not self.helps(change),
                kind in SMALLER_A,
                -change.share,
            )

        return sorted((self.unchanged, *self.changed), key=rank)


def in_each_order(scenario: Scenario, count: int = ORDERS) -> list[Scenario]:
    """The scenario itself, then with the solver's seeds that follow its own."""
    orders = ((scenario.solver_seed + k) % (int(SEED.high) + 1) for k in range(1, count))
    return [scenario, *(replace(scenario, order=order) for order in orders)]


def find_causes(
    scenario: Scenario,
    trials: Trials,
    kinds: Collection[Kind] = KINDS,
    missed: Indices | None = None,
) -> Causes:
    """Experiment on a run that failed, for as long as `trials` has time.

    `missed` holds the columns that the run did not find. Without it, the run is made again.
    """
    covariance = trials.problem(scenario).covariance
    every = changes(scenario, covariance)
    candidates = {kind: changed for kind, changed in every.items() if kind in kinds}
    for first, *_ in candidates.values():  # if time is short, every kind gets one run
        trials.works(first)
    unchanged = _best_of("order", [scenario], trials)
    missed = trials.missed(scenario) if missed is None else missed
    causes = Causes(unchanged, (), _lone_failure(scenario, missed, trials))

    def tried(kind: Kind) -> Experiment:
        best = _best_of(kind, candidates[kind], trials)
        if not causes.leads_clearly(best):
            return best
        orders = in_each_order(best.scenario, ORDERS + FURTHER_ORDERS)[ORDERS:]
        further = tuple(map(trials.works, orders))
        return replace(best, further=further, cut_short=best.cut_short or None in further)

    return replace(causes, changed=tuple(map(tried, candidates)))


def _lone_failure(scenario: Scenario, missed: Indices, trials: Trials) -> LoneFailure | None:
    """If a column fails alone, the other sources are not to blame. Short ones are likeliest to."""
    if scenario.s <= 1:
        return None
    A = trials.problem(scenario).mixing
    sizes = np.count_nonzero(A, axis=0)
    shortest_first = sorted(missed.tolist(), key=sizes.__getitem__)
    for j in shortest_first[:SHORTEST_TRIED]:
        column = tuple((entry,) for entry in A[:, j].tolist())
        alone = replace(scenario, mixing=column, moves=(), n_sources=None)
        if all(trials.works(order) is False for order in in_each_order(alone)):
            return LoneFailure(j, int(sizes[j]))
    return None


def _best_of(kind: Kind, candidates: list[Scenario], trials: Trials) -> Experiment:
    tried: list[Experiment] = []
    for candidate in candidates:
        works = tuple(map(trials.works, in_each_order(candidate)))
        tried.append(Experiment(kind, candidate, works))
        if all(works):
            break
    best = max(tried, key=lambda experiment: experiment.successes)
    rivals = tuple(
        experiment.scenario
        for experiment in tried
        if experiment is not best and experiment.trials == ORDERS
    )
    return replace(
        best, rivals=rivals, cut_short=any(experiment.trials < ORDERS for experiment in tried)
    )
