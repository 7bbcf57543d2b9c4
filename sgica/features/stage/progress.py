"""How a run goes: the nonzeros left at each step, and how each attempt ended."""

from typing import NamedTuple

import numpy as np

from sgica.arrays import Indices
from sgica.drawing import palette
from sgica.runs.run import Run
from sgica.trace.record import Trace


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
