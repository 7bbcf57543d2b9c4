"""The public doors to the solvers: they check the arguments and pass them on."""

import math
import warnings
from collections.abc import Iterable
from dataclasses import replace

import numpy as np
from numpy.typing import ArrayLike

from sgica import checks
from sgica.arrays import Matrix, Pair, Vector
from sgica.events import AcceptanceTest, Emitter, Listener, PairChosen
from sgica.solvers.auto import answer
from sgica.solvers.deadline import Deadline
from sgica.solvers.doubts import QUICK_TO_CHECK, UNCHECKED, with_doubts
from sgica.solvers.move import Move
from sgica.solvers.paper.deflation import deflate
from sgica.solvers.paper.scip import identify_column
from sgica.solvers.paper.thresholds import Thresholds, choose_thresholds
from sgica.solvers.refined.search import search
from sgica.solvers.result import Result
from sgica.solvers.rotation.search import rotate
from sgica.solvers.semidefinite import not_semidefinite

METHODS = ("auto", "refined", "rotation", "paper")
TESTS: tuple[AcceptanceTest, ...] = ("sparser", "half")
WIDEST_CONE = 10.0  # slopes then differ by a factor of e²⁰; much wider, and e^ε overflows
RESERVED_FOR_CHECKS = 0.1  # of the time limit, at least
CHECKS_AN_ENTRY = 1800  # operations of a matrix product take as long as the checks on one entry


def recover(
    covariance: ArrayLike,
    n: float | None = None,
    method: str = "auto",
    seed: int = 0,
    on_event: Listener | None = None,
    *,
    test: AcceptanceTest = "sparser",
    n_sources: int | None = None,
    c: float | None = None,
    epsilon: float | None = None,
    first_pairs: Iterable[Pair | Move] = (),
    time_limit: float | Deadline | None = 60.0,
    check: bool = True,
) -> Result:
    """Read a sparse mixing matrix off a covariance matrix.

    Parameters
    ----------
    covariance : Σ or Σ̄, symmetric, (r, r). It is not modified.
    n : the number of samples behind it. `math.inf` says that it is exact. With None the noise
        level is estimated from the matrix, and an exact matrix is found to be exact.
    method : "paper" is the published procedure. "refined" copes with more sources than sensors,
        and "rotation" with a Σ that has no zeros; both are this project's own. "auto" takes the
        refined method where it explains Σ, and else the better of those two.
    seed : fixes the random choice of pairs, and of the rotation to start from.
    on_event : called with each event of `sgica.events`. With "auto" it hears only the method
        that answers, once that is known.
    test : what the paper's method asks of a column. "sparser", as published: that it leaves fewer
        nonzeros in its block. "half": also that it leaves at most half of them.
    n_sources : the number of sources, if it is known. No more columns are returned.
    c, epsilon : the zero threshold and the cones' half-width of the paper's method. By default
        both follow from the noise level.
    first_pairs : entries (i₁, i₂) to try, in order, before any is drawn at random. With the
        paper's method a `Move` may stand for a pair, to choose its cone or overrule its test.
    time_limit : seconds after which the columns found so far are returned. None sets no limit.
        It covers the checks too.
    check : whether to look for `doubts`, and to warn of a matrix that is not positive
        semidefinite. False saves their time, which counts in thousands of small runs.

    Examples
    --------
    >>> import sgica
    >>> problem = sgica.simulate(200, 250, 0.06, noise=0.5, seed=1)
    >>> result = sgica.recover(problem.covariance)
    >>> result.status, sgica.distance(result.mixing, problem.mixing) < 1e-9
    ('complete', True)
    """
    deadline = time_limit if isinstance(time_limit, Deadline) else Deadline.after(time_limit)
    if method not in METHODS:
        raise ValueError(f"method must be {' or '.join(map(repr, METHODS))}, not {method!r}")
    if test not in TESTS:
        raise ValueError(f"test must be {' or '.join(map(repr, TESTS))}, not {test!r}")
    matrix = checks.covariance_matrix(covariance)
    moves = [_move(item, len(matrix)) for item in first_pairs]
    seed = checks.whole_number("seed", seed, at_least=0)
    rng, n = np.random.default_rng(seed), _sample_size(n)
    if n_sources is not None:
        n_sources = checks.whole_number("n_sources", n_sources, at_least=1)
    emit = _emitter(on_event)
    # The paper's method keeps all of its time, so that a run does not depend on `check`.
    sooner = deadline
    if check and len(matrix) > QUICK_TO_CHECK:
        sooner = deadline.sooner(RESERVED_FOR_CHECKS, CHECKS_AN_ENTRY * matrix.size)

    def finished(result: Result) -> Result:
        result = replace(result, n_sources=n_sources)
        return _checked(result, matrix, n, deadline) if check else result

    if method == "paper":
        thresholds = _thresholds(matrix, n, c, epsilon)
        return finished(
            deflate(matrix.copy(), thresholds, test, n_sources, moves, rng, deadline, emit)
        )
    if test != "sparser":
        raise ValueError(f"test={test!r} belongs to the paper's method: pass method='paper'")
    if c is not None or epsilon is not None:
        raise ValueError(
            "c and epsilon belong to the paper's method: pass method='paper', or leave them out"
        )
    if any(move != Move(move.pair) for move in moves):
        raise ValueError("only the paper's method lets a Move choose a cone or overrule the test")
    pairs = [move.pair for move in moves]
    if method == "auto":
        return finished(answer(matrix, n, n_sources, pairs, seed, sooner, emit))
    if method == "refined":
        return finished(search(matrix, n, n_sources, pairs, rng, sooner, emit))
    if pairs:
        raise ValueError("the rotation method tries no pairs: leave first_pairs out")
    return finished(rotate(matrix, n, n_sources, rng, sooner, emit))


def _checked(result: Result, matrix: Matrix, n: float | None, deadline: Deadline) -> Result:
    result = with_doubts(result, matrix, n, deadline=deadline)
    try:
        if warning := not_semidefinite(matrix, result, deadline):
            warnings.warn(warning, stacklevel=4)  # the caller of `recover`
    except TimeoutError:
        if UNCHECKED not in result.doubts:
            return replace(result, doubts=(*result.doubts, UNCHECKED))
    return result


def scip(
    covariance: ArrayLike,
    pair: Pair,
    n: float | None = None,
    *,
    c: float | None = None,
    epsilon: float | None = None,
    on_event: Listener | None = None,
) -> Vector | None:
    """Make one call of the paper's SCIP on the entry `pair`, and return â, (r,).

    The arguments are those of `recover`; the matrix may also be a residual. Nothing is verified
    or subtracted. None means that there was no column to give, and a `Rejected` event says why.

    Examples
    --------
    >>> a = np.array([2.0, -1.0, 3.0, 0.0, 1.0, 4.0])
    >>> scip(np.outer(a, a) + np.eye(6), (0, 1))
    array([ 2., -1.,  3.,  0.,  1.,  4.])
    """
    matrix = checks.symmetric_matrix("covariance", covariance)
    i1, i2 = checks.off_diagonal_pair(pair, len(matrix))
    thresholds = _thresholds(matrix, n, c, epsilon)
    emit = _emitter(on_event)
    emit(PairChosen, 0, i1, i2, float(matrix[i1, i2]), by_hand=True)
    return identify_column(matrix, Move((i1, i2)), thresholds.c, thresholds.epsilon, emit)


def _move(item: Pair | Move, r: int) -> Move:
    move = item if isinstance(item, Move) else Move(item)
    if move.slope is not None:
        checks.finite_number("the size of a Move's slope", abs(move.slope), zero_allowed=True)
    return replace(move, pair=checks.off_diagonal_pair(move.pair, r))


def _thresholds(
    matrix: Matrix, n: float | None, c: float | None, epsilon: float | None
) -> Thresholds:
    if c is not None:
        c = checks.finite_number("c", c)
    if epsilon is not None:
        epsilon = checks.finite_number("epsilon", epsilon, zero_allowed=True)
        if epsilon > WIDEST_CONE:
            raise ValueError(f"epsilon must be at most {WIDEST_CONE:g}, not {epsilon!r}")
    return choose_thresholds(matrix, _sample_size(n), c, epsilon)


def _sample_size(n: float | None) -> float | None:
    return n if n is None or n == math.inf else checks.whole_number("n", n, at_least=1)


def _emitter(on_event: Listener | None) -> Emitter:
    if on_event is not None and not callable(on_event):
        raise ValueError(f"on_event must be a function of one event, not {on_event!r}")
    return Emitter(on_event)
