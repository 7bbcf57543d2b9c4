"""The default: the method that suits Σ goes first, and the other follows unless that convinces."""

import math
from collections.abc import Callable, Sequence
from dataclasses import replace
from functools import cache
from typing import NamedTuple

import numpy as np

from sgica.arrays import Matrix, Pair
from sgica.events import AttemptsOmitted, Emitter, Event, PairChosen, Rejected
from sgica.solvers.deadline import Deadline
from sgica.solvers.rank import SourceCount, has_time_to_count
from sgica.solvers.refined.hubs import MOST_ROWS, find_hubs
from sgica.solvers.refined.search import search
from sgica.solvers.remainder import FINEST_SIGMA, Remainder
from sgica.solvers.result import Result
from sgica.solvers.rotation.evidence import looks_solved
from sgica.solvers.rotation.search import count_for_turning, estimated_sources, rotate
from sgica.solvers.scale import NONZERO_SIGMAS, Scale, choose_scale
from sgica.solvers.sparse import Nonzeros
from sgica.solvers.threads import one_thread

MAX_HELD_BYTES = 100_000_000  # of events that wait for the choice
ROWS_READ = 100
WITHIN_ONE_SIGMA = 0.683  # of noise
MOSTLY_NONZERO = 0.5  # share of Σ, from which the refined method may fail slowly
TOO_DENSE = 0.82  # and from which it mostly does
FAINT = 12.0  # in σ: if the median nonzero is smaller, many others are hidden in the noise
MAX_FAINT_ROWS = 250  # with more, the rotation takes several times as long as the refined method
MAX_FAINT_SOURCES = 1.15  # for each variable, and the same holds
LEAST_FAINT_DENSITY = 0.25  # in a sparser Σ, sources too many to count are too short to turn
TRY_BOTH = ((50, 2000), (MAX_FAINT_ROWS, 500))  # up to so many rows, with fewer samples than this
RESERVED = 0.2  # of the time, for the second method
MAX_SPARSE_COLUMNS = 300  # turning more takes minutes, and a sparse Σ has little to gain
QUICK_TO_TURN = 120  # variables: with no more, the rotation ends within a second or two
NONZERO_PRICE = 12.0  # in σ²: what an entry of 3.5 standard errors explains
NEARLY_NOISE = 1.15  # in σ²: the mean square that right columns may leave, by chance
MANY_MORE = 1.2  # times as many nonzeros
MOST, NEARLY_ALL = 0.8, 0.95  # of the squared correlations


class _Texture(NamedTuple):
    """What some of the rows say of Σ."""

    density: float  # the share of nonzeros, with those that hide in the noise
    is_faint: bool


class _Run(NamedTuple):
    result: Result
    events: "_Held"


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
    r, scale = len(covariance), choose_scale(covariance, n)
    texture = _texture(covariance, scale)
    count = cache(lambda: count_for_turning(covariance, n, n_sources, deadline))

    def refined(until: Deadline) -> _Run:
        held, rng = _Held(emit), np.random.default_rng(seed)
        result = search(covariance, n, n_sources, first_pairs, rng, until, held.emit, scale)
        return _Run(result, held)

    def turned(until: Deadline) -> _Run:
        held, rng = _Held(emit), np.random.default_rng(seed)
        return _Run(rotate(covariance, n, n_sources, rng, until, held.emit, count()), held)

    def stands(result: Result) -> bool:
        if deadline.passed:
            return True
        if result.method == "refined" and (
            not has_time_to_count(r, deadline)
            or _is_beyond_turning(result, covariance, scale, texture, count)
        ):
            return True
        return not try_both and _is_convincing(result, covariance, scale, n_sources)

    # With few samples either method may miss a source, and what it leaves still passes for noise.
    try_both = scale.sampled and any(r <= rows and scale.sigma**-2 < few for rows, few in TRY_BOTH)
    may_turn = not first_pairs and has_time_to_count(r, deadline)
    turn_first = may_turn and _suits_turning(covariance, scale, texture, count)
    first, second = (turned, refined) if turn_first else (refined, turned)
    may_be_slow = turn_first or texture.density > MOSTLY_NONZERO or scale.guessed
    run = first(deadline.sooner(RESERVED) if may_be_slow else deadline)
    if not stands(run.result):
        searched, rotated = (second(deadline), run) if turn_first else (run, second(deadline))
        wins = _turning_wins(searched.result, rotated.result, covariance, scale, count(), n_sources)
        run = rotated if wins else searched
    run.events.release()
    return run.result


def _texture(covariance: Matrix, scale: Scale) -> _Texture:
    varying = np.flatnonzero(covariance.diagonal() > 0)
    rows = varying[:: math.ceil(varying.size / ROWS_READ) or 1]
    entries = covariance[np.ix_(rows, varying)] / np.outer(scale.units[rows], scale.units[varying])
    sizes = np.abs(entries[rows[:, None] != varying]) / scale.sigma
    clear = sizes[sizes >= NONZERO_SIGMAS]
    density = clear.size / max(sizes.size, 1)
    if not scale.sampled or not sizes.size:
        return _Texture(density, is_faint=False)
    density = max(density, 1 - float((sizes < 1).mean()) / WITHIN_ONE_SIGMA)
    return _Texture(density, is_faint=not clear.size or bool(np.median(clear) < FAINT))


def _suits_turning(
    covariance: Matrix, scale: Scale, texture: _Texture, count: Callable[[], SourceCount]
) -> bool:
    """The refined method needs zeros in Σ, and nonzeros that stand out one by one."""
    r = len(covariance)
    if texture.density > TOO_DENSE:
        return True
    if not texture.is_faint or r > MAX_FAINT_ROWS:
        return False
    return not count().crowded or (
        not scale.guessed
        and texture.density > LEAST_FAINT_DENSITY
        and estimated_sources(scale.standardise(covariance), scale.sigma) < MAX_FAINT_SOURCES * r
    )


def _is_beyond_turning(
    result: Result,
    covariance: Matrix,
    scale: Scale,
    texture: _Texture,
    count: Callable[[], SourceCount],
) -> bool:
    """Whether the rotation would take long, and is not to be expected to find more."""
    if result.mixing.shape[1] > MAX_SPARSE_COLUMNS and texture.density <= MOSTLY_NONZERO:
        return True
    if result.status == "complete" or not QUICK_TO_TURN < len(covariance) <= MOST_ROWS:
        return False
    if not find_hubs(np.abs(scale.standardise(covariance)) >= scale.c).size:
        return False
    left = _left(result, covariance, scale)
    return left.energy < (1 - NEARLY_ALL) * left.whole_energy and count().crowded


def _is_convincing(result: Result, covariance: Matrix, scale: Scale, asked: int | None) -> bool:
    """Sparse beyond chance, with as many columns as were asked for, and leaving about noise."""
    if scale.sampled and result.mixing.shape[1] < (asked or 0):
        return False
    fits = result.status == "complete"
    if result.method == "rotation":  # its own test is of the whole, and may miss a short source
        if fits and scale.sampled:
            left = _left(result, covariance, scale)
            fits = left.is_noise or _is_nearly_noise(left)
    elif result.status == "stalled" and not scale.guessed:
        fits = _is_nearly_noise(_left(result, covariance, scale))
    return fits and looks_solved(result.mixing != 0)


def _is_nearly_noise(left: Remainder) -> bool:
    r, sigma = len(left.covariance), left.scale.sigma
    is_small = left.energy < NEARLY_NOISE * sigma**2 * r * (r - 1)
    return bool(is_small and left.largest < 2 * left.scale.c)


def _turning_wins(
    searched: Result,
    turned: Result,
    covariance: Matrix,
    scale: Scale,
    counted: SourceCount,
    asked: int | None,
) -> bool:
    widths = searched.mixing.shape[1], turned.mixing.shape[1]
    if 0 in widths:
        return bool(widths[1] > 0)
    convincing = _is_convincing(searched, covariance, scale, asked)
    if convincing and turned.status != "complete" and widths[0] > widths[1]:
        return False
    if scale.guessed and not counted.crowded:  # the small entries of a dense Σ are no noise
        scale = replace(scale, sigma=min(scale.sigma, max(counted.misfit, FINEST_SIGMA)))
    left = [_left(result, covariance, scale) for result in (searched, turned)]
    misfits = [each.energy / (2 * scale.sigma**2) for each in left]
    # Columns have no price if they were asked for, or if the eigenvalues have counted them.
    due = asked or (0 if counted.crowded else counted.count)
    if scale.sampled and min(widths) < max(widths) <= due:
        fuller = int(widths[1] > widths[0])
        if misfits[fuller] < misfits[1 - fuller]:
            return bool(fuller)
    prices = [NONZERO_PRICE * np.count_nonzero(result.mixing) for result in (searched, turned)]
    # Where the model is only roughly true, more weights always fit better, and mean nothing.
    # But a model also looks rough if the count missed sources. The rotation then leaves much.
    explains_most = left[1].energy < (1 - MOST) * left[1].whole_energy
    is_rough = counted.rough and not counted.crowded
    if is_rough and (explains_most or prices[0] > MANY_MORE * prices[1]):
        return not convincing
    # The refined method keeps a tie, since its trace shows more.
    return bool(misfits[1] + prices[1] + NONZERO_PRICE < misfits[0] + prices[0])


def _left(result: Result, covariance: Matrix, scale: Scale) -> Remainder:
    return Remainder.of(Nonzeros.of(result.mixing, scale.units), covariance, scale)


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
