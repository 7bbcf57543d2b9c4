"""One set of samples, given to this project's methods and to their peers alike."""

import time
from dataclasses import dataclass, replace

import numpy as np

from sgica.arrays import Matrix
from sgica.compare.peers import PEERS, best_scaled, run_peer
from sgica.model.problem import draw_samples
from sgica.runs.scenario import Scenario
from sgica.scoring.matching import UNMATCHED, match_columns
from sgica.scoring.score import score

MOST_NUMBERS = 10**7  # n · (r + s): the peers hold all samples in memory, several times over
TIME_LIMIT = 15.0  # seconds, for this project's methods


@dataclass(frozen=True, eq=False)
class Entry:
    """One method's answer. `matched` is None if it could not run, and `note` then says why."""

    note: str
    matched: Matrix | None = None  # Â in the order and signs of A, then any columns left over
    found: int = 0
    identifiable: int = 0
    distance: float = 0.0
    seconds: float = 0.0

    @property
    def nbytes(self) -> int:
        return 500 + (0 if self.matched is None else self.matched.nbytes)


def contest(scenario: Scenario) -> Scenario:
    """The scenario, with as many samples as can really be drawn and no choices made by hand."""
    n = min(scenario.n, MOST_NUMBERS // (scenario.r + scenario.s))
    return replace(scenario, n=int(n), method="paper", moves=())


def true_mixing(at: Scenario) -> Matrix:
    return at.true_mixing()


def enter(method: str, at: Scenario) -> Entry:
    """Run "paper", "refined" or one of `PEERS` on the contest's samples."""
    A = true_mixing(at)
    samples = draw_samples(A, int(at.n), at.noise, at.seed, at.sources)
    if method in PEERS:
        peer = run_peer(method, samples, at.s, at.seed)
        if peer.mixing is None:
            return Entry(peer.note)
        return _judged(best_scaled(peer.mixing, A), A, peer.seconds, peer.note)
    began = time.perf_counter()
    result = replace(at, method=method).solve(samples.T @ samples / at.n, at.n, TIME_LIMIT)
    note = result.reason if result.status == "out_of_time" else ""
    return _judged(result.mixing, A, time.perf_counter() - began, note)


def _judged(estimate: Matrix, A: Matrix, seconds: float, note: str) -> Entry:
    matching, scored = match_columns(estimate, A), score(estimate, A)
    paired = matching.partner != UNMATCHED
    matched = np.zeros_like(A)
    matched[:, paired] = estimate[:, matching.partner[paired]] * matching.sign[paired]
    left_over = np.delete(estimate, matching.partner[paired], axis=1)
    found, identifiable = int(scored.found.sum()), int(scored.identifiable.sum())
    return Entry(
        note, np.hstack([matched, left_over]), found, identifiable, matching.distance, seconds
    )
