"""The default: the refined method where it explains Σ, and the rotation where it does not."""

import math
from collections.abc import Sequence
from dataclasses import replace

import numpy as np

from sgica.arrays import Matrix, Pair, Vector
from sgica.events import AttemptsOmitted, Emitter, Event, PairChosen, Rejected
from sgica.solvers.deadline import Deadline
from sgica.solvers.rank import standard_deviations
from sgica.solvers.refined.search import search
from sgica.solvers.result import Result
from sgica.solvers.rotation.evidence import looks_solved
from sgica.solvers.rotation.search import count_for_turning, rotate
from sgica.solvers.scale import EXACT_SIGMA, NONZERO_SIGMAS, Scale, choose_scale
from sgica.solvers.threads import one_thread

MAX_HELD_BYTES = 100_000_000  # of events that wait for the choice
NONZERO_PRICE = 12.0  # in σ²: what an entry of 3.5 standard errors explains
NEARLY_NOISE = 1.15  # in σ²: the mean square that right columns may leave, by chance
RESERVED = 0.2  # of the time: on a dense Σ the refined method could use it all, and still fail
ROWS_READ = 50
MAX_SPARSE_COLUMNS = 300  # turning more takes minutes, and a sparse Σ has little to gain


@one_thread()
def answer(
    covariance: Matrix,
    n: float | None,
    n_sources: int | None,
    first_pairs: Sequence[Pair],
    seed: int,
    deadline: Deadline,
    emit: Emitter,
) -> Result:
    """Each method runs as it would alone. A listener hears only the one that answers."""
    heard = _Held(emit)
    rng = np.random.default_rng(seed)
    dense = _is_dense(covariance, n)
    sooner = _with_reserve(deadline) if dense else deadline
    result = search(covariance, n, n_sources, first_pairs, rng, sooner, heard.emit)
    affordable = dense or result.mixing.shape[1] <= MAX_SPARSE_COLUMNS
    if affordable and not deadline.passed and not _is_convincing(result, covariance, n):
        counted, second = count_for_turning(covariance, n, n_sources, deadline), _Held(emit)
        rng = np.random.default_rng(seed)
        turned = rotate(covariance, n, n_sources, rng, deadline, second.emit, counted)
        scale = choose_scale(covariance, n)
        # Where the model is only roughly true, more columns always fit better, and mean nothing.
        if turned.mixing.size and (
            (counted.rough and not counted.crowded)
            or _cost(turned, covariance, scale) < _cost(result, covariance, scale)
        ):
            result, heard = turned, second
    heard.release()
    return result


def _is_dense(covariance: Matrix, n: float | None) -> bool:
    """Whether most correlations stand out of the noise, judged on some of the rows."""
    units, rows = standard_deviations(covariance), np.s_[:: math.ceil(len(covariance) / ROWS_READ)]
    noise = NONZERO_SIGMAS * max(1 / math.sqrt(n or math.inf), EXACT_SIGMA)
    return bool((np.abs(covariance[rows]) > noise * np.outer(units[rows], units)).mean() > 0.5)


def _with_reserve(deadline: Deadline) -> Deadline:
    return replace(deadline, at=(1 - RESERVED) * deadline.at + RESERVED * deadline.clock())


def _is_convincing(result: Result, covariance: Matrix, n: float | None) -> bool:
    """Sparse beyond chance, and complete, or stalled over a residual that is nearly noise."""
    fits = result.status == "complete"
    if result.status == "stalled" and n is not None:
        left = _left(result, covariance, choose_scale(covariance, n))
        fits = (left**2).mean() < NEARLY_NOISE and np.abs(left).max() < 2 * NONZERO_SIGMAS
    return bool(fits) and looks_solved(result.mixing != 0)


def _cost(result: Result, covariance: Matrix, scale: Scale) -> float:
    """What Â leaves of the correlations, plus the price of its nonzeros."""
    left = _left(result, covariance, scale)
    return float(left @ left + NONZERO_PRICE * np.count_nonzero(result.mixing))


def _left(result: Result, covariance: Matrix, scale: Scale) -> Vector:
    """The residual above its diagonal, in standard errors."""
    residual = scale.standardise(covariance - result.mixing @ result.mixing.T)
    return residual[np.triu_indices(len(residual), 1)] / scale.sigma


class _Held:
    """A method's events, kept back until it is known whether it answers."""

    def __init__(self, emit: Emitter) -> None:
        self.listener = emit.listener
        self.emit = Emitter(self._hold if emit.listener else None)
        self.events: list[Event] = []
        self.nbytes = self.attempt_began = 0

    def release(self) -> None:
        for event in self.events:
            assert self.listener is not None
            self.listener(event)

    def _hold(self, event: Event) -> None:
        if isinstance(event, PairChosen):
            self.attempt_began = len(self.events)
        self.events.append(event)
        self.nbytes += sum(getattr(value, "nbytes", 0) for value in vars(event).values())
        if isinstance(event, Rejected) and self.nbytes > MAX_HELD_BYTES:
            self.events[self.attempt_began :] = [AttemptsOmitted(1)]
