"""Why a run failed, found by experiment: change one thing, run again, and count."""

from collections.abc import Collection
from dataclasses import dataclass, replace
from typing import get_args

from sgica.runs.changes import Kind, changes
from sgica.runs.link import SEED
from sgica.runs.scenario import Scenario
from sgica.runs.trials import Trials

ORDERS = 5  # one success can be luck
CLEARLY_BETTER = 4  # more orders than the unchanged setting; a lead of 3 is often chance
KINDS: tuple[Kind, ...] = get_args(Kind)


@dataclass(frozen=True)
class Experiment:
    """One change, over the same orders of pairs as every other."""

    kind: Kind
    scenario: Scenario
    works: tuple[bool | None, ...]  # for each of `in_each_order`; None where time ran out
    rivals: tuple[Scenario, ...] = ()  # the others of its kind that were run, and did no better
    cut_short: bool = False  # time ran out before this kind was done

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


@dataclass(frozen=True)
class Causes:
    unchanged: Experiment
    changed: tuple[Experiment, ...]

    def is_cause(self, it: Experiment) -> bool:
        if it is self.unchanged:  # the order is to blame if most others work
            return 2 * it.successes > ORDERS
        # An order that was not tried might have worked unchanged.
        lead = it.successes - (ORDERS - self.unchanged.works.count(False))
        return it.kind != "method" and lead >= CLEARLY_BETTER

    def ranked(self) -> list[Experiment]:
        """What explains most comes first. Another method explains nothing."""

        def rank(it: Experiment) -> tuple[bool, bool, bool, bool, int]:
            smaller_a = it.kind in ("sources", "theta")
            cures = it.successes > 0
            return not cures, it.kind == "method", not self.is_cause(it), smaller_a, -it.successes

        return sorted((self.unchanged, *self.changed), key=rank)


def in_each_order(at: Scenario) -> list[Scenario]:
    """The scenario itself, then with the solver's seeds that follow its own."""
    orders = ((at.solver_seed + k) % (int(SEED.high) + 1) for k in range(1, ORDERS))
    return [at, *(replace(at, order=order) for order in orders)]


def find_causes(at: Scenario, trials: Trials, kinds: Collection[Kind] = KINDS) -> Causes:
    """Experiment on a run that failed, for as long as `trials` has time."""
    covariance = trials.problem(at).covariance
    candidates = {kind: them for kind, them in changes(at, covariance).items() if kind in kinds}
    for first, *_ in candidates.values():  # if time is short, every kind gets one run
        trials.works(first)
    unchanged = _best_of("order", [at], trials)
    return Causes(unchanged, tuple(_best_of(*item, trials) for item in candidates.items()))


def _best_of(kind: Kind, candidates: list[Scenario], trials: Trials) -> Experiment:
    tried: list[Experiment] = []
    for candidate in candidates:
        works = tuple(map(trials.works, in_each_order(candidate)))
        tried.append(Experiment(kind, candidate, works))
        if all(works):
            break
    best = max(tried, key=lambda it: it.successes)
    rivals = tuple(it.scenario for it in tried if it is not best and it.trials == ORDERS)
    return replace(best, rivals=rivals, cut_short=any(it.trials < ORDERS for it in tried))
