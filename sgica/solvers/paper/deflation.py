"""Deflation: find a column with SCIP, subtract it, and repeat until Σ is diagonal.

The paper gives this loop in words, under "Deflation" at the end of Section 4. Its only end there is
a diagonal Σ. The other ways to stop are ours.
"""

import numpy as np

from sgica.arrays import Matrix, Vector
from sgica.events import (
    AcceptanceTest,
    ColumnVerified,
    Deflated,
    Emitter,
    PairChosen,
    Rejected,
    RunFinished,
    RunStarted,
    Status,
)
from sgica.solvers.deadline import OUT_OF_TIME, Deadline
from sgica.solvers.options import Move, Options
from sgica.solvers.paper.own_steps import LARGEST, OwnStep, StepError
from sgica.solvers.paper.residual import Residual
from sgica.solvers.paper.scip import identify_column
from sgica.solvers.paper.thresholds import choose_thresholds
from sgica.solvers.result import Result

# Where the theorem applies, five attempts in six succeed. This many failures mean that it does not.
MAX_REJECTIONS_IN_A_ROW = 100


def deflate(covariance: Matrix, options: Options, deadline: Deadline, emit: Emitter) -> Result:
    """Run the paper's algorithm, with a student's own steps in it if the options hold any."""
    thresholds = choose_thresholds(covariance, options.n, options.c, options.epsilon)
    c, epsilon, test, moves = thresholds.c, thresholds.epsilon, options.test, options.first_pairs
    own = options.steps
    rng = np.random.default_rng(options.seed)
    # A student draws from a second generator with the same seed, so that the trace can also show
    # which pair the paper would have drawn.
    own_rng = np.random.default_rng(options.seed) if own.choose_pair else rng
    residual = Residual(covariance.copy(), thresholds)
    nonzeros_at_start = residual.nonzeros
    columns: list[Vector] = []
    attempts = rejections_in_a_row = 0
    r = len(covariance)
    emit(RunStarted, "paper", r, c, epsilon, nonzeros_at_start, np.ones(r), test, own.names)

    def finish(status: Status, reason: str) -> Result:
        emit(RunFinished, status, reason, attempts)
        mixing = np.reshape(columns, (len(columns), r)).T
        noise_variance = residual.matrix.diagonal().copy()
        return Result(mixing, noise_variance, attempts, status, reason, method="paper")

    def attempt(number: int) -> Vector | None:
        """A column, if one is found and accepted."""
        by_hand = number < len(moves)
        move = moves[number] if by_hand else Move(residual.random_pair(rng))
        papers_pair = None
        if own.choose_pair and not by_hand:
            papers_pair = np.array(move.pair)
            move = Move(own.choose_pair(residual.matrix, c, own_rng))
        value = float(residual.matrix[move.pair])
        emit(PairChosen, number, *move.pair, value, by_hand, papers_pair)

        column = identify_column(residual.matrix, move, c, epsilon, emit, own)
        if column is None or not _is_accepted(residual, column, test, move, emit, own.accept):
            return None
        return column

    while residual.nonzeros > 0:
        if rejections_in_a_row == MAX_REJECTIONS_IN_A_ROW:
            return finish("stalled", f"{rejections_in_a_row} attempts in a row were rejected.")
        if len(columns) == nonzeros_at_start:
            return finish("stalled", "There are as many columns as Σ had entries to explain.")
        if len(columns) == options.n_sources:
            return finish("stalled", "Entries remain, but n_sources allows no more columns.")
        if deadline.passed:
            return finish("out_of_time", OUT_OF_TIME)
        if own.names and columns and np.abs(columns[-1]).max() > LARGEST:
            return finish("stalled", "The columns are growing without bound.")

        attempts += 1
        try:
            column = attempt(attempts - 1)
        except StepError as error:
            # The trace ends as a whole run does, so that it can still be shown.
            error.attempt = attempts - 1
            if error.step != "choose_pair":
                emit(Rejected, "step_failed")
            error.result = finish("failed", error.sentence)
            raise

        if column is not None:
            residual.subtract(column)
            emit(Deflated, len(columns), column, residual.nonzeros)
            columns.append(column)
            rejections_in_a_row = 0
        else:
            rejections_in_a_row += 1

    return finish("complete", "No entry off the diagonal reaches c.")


def passes_test(before: float, after: float, test: AcceptanceTest) -> bool:
    """Whether a column is accepted, given the nonzeros of its block before and after it.

    The paper's test, under "Deflation" in Section 4, asks for fewer. But a wrong column cancels a
    few entries by construction, while a true one cancels most of its block. So our half test asks
    that half of them go.
    """
    return after < before and (test == "sparser" or 2 * after <= before)


def _is_accepted(
    residual: Residual,
    column: Vector,
    test: AcceptanceTest,
    move: Move,
    emit: Emitter,
    own_test: OwnStep | None = None,
) -> bool:
    support, before, after = residual.sparser_test(column)
    emit(ColumnVerified, support, before, after)
    if move.accept is not None:
        if not move.accept:
            emit(Rejected, "declined")
        return move.accept
    if own_test:
        accepted: bool = own_test(*residual.blocks(column, support), residual.c)
        if not accepted:
            emit(Rejected, "not_accepted")
        return accepted
    if passes_test(before, after, test):
        return True
    emit(Rejected, "not_halved" if after < before else "not_sparser")
    return False
