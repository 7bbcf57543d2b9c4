"""The public entry points to the solvers: they check the arguments and pass them on."""

import warnings
from collections.abc import Iterable
from dataclasses import replace

from numpy.typing import ArrayLike

from sgica import checks
from sgica.arrays import Matrix, Pair, Vector
from sgica.events import AcceptanceTest, Emitter, Listener, PairChosen
from sgica.solvers.deadline import Deadline
from sgica.solvers.doubts import QUICK_TO_CHECK, not_semidefinite, with_doubts
from sgica.solvers.methods import METHODS, refuse_unused
from sgica.solvers.options import DEFAULT_METHOD, DEFAULT_TIME_LIMIT, Move, Options
from sgica.solvers.paper.own_steps import NO_OWN_STEPS, StepError
from sgica.solvers.paper.scip import identify_column
from sgica.solvers.paper.steps import Steps, own_steps
from sgica.solvers.paper.thresholds import choose_thresholds
from sgica.solvers.result import UNCHECKED, Result

# For a large matrix, at least this share of the time limit is kept for the checks on the result.
RESERVED_FOR_CHECKS = 0.1
# For each entry of Σ, the checks take as long as this many operations of a matrix product.
CHECKS_AN_ENTRY = 1800


def recover(
    covariance: ArrayLike,
    n: float | None = None,
    method: str = DEFAULT_METHOD,
    seed: int = 0,
    on_event: Listener | None = None,
    *,
    test: AcceptanceTest = "sparser",
    n_sources: int | None = None,
    c: float | None = None,
    epsilon: float | None = None,
    first_pairs: Iterable[Pair | Move] = (),
    time_limit: float | Deadline | None = DEFAULT_TIME_LIMIT,
    check: bool = True,
    steps: Steps | None = None,
) -> Result:
    """Read a sparse mixing matrix off a covariance matrix.

    Parameters
    ----------
    covariance : Σ or Σ̄, symmetric, (r, r). It is not modified. A SciPy sparse matrix is made
        dense, at 8 bytes an entry, and is refused beyond r = 20,000.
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
    steps : your own functions for steps of the paper's method. If one fails, a ValueError names
        it, and `on_event` has heard a whole run up to that point.

    Examples
    --------
    >>> import sgica
    >>> problem = sgica.simulate(200, 250, 0.06, noise=0.5, seed=1)
    >>> result = sgica.recover(problem.covariance)
    >>> result.status, sgica.distance(result.mixing, problem.mixing) < 1e-9
    ('complete', True)
    """
    deadline = time_limit if isinstance(time_limit, Deadline) else Deadline.after(time_limit)
    if not isinstance(method, str) or method not in METHODS:
        raise ValueError(f"method must be {' or '.join(map(repr, METHODS))}, not {method!r}")
    matrix = checks.covariance_matrix(covariance)
    moves = tuple(item if isinstance(item, Move) else Move(item) for item in first_pairs)
    own = NO_OWN_STEPS if steps is None else own_steps(steps)
    options = Options(n, seed, n_sources, test, c, epsilon, moves, own).checked(len(matrix))
    refuse_unused(method, options)
    search_deadline = deadline
    # The paper's method keeps all of its time, so that its run does not depend on `check`.
    if check and not METHODS[method].runs_scip and len(matrix) > QUICK_TO_CHECK:
        search_deadline = deadline.sooner(RESERVED_FOR_CHECKS, CHECKS_AN_ENTRY * matrix.size)
    try:
        result = METHODS[method].solve(matrix, options, search_deadline, _emitter(on_event))
    except StepError as error:
        # The solver's frames would bury the student's own, which the cause holds.
        raise error.with_traceback(None) from error.__cause__
    result = replace(result, n_sources=options.n_sources)
    return _checked(result, matrix, options.n, deadline) if check else result


def _checked(result: Result, matrix: Matrix, n: float | None, deadline: Deadline) -> Result:
    result = with_doubts(result, matrix, n, deadline)
    try:
        if warning := not_semidefinite(matrix, result, deadline):
            warnings.warn(warning, stacklevel=3)  # the caller of `recover`
    except TimeoutError:
        if UNCHECKED not in result.doubt_records:
            return result.doubting(*result.doubt_records, UNCHECKED)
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
    >>> import numpy as np
    >>> a = np.array([2.0, -1.0, 3.0, 0.0, 1.0, 4.0])
    >>> scip(np.outer(a, a) + np.eye(6), (0, 1))
    array([ 2., -1.,  3.,  0.,  1.,  4.])
    """
    matrix = checks.symmetric_matrix("covariance", covariance)
    i1, i2 = checks.off_diagonal_pair(pair, len(matrix))
    options = Options(n, c=c, epsilon=epsilon).checked(len(matrix))
    thresholds = choose_thresholds(matrix, options.n, options.c, options.epsilon)
    emit = _emitter(on_event)
    emit(PairChosen, 0, i1, i2, float(matrix[i1, i2]), by_hand=True)
    return identify_column(matrix, Move((i1, i2)), thresholds.c, thresholds.epsilon, emit)


def _emitter(on_event: Listener | None) -> Emitter:
    if on_event is not None and not callable(on_event):
        raise ValueError(f"on_event must be a function of one event, not {on_event!r}")
    return Emitter(on_event)
