"""One set of samples, given to this project's methods and to their peers alike."""

import time
from dataclasses import dataclass, replace
from functools import lru_cache

import numpy as np

from sgica.arrays import Matrix
from sgica.features.compare.peers import PEERS, best_scaled, run_peer, samples_with
from sgica.model.problem import draw_samples
from sgica.runs.scenario import Scenario
from sgica.scoring.matching import UNMATCHED, match_columns
from sgica.scoring.score import score
from sgica.solvers.doubts import with_doubts
from sgica.solvers.methods import METHODS

OWN_METHODS = tuple(name for name, method in METHODS.items() if not method.replaced)
MAX_NUMBERS = 10**7  # n · (r + s): FastICA holds all samples in memory, several times over
TIME_LIMIT = 15.0  # seconds, for this project's methods
PEER_SECONDS = 30.0  # of processor time. Peers have no limit of their own, so their worker is ended
MAX_UNASKED = 120 * 120  # r · max(r, s): past this, every peer takes seconds


@dataclass(frozen=True, eq=False)
class MethodResult:
    """One method's answer. `matched` is None if it could not run, and `note` then says why."""

    note: str
    matched: Matrix | None = None  # Â in the order and signs of A, then any columns left over
    marks: tuple[str, ...] = ()  # for each column of A: "found", "missed" or "uncounted"
    distance: float = 0.0
    seconds: float = 0.0  # of processor time
    doubts: tuple[str, ...] = ()
    answered: str | None = None  # the method that "auto" chose

    @property
    def found(self) -> int:
        return self.marks.count("found")

    @property
    def identifiable(self) -> int:
        return len(self.marks) - self.marks.count("uncounted")


def compared_scenario(scenario: Scenario) -> Scenario:
    """The scenario, with as many samples as can really be drawn and no choices made by hand."""
    n = min(scenario.n, MAX_NUMBERS // (scenario.r + scenario.s))
    return replace(scenario, n=int(n), method="paper", moves=())


def is_slow(method: str, scenario: Scenario) -> bool:
    large = scenario.r * max(scenario.r, scenario.s) > MAX_UNASKED
    return method in PEERS and (large or PEERS[method].slow)


def run_method(method: str, scenario: Scenario) -> MethodResult:
    """Run one of `OWN_METHODS` or `PEERS` on the comparison's samples."""
    A = scenario.true_mixing()
    if method in PEERS:
        if PEERS[method].needs_samples or scenario.n <= 2 * scenario.r:
            samples = _samples(scenario)
        else:  # a few rows with the same covariance serve as well, and are far quicker
            samples = samples_with(_covariance(scenario), 2 * scenario.r)
        peer = run_peer(method, samples, scenario.s, scenario.solver_seed)
        if peer.mixing is None:
            return MethodResult(peer.note)
        return _judged(best_scaled(peer.mixing, A), A, peer.seconds, peer.note)[0]

    covariance, began = _covariance(scenario), time.thread_time()
    result = replace(scenario, method=method).solve(covariance, scenario.n, TIME_LIMIT)
    note = result.reason if result.status == "out_of_time" else ""
    entry, places = _judged(result.mixing, A, time.thread_time() - began, note)
    return replace(
        entry,
        doubts=with_doubts(result, covariance, scenario.n).describe_doubts(places),
        answered=result.method if METHODS[method].delegates else None,
    )


def _samples(scenario: Scenario) -> Matrix:
    A, n = scenario.true_mixing(), int(scenario.n)
    return draw_samples(
        A, n, scenario.noise, scenario.seed, scenario.sources, scenario.correlations
    )


@lru_cache(maxsize=1)  # a worker gets one comparison's methods in a row
def _covariance(scenario: Scenario) -> Matrix:
    samples = _samples(scenario)
    return samples.T @ samples / scenario.n


def _judged(
    estimate: Matrix, A: Matrix, seconds: float, note: str
) -> tuple[MethodResult, list[int]]:
    """The entry, and where each column of the estimate stands in its `matched`."""
    matching, scored = match_columns(estimate, A), score(estimate, A)
    paired = matching.partner != UNMATCHED
    partners = matching.partner[paired]
    left_over = np.delete(np.arange(estimate.shape[1]), partners)
    matched = np.hstack([np.zeros_like(A), estimate[:, left_over]])
    places = np.empty(estimate.shape[1], dtype=int)
    places[partners] = np.flatnonzero(paired)
    places[left_over] = A.shape[1] + np.arange(left_over.size)
    matched[:, places[partners]] = estimate[:, partners] * matching.sign[paired]
    marks = np.select([scored.found, scored.identifiable], ["found", "missed"], "uncounted")
    entry = MethodResult(note, matched, tuple(marks.tolist()), matching.distance, seconds)
    return entry, places.tolist()
