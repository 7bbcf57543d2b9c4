"""The default method, which chooses between the refined method and the rotation.

The one that suits Σ runs first. Unless its result is convincing, the other runs too, and the better
result wins. These rules are our own, fitted to trials. docs/rotation-method.md lists them under
"How auto chooses".
"""

import math
from dataclasses import dataclass, replace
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

# Events wait until it is known which method answers. Past this size, rejected attempts are dropped.
MAX_HELD_BYTES = 100_000_000
# The density of Σ is estimated from about this many rows.
ROWS_READ = 100
# This share of normal noise lies within one σ of zero.
WITHIN_ONE_SIGMA = 0.683

# With this share of nonzeros in Σ, the refined method may fail slowly.
MOSTLY_NONZERO = 0.5
# With this share it mostly fails, so the rotation goes first.
TOO_DENSE = 0.82
# Σ is faint if its median nonzero is under this many σ. Many others then hide in the noise.
FAINT = 12.0
# A faint Σ is turned first up to this many rows, and this many sources for each row. Beyond that,
# the rotation takes several times as long as the refined method.
MAX_FAINT_ROWS = 250
MAX_FAINT_SOURCES = 1.15
# If the sources are too many to count, it must also be this dense, or they are too short to turn.
LEAST_FAINT_DENSITY = 0.25

# Both methods run if Σ has at most this many rows, and fewer than this many samples.
TRY_BOTH = ((50, 2000), (MAX_FAINT_ROWS, 500))
# A first method that may be slow leaves this share of the time to the second.
RESERVED = 0.2
# Turning more columns than this takes minutes, and a sparse Σ has little to gain from it.
MAX_SPARSE_COLUMNS = 300
# Up to this many variables, the rotation ends within a second or two.
QUICK_TO_TURN = 120

# A nonzero of Â must explain this many σ², as an entry of 3.5 standard errors does.
NONZERO_PRICE = 12.0
# By chance, even the right columns may leave a mean square of this many σ².
NEARLY_NOISE = 1.15
# A result is clearly sparser if the other has this many times as many nonzeros.
MANY_MORE = 1.2
# These are shares of the squared correlations that a result explains.
MOST = 0.8
NEARLY_ALL = 0.95


class _Sparsity(NamedTuple):
    """What some of the rows say of Σ."""

    density: float  # the share of nonzeros, with those that hide in the noise
    is_faint: bool


@dataclass(eq=False)
class _Problem:
    """What the rules for choosing may look at."""

    covariance: Matrix
    options: Options
    deadline: Deadline
    scale: Scale
    sparsity: _Sparsity
    _counted: SourceCount | None = None

    @property
    def r(self) -> int:
        return len(self.covariance)

    @property
    def counted(self) -> SourceCount:
        """Counting the sources takes cubic time, so it is done only when a rule asks."""
        if self._counted is None:
            n, n_sources = self.options.n, self.options.n_sources
            self._counted = count_for_rotation(self.covariance, n, n_sources, self.deadline)
        return self._counted


class _Run(NamedTuple):
    result: Result
    events: "_HeldEvents"


class _Scored(NamedTuple):
    """A result, with the two parts of its cost."""

    result: Result
    left: Remainder
    misfit: float  # the squared residual above the diagonal, in units of σ²
    price: float  # of Â's nonzeros, in the same units

    @property
    def cost(self) -> float:
        return self.misfit + self.price


@one_thread()
def choose_and_solve(
    covariance: Matrix, options: Options, deadline: Deadline, emit: Emitter
) -> Result:
    """Each method runs as it would alone. A listener hears only the one that answers."""
    scale = choose_scale(covariance, options.n)
    problem = _Problem(covariance, options, deadline, scale, _sparsity(covariance, scale))

    def refined(until: Deadline) -> _Run:
        held = _HeldEvents(emit)
        return _Run(search(covariance, options, until, held.emit, scale), held)

    def rotation(until: Deadline) -> _Run:
        held = _HeldEvents(emit)
        return _Run(rotate(covariance, options, until, held.emit, problem.counted), held)

    rotate_first = _suits_rotation(problem)
    first, second = (rotation, refined) if rotate_first else (refined, rotation)
    may_be_slow = rotate_first or problem.sparsity.density > MOSTLY_NONZERO or scale.guessed
    run = first(deadline.sooner(RESERVED) if may_be_slow else deadline)

    if _needs_second_method(problem, run.result):
        other = second(deadline)
        searched, rotated = (other, run) if rotate_first else (run, other)
        run = rotated if _rotation_wins(problem, searched.result, rotated.result) else searched
    elif _lacked_time_to_rotate(problem, run.result):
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
    # Faint nonzeros do not reach the threshold. But they show as a lack of entries within one σ,
    # where 68% of the true zeros lie.
    density = max(density, 1 - float((sizes < 1).mean()) / WITHIN_ONE_SIGMA)
    return _Sparsity(density, is_faint=not clear.size or bool(np.median(clear) < FAINT))


def _suits_rotation(problem: _Problem) -> bool:
    """Whether the rotation should go first.

    The refined method needs zeros in Σ, and nonzeros that stand out from the noise one by one.
    """
    scale, sparsity = problem.scale, problem.sparsity
    if problem.options.first_pairs or not has_time_to_count(problem.r, problem.deadline):
        return False
    if sparsity.density > TOO_DENSE:
        return True
    if not sparsity.is_faint or problem.r > MAX_FAINT_ROWS:
        return False
    if not problem.counted.crowded:
        return True
    if scale.guessed or sparsity.density <= LEAST_FAINT_DENSITY:
        return False
    sources = estimated_sources(scale.standardise(problem.covariance), scale.sigma)
    return sources < MAX_FAINT_SOURCES * problem.r


def _needs_second_method(problem: _Problem, first: Result) -> bool:
    if problem.deadline.passed:
        return False
    if first.method == "refined" and not _is_rotation_worth_trying(problem, first):
        return False
    return _has_few_samples(problem) or not _is_convincing(problem, first)


def _has_few_samples(problem: _Problem) -> bool:
    """Whether either method may miss a source, and still leave what passes for noise."""
    if not problem.scale.sampled:
        return False
    samples = problem.scale.sigma**-2
    return any(problem.r <= rows and samples < few for rows, few in TRY_BOTH)


def _is_rotation_worth_trying(problem: _Problem, searched: Result) -> bool:
    """False if it would take long, and is unlikely to find more than the refined method did."""
    if not has_time_to_count(problem.r, problem.deadline):
        return False
    if _is_large_and_sparse(problem, searched):
        return False
    if searched.status == "complete" or problem.r <= QUICK_TO_TURN:
        return True
    return not _is_nearly_solved_around_hubs(problem, searched)


def _is_nearly_solved_around_hubs(problem: _Problem, searched: Result) -> bool:
    """Whether Σ has hubs and too many sources to count, and Â explains nearly all of it."""
    covariance, scale = problem.covariance, problem.scale
    hubs = find_hubs(np.abs(scale.standardise(covariance)) >= scale.c)
    if not hubs.size:
        return False
    left = _remainder(searched, covariance, scale)
    return _explains(NEARLY_ALL, left) and problem.counted.crowded


def _lacked_time_to_rotate(problem: _Problem, result: Result) -> bool:
    """Whether the refined method stalled, and only the time limit kept the rotation from trying."""
    has_stalled = result.method == "refined" and result.status == "stalled"
    is_late = problem.deadline.passed or not has_time_to_count(problem.r, problem.deadline)
    return has_stalled and is_late and not _is_large_and_sparse(problem, result)


def _is_large_and_sparse(problem: _Problem, result: Result) -> bool:
    return _width(result) > MAX_SPARSE_COLUMNS and problem.sparsity.density <= MOSTLY_NONZERO


def _is_convincing(problem: _Problem, result: Result) -> bool:
    """Whether Â has the columns asked for, leaves about noise, and is sparse beyond chance."""
    if problem.scale.sampled and _width(result) < (problem.options.n_sources or 0):
        return False
    return _leaves_about_noise(problem, result) and looks_solved(result.mixing != 0)


def _leaves_about_noise(problem: _Problem, result: Result) -> bool:
    covariance, scale = problem.covariance, problem.scale
    if result.method == "rotation" and result.status == "complete" and scale.sampled:
        # The rotation tests the residual only as a whole, which may hide a short source.
        left = _remainder(result, covariance, scale)
        return left.is_noise or _is_nearly_noise(left)
    if result.method == "refined" and result.status == "stalled" and not scale.guessed:
        return _is_nearly_noise(_remainder(result, covariance, scale))
    return result.status == "complete"


def _is_nearly_noise(left: Remainder) -> bool:
    r, sigma = len(left.covariance), left.scale.sigma
    is_small = left.energy < NEARLY_NOISE * sigma**2 * r * (r - 1)
    return bool(is_small and left.largest < 2 * left.scale.c)


def _rotation_wins(problem: _Problem, searched: Result, rotated: Result) -> bool:
    """Compare the refined method's result with the rotation's, by the first rule that applies."""
    counted = problem.counted
    # Rule 1: some columns beat none.
    if _width(searched) == 0 or _width(rotated) == 0:
        return _width(rotated) > 0

    # Rule 2: a convincing result beats an incomplete rotation with fewer columns.
    is_convincing = _is_convincing(problem, searched)
    if is_convincing and rotated.status != "complete" and _width(searched) > _width(rotated):
        return False

    # Rule 3: more columns win, if that many were expected.
    by_search = _scored(problem, searched)
    by_rotation = _scored(problem, rotated)
    if _wins_by_more_columns(problem, by_rotation, by_search):
        return True
    if _wins_by_more_columns(problem, by_search, by_rotation):
        return False

    # Rule 4: if the model is only roughly true, more nonzeros always fit better, so the fit cannot
    # decide. But a model also looks rough if the count missed sources, and then the rotation
    # explains little.
    is_rough = counted.rough and not counted.crowded
    is_clearly_sparser = by_search.price > MANY_MORE * by_rotation.price
    if is_rough and (_explains(MOST, by_rotation.left) or is_clearly_sparser):
        return not is_convincing

    # Rule 5: the lower cost wins. The refined method keeps a near tie, since its trace shows more.
    return bool(by_rotation.cost + NONZERO_PRICE < by_search.cost)


def _scored(problem: _Problem, result: Result) -> _Scored:
    scale, counted = problem.scale, problem.counted
    if scale.guessed and not counted.crowded:
        # The small entries of a dense Σ are signal, so a σ that was guessed from them is too large.
        scale = replace(scale, sigma=min(scale.sigma, max(counted.misfit, FINEST_SIGMA)))
    left = _remainder(result, problem.covariance, scale)
    misfit = left.energy / (2 * scale.sigma**2)
    price = NONZERO_PRICE * int(np.count_nonzero(result.mixing))
    return _Scored(result, left, misfit, price)


def _wins_by_more_columns(problem: _Problem, one: _Scored, other: _Scored) -> bool:
    """Columns have no price if they were asked for, or if the eigenvalues have counted them."""
    asked, counted = problem.options.n_sources, problem.counted
    expected = asked or (0 if counted.crowded else counted.count)
    if not (problem.scale.sampled and _width(other.result) < _width(one.result) <= expected):
        return False
    fills_request = _width(one.result) == asked and other.result.status != "complete"
    return one.result.status == "complete" or fills_request or one.misfit < other.misfit


def _width(result: Result) -> int:
    return int(result.mixing.shape[1])


def _explains(share: float, left: Remainder) -> bool:
    """Whether more than this share of the squared correlations is gone."""
    return left.energy < (1 - share) * left.whole_energy


def _remainder(result: Result, covariance: Matrix, scale: Scale) -> Remainder:
    return Remainder.of(Nonzeros.of(result.mixing, scale.units), covariance, scale)


class _HeldEvents:
    """A method's events, kept back until it is known whether it answers."""

    def __init__(self, emit: Emitter) -> None:
        self.listener = emit.listener
        self.emit = Emitter(self._hold if emit.listener else None)
        self.events: list[Event] = []
        self.nbytes = 0
        self.attempt_began = 0  # the place in `events` of the latest attempt's first event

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
