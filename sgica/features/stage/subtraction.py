"""Deflation in numbers: residual − ââᵀ at one step, the nonzeros left, and how attempts ended."""

from dataclasses import dataclass
from typing import NamedTuple

import numpy as np

from sgica.arrays import Indices, Matrix, Pair
from sgica.drawing import palette, shading
from sgica.drawing.shading import covariance_scale
from sgica.events import ColumnEstimated, Deflated, Rejected
from sgica.runs.run import Run
from sgica.trace.record import Trace


@dataclass(frozen=True, eq=False)
class Subtraction:
    """What is known at one step. A matrix is None until the attempt has produced it."""

    before: Matrix
    removed: Matrix | None
    after: Matrix | None
    pair: Pair | None
    ending: str
    scale: shading.Scale  # the same at every step, so that colours can be compared


def subtraction(run: Run, step: int) -> Subtraction:
    scale = covariance_scale(run.trace.covariance)
    if (attempt := run.attempt_under_way(step)) is None:
        return Subtraction(run.trace.residual_at(step), None, None, None, "", scale)

    before = run.trace.residual_at(attempt.first_step)
    estimated = run.known_at(step, ColumnEstimated)
    if estimated is None or estimated.column is None:
        return Subtraction(before, None, None, attempt.pair, "", scale)
    removed = np.outer(estimated.column, estimated.column)
    endings = {Deflated: "", Rejected: ", refused"}
    ending = endings.get(type(run.trace[step]), ", if accepted")
    return Subtraction(before, removed, before - removed, attempt.pair, ending, scale)


def nonzeros_by_step(trace: Trace) -> Indices:
    """The count that the solver last reported, at every step."""
    counts = np.zeros(len(trace), dtype=np.intp)
    for step, event in enumerate(trace):
        counts[step] = getattr(event, "nonzeros", counts[step - 1])
    return counts


class AttemptMark(NamedTuple):
    name: str
    colour: str
    symbol: str


ACCEPTED = AttemptMark("accepted", palette.CLEAN, "circle")
WRONG = AttemptMark("accepted, but not right", palette.CONTAMINATED, "triangle-up")
REJECTED = AttemptMark("rejected", palette.K, "x")


def attempt_marks(run: Run) -> list[AttemptMark]:
    """One for each attempt. Only the truth can tell a wrong column from a right one."""
    return [
        REJECTED
        if not attempt.accepted
        else WRONG
        if run.truth and run.truth.diagnoses[index].wrong_accepted
        else ACCEPTED
        for index, attempt in enumerate(run.trace.attempts)
    ]
