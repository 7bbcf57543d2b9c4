"""How each way that an attempt can end is drawn, in every figure that shows many attempts."""

from typing import NamedTuple

from sgica.drawing import palette
from sgica.runs.run import Run


class Outcome(NamedTuple):
    name: str
    colour: str
    symbol: str


ACCEPTED = Outcome("accepted", palette.CLEAN, "circle")
WRONG = Outcome("accepted, but not right", palette.CONTAMINATED, "triangle-up")
REJECTED = Outcome("rejected", palette.K, "x")


def outcomes(run: Run) -> list[Outcome]:
    """One for each attempt. Only the truth can tell a wrong column from a right one."""
    return [
        REJECTED
        if not attempt.accepted
        else WRONG
        if run.truth and run.truth.diagnoses[index].wrong_accepted
        else ACCEPTED
        for index, attempt in enumerate(run.trace.attempts)
    ]
