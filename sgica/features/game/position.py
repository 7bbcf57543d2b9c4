"""Being the algorithm: where a person's moves have brought a run, and what is theirs to decide.

The solver carries out the moves and then goes on by itself. So the trace runs ahead of the
player, and what lies ahead makes the hints.
"""

from dataclasses import dataclass
from typing import Literal

from sgica.events import ColumnVerified, ConesCounted
from sgica.runs.run import Run
from sgica.solvers.options import Move
from sgica.trace.record import Attempt


@dataclass(frozen=True)
class Position:
    decision: Literal["pair", "cone", "verdict", "none"]
    step: int  # the last event that the player may see
    attempt: Attempt | None  # the one under way, or just ended


def position(run: Run, moves: tuple[Move, ...]) -> Position:
    attempts = run.trace.attempts
    made = [attempt for attempt in attempts if attempt.chosen.by_hand]
    attempt = made[-1] if made else None
    if attempt and attempt.chosen.attempt == len(moves) - 1:
        for step, event in enumerate(attempt.later, attempt.first_step + 1):
            if isinstance(event, ConesCounted) and moves[-1].slope is None:
                return Position("cone", step, attempt)
            if isinstance(event, ColumnVerified) and moves[-1].accept is None:
                return Position("verdict", step, attempt)
    if len(made) == len(attempts):
        return Position("none", len(run.trace) - 1, attempt)
    return Position("pair", attempt.last_step if attempt else 0, attempt)


def promising_attempt(run: Run, now: Position) -> Attempt | None:
    """The solver's own next accepted attempt. Until then the residual is the player's."""
    return next((a for a in run.trace.attempts if a.first_step > now.step and a.accepted), None)


def undo(moves: tuple[Move, ...]) -> tuple[Move, ...]:
    """Take back the latest decision."""
    *earlier, last = moves
    if last.accept is not None:
        return (*earlier, Move(last.pair, last.slope))
    return (*earlier, Move(last.pair)) if last.slope is not None else (*earlier,)
