"""The default: the method that suits Σ goes first, and the other follows unless that convinces."""

import math
from collections.abc import Callable
from dataclasses import replace
from functools import cache
from typing import NamedTuple

import numpy as np

from sgica.arrays import Matrix
from sgica.events import AttemptsOmitted, Emitter, Event, PairChosen, Rejected
from sgica.solvers.deadline import Deadline
from sgica.solvers.options import Options
from sgica.solvers.rank import SourceCount, has_time_to_count
from sgica.solvers.refined.hubs import find_hubs
from sgica.solvers.refined.search import search
from sgica.solvers.remainder import FINEST_SIGMA, Remainder
from sgica.solvers.result import UNTURNED, Result
from sgica.solvers.rotation.search import count_for_rotation, estimated_sources, rotate
from sgica.solvers.rotation.support import looks_solved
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


class _Sparsity(NamedTuple):
    """What some of the rows say of Σ."""

    density: float  # the share of nonzeros, with those that hide in the noise
    is_faint: bool


class _Run(NamedTuple):
    result: Result
    events: "_HeldEvents"


@one_thread()
def choose_and_solve(
    covariance: Matrix, options: Options, deadline: Deadline, emit: Emitter
) -> Result:
    """Each method runs as it would alone. A listener hears only the one that answers."""
    n, n_sources = options.n, options.n_sources
    r, scale = len(covariance), choose_scale(covariance, n)
    sparsity = _sparsity(covariance, scale)
    count = cache(lambda: count_for_rotation(covariance, n, n_sources, deadline))

    def refined(until: Deadline) -> _Run:
        held = _HeldEvents(emit)
        return _Run(search(covariance, options, until, held.emit, scale), held)

    def rotation(until: Deadline) -> _Run:
        held = _HeldEvents(emit)
        return _Run(rotate(covariance, options, until, held.emit, count()), held)

    def is_final(result: Result) -> bool:
        if deadline.passed:
            return True
        if result.method == "refined" and (
            not has_time_to_count(r, deadline)
            or _is_rotation_pointless(result, covariance, scale, sparsity, count)
        ):
            return True
        return not try_both and _is_convincing(result, covariance, scale, n_sources)

    def is_unturned(result: Result) -> bool:
        """Whether the search stalled, and only the time limit kept the rotation from its turn."""
        has_stalled = result.method == "refined" and result.status == "stalled"
        is_late = deadline.passed or not has_time_to_count(r, deadline)
        return has_stalled and is_late and not _is_large_and_sparse(result, sparsity)

    # With few samples either method may miss a source, and what it leaves still passes for noise.
    try_both = scale.sampled and any(r <= rows and scale.sigma**-2 < few for rows, few in TRY_BOTH)
    may_rotate = not options.first_pairs and has_time_to_count(r, deadline)
    rotate_first = may_rotate and _suits_rotation(covariance, scale, sparsity, count)
    first, second = (rotation, refined) if rotate_first else (refined, rotation)
    may_be_slow = rotate_first or sparsity.density > MOSTLY_NONZERO or scale.guessed
    run = first(deadline.sooner(RESERVED) if may_be_slow else deadline)
    if not is_final(run.result):
        searched, rotated = (second(deadline), run) if rotate_first else (run, second(deadline))
        wins = _rotation_wins(
            searched.result, rotated.result, covariance, scale, count(), n_sources
        )
        run = rotated if wins else searched
    elif is_unturned(run.result):
        run = run._replace(result=run.result.doubting(*run.result.doubt_records, UNTURNED))
    run.events.release()
    return run.result


def _sparsity(covariance: Matrix, scale: Scale) -> _Sparsity:
    varying = np.flatnonzero(covariance.diagonal() > 0)
    rows = varying[:: math.ceil(varying.size / ROWS_READ) or 1]
    entries = covariance[np.ix_(rows, varying)] / np.outer(scale.units[rows], scale.units[varying])
    sizes = np.abs(entries[rows[:, None] != varying]) / scale.sigma
    clear = sizes[sizes >= NONZERO_SIGMAS]
    density = clear.size / max(sizes.size, 1)
    if not scale.sampled or not sizes.size:
        return _Sparsity(density, is_faint=False)
    density = max(density, 1 - float((sizes < 1).mean()) / WITHIN_ONE_SIGMA)
    return _Sparsity(density, is_faint=not clear.size or bool(np.median(clear) < FAINT))


def _suits_rotation(
    covariance: Matrix, scale: Scale, sparsity: _Sparsity, count: Callable[[], SourceCount]
) -> bool:
    """The refined method needs zeros in Σ, and nonzeros that stand out one by one."""
    r = len(covariance)
    if sparsity.density > TOO_DENSE:
        return True
    if not sparsity.is_faint or r > MAX_FAINT_ROWS:
        return False
    return not count().crowded or (
        not scale.guessed
        and sparsity.density > LEAST_FAINT_DENSITY
        and estimated_sources(scale.standardise(covariance), scale.sigma) < MAX_FAINT_SOURCES * r
    )


def _is_rotation_pointless(
    result: Result,
    covariance: Matrix,
    scale: Scale,
    sparsity: _Sparsity,
    count: Callable[[], SourceCount],
) -> bool:
    """Whether the rotation would take long, and is not to be expected to find more."""
    if _is_large_and_sparse(result, sparsity):
        return True
    if result.status == "complete" or len(covariance) <= QUICK_TO_TURN:
        return False
    if not find_hubs(np.abs(scale.standardise(covariance)) >= scale.c).size:
        return False
    left = _remainder(result, covariance, scale)
    return left.energy < (1 - NEARLY_ALL) * left.whole_energy and count().crowded


def _is_large_and_sparse(result: Result, sparsity: _Sparsity) -> bool:
    return result.mixing.shape[1] > MAX_SPARSE_COLUMNS and sparsity.density <= MOSTLY_NONZERO


def _is_convincing(result: Result, covariance: Matrix, scale: Scale, asked: int | None) -> bool:
    """Sparse beyond chance, with as many columns as were asked for, and leaving about noise."""
    if scale.sampled and result.mixing.shape[1] < (asked or 0):
        return False
    fits = result.status == "complete"
    if result.method == "rotation":  # its own test is of the whole, and may miss a short source
        if fits and scale.sampled:
            left = _remainder(result, covariance, scale)
            fits = left.is_noise or _is_nearly_noise(left)
    elif result.status == "stalled" and not scale.guessed:
        fits = _is_nearly_noise(_remainder(result, covariance, scale))
    return fits and looks_solved(result.mixing != 0)


def _is_nearly_noise(left: Remainder) -> bool:
    r, sigma = len(left.covariance), left.scale.sigma
    is_small = left.energy < NEARLY_NOISE * sigma**2 * r * (r - 1)
    return bool(is_small and left.largest < 2 * left.scale.c)


def _rotation_wins(
    searched: Result,
    rotated: Result,
    covariance: Matrix,
    scale: Scale,
    counted: SourceCount,
    asked: int | None,
) -> bool:
    widths = searched.mixing.shape[1], rotated.mixing.shape[1]
    if 0 in widths:
        return bool(widths[1] > 0)
    convincing = _is_convincing(searched, covariance, scale, asked)
    if convincing and rotated.status != "complete" and widths[0] > widths[1]:
        return False
    if scale.guessed and not counted.crowded:  # the small entries of a dense Σ are no noise
        scale = replace(scale, sigma=min(scale.sigma, max(counted.misfit, FINEST_SIGMA)))
    left = [_remainder(result, covariance, scale) for result in (searched, rotated)]
    misfits = [each.energy / (2 * scale.sigma**2) for each in left]
    # Columns have no price if they were asked for, or if the eigenvalues have counted them.
    due = asked or (0 if counted.crowded else counted.count)
    if scale.sampled and min(widths) < max(widths) <= due:
        fuller = int(widths[1] > widths[0])
        complete = [result.status == "complete" for result in (searched, rotated)]
        fills_request = widths[fuller] == asked and not complete[1 - fuller]
        if complete[fuller] or fills_request or misfits[fuller] < misfits[1 - fuller]:
            return bool(fuller)
    prices = [NONZERO_PRICE * np.count_nonzero(result.mixing) for result in (searched, rotated)]
    # Where the model is only roughly true, more weights always fit better, and mean nothing.
    # But a model also looks rough if the count missed sources. The rotation then leaves much.
    explains_most = left[1].energy < (1 - MOST) * left[1].whole_energy
    is_rough = counted.rough and not counted.crowded
    if is_rough and (explains_most or prices[0] > MANY_MORE * prices[1]):
        return not convincing
    # The refined method keeps a tie, since its trace shows more.
    return bool(misfits[1] + prices[1] + NONZERO_PRICE < misfits[0] + prices[0])


def _remainder(result: Result, covariance: Matrix, scale: Scale) -> Remainder:
    return Remainder.of(Nonzeros.of(result.mixing, scale.units), covariance, scale)


class _HeldEvents:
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
