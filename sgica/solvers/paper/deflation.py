"""Deflation: find a column with SCIP, subtract it, and repeat until Σ is diagonal."""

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
from sgica.solvers.paper.residual import Residual
from sgica.solvers.paper.scip import identify_column
from sgica.solvers.paper.thresholds import choose_thresholds
from sgica.solvers.result import Result

# Where the theorem applies, five attempts in six succeed. This many failures mean that it does not.
MAX_REJECTIONS_IN_A_ROW = 100


def deflate(covariance: Matrix, options: Options, deadline: Deadline, emit: Emitter) -> Result:
    """Run the paper's algorithm."""
    thresholds = choose_thresholds(covariance, options.n, options.c, options.epsilon)
    c, epsilon, test, moves = thresholds.c, thresholds.epsilon, options.test, options.first_pairs
    rng = np.random.default_rng(options.seed)
    residual = Residual(covariance.copy(), thresholds)
    nonzeros_at_start = residual.nonzeros
    columns: list[Vector] = []
    attempts = rejections_in_a_row = 0
    r = len(covariance)
    emit(RunStarted, "paper", r, c, epsilon, nonzeros_at_start, np.ones(r), test)

    def finish(status: Status, reason: str) -> Result:
        emit(RunFinished, status, reason, attempts)
        mixing = np.reshape(columns, (len(columns), r)).T
        noise_variance = residual.matrix.diagonal().copy()
        return Result(mixing, noise_variance, attempts, status, reason, method="paper")

    while residual.nonzeros > 0:
        if rejections_in_a_row == MAX_REJECTIONS_IN_A_ROW:
            return finish("stalled", f"{rejections_in_a_row} attempts in a row were rejected.")
        if len(columns) == nonzeros_at_start:
            return finish("stalled", "There are as many columns as Σ had entries to explain.")
        if len(columns) == options.n_sources:
            return finish("stalled", "Entries remain, but n_sources allows no more columns.")
        if deadline.passed:
            return finish("out_of_time", OUT_OF_TIME)

        by_hand = attempts < len(moves)
        move = moves[attempts] if by_hand else Move(residual.random_pair(rng))
        emit(PairChosen, attempts, *move.pair, float(residual.matrix[move.pair]), by_hand)
        attempts += 1

        column = identify_column(residual.matrix, move, c, epsilon, emit)
        if column is not None and _is_accepted(residual, column, test, move, emit):
            residual.subtract(column)
            emit(Deflated, len(columns), column, residual.nonzeros)
            columns.append(column)
            rejections_in_a_row = 0
        else:
            rejections_in_a_row += 1

    return finish("complete", "No entry off the diagonal reaches c.")


def passes_test(before: float, after: float, test: AcceptanceTest) -> bool:
    """Whether a column is accepted, given the nonzeros of its block before and after it.

    The paper's test asks for fewer. But a wrong column cancels a few entries by construction,
    while a true one cancels most of its block. So the half test asks that half of them go.
    """
    return after < before and (test == "sparser" or 2 * after <= before)


def _is_accepted(
    residual: Residual, column: Vector, test: AcceptanceTest, move: Move, emit: Emitter
) -> bool:
    support, before, after = residual.sparser_test(column)
    emit(ColumnVerified, support, before, after)
    if move.accept is not None:
        if not move.accept:
            emit(Rejected, "declined")
        return move.accept
    if passes_test(before, after, test):
        return True
    emit(Rejected, "not_halved" if after < before else "not_sparser")
    return False
