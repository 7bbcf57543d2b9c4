"""What "Be the algorithm" says: its question, its hint, the score and the ending."""

from typing import NamedTuple

import numpy as np

from sgica.features.game.position import Position, promising_attempt
from sgica.features.stage.attempt_text import Counts, Rules, pair_phrase
from sgica.features.stage.step_text import step_sentence
from sgica.features.verdict.text import verdict
from sgica.runs.run import Run
from sgica.scoring.score import FOUND_WITHIN, score
from sgica.wording import counted, number

HOW_TO_BEGIN = "Point at one to see its two rows as points. Bad choices are allowed."


class Hint(NamedTuple):
    sentence: str
    pair: tuple[int, int] | None = None  # an entry to point at
    slope: float | None = None  # a cone to hold


class Standing(NamedTuple):
    """One side of the score. Without the truth, nobody knows which columns are right."""

    who: str
    columns: str
    wrong: str  # empty if none is
    attempts: str


def question(run: Run, position: Position) -> str:
    if not position.step:
        return "To find A, first pick a nonzero entry."
    return {
        "pair": "Pick a nonzero entry to start from.",
        "cone": f"Choose a {bin_name(run)}: click a point, or drag round.",
        "verdict": "Is â a column of A?",
    }[position.decision]


def hint(run: Run, position: Position) -> Hint:
    """What the solver did from here, when it was left to itself."""
    rules = Rules.of(run.started)
    counts = Counts.of(position.attempt) if position.attempt else None
    if counts and position.decision == "cone" and counts.slope is not None:
        fullest = f"φ = {number(counts.slope)}, with {counted(counts.winners, 'point')}"
        sentence = f"Take a fullest {bin_name(run)}, as the algorithm does: {fullest}."
        return Hint(sentence, slope=counts.slope)
    if counts and position.decision == "verdict" and counts.test:
        before, after = map(number, counts.test)
        asks = "that at most half of the nonzeros stay" if rules.half else "only for fewer nonzeros"
        return Hint(
            f"The algorithm would {'accept' if rules.passes(*counts.test) else 'decline'}: its "
            f"test asks {asks}, and they go from {before} to {after}."
        )
    if attempt := promising_attempt(run, position):
        pair = pair_phrase(attempt.pair, run.labels)
        return Hint(f"The next column that the algorithm accepts comes from {pair}.", attempt.pair)
    made = position.attempt.chosen.attempt + 1 if position.attempt else 0
    tries = counted(run.result.attempts - made, "attempt")
    advice = " Try Undo." if made else ""
    return Hint(f"From here the algorithm makes {tries}, and accepts no column.{advice}")


def standings(run: Run, position: Position, unaided: Run) -> list[Standing]:
    yours = _attempts_by_hand(run, position)
    attempts = counted(yours, "attempt")
    if position.decision == "none" and (rest := run.result.attempts - yours):
        attempts = f"{yours} + {counted(rest, 'attempt')}, with help"
    theirs = counted(unaided.result.attempts, "attempt")
    return [
        Standing("You", *_columns(run, position.step), attempts),
        Standing("The algorithm", *_columns(unaided, len(unaided.trace) - 1), theirs),
    ]


def ending(run: Run, position: Position, unaided: Run) -> str:
    yours = _attempts_by_hand(run, position)
    if yours < run.result.attempts:
        return "The algorithm has finished for you."
    if run.truth is None or not yours:
        return "The game is over."
    if not run.succeeded:
        return "That is not A. Undo, or start a new game."
    if not unaided.succeeded:
        return "You win! You found A, and the algorithm did not."
    if yours < unaided.result.attempts:
        return "You win! You found A in fewer attempts than the algorithm."
    if yours == unaided.result.attempts:
        return "You win! You found A, as quickly as the algorithm."
    return "You win! You found A, though the algorithm was quicker."


def state_of_play(run: Run, position: Position) -> str:
    """What the last step showed, and at the end the verdict."""
    if position.decision != "none":
        sentence = step_sentence(run, position.step)
        return sentence if position.step else f"{sentence} {HOW_TO_BEGIN}"
    judged = verdict(run)
    return f"{judged['headline']} {judged['detail']}"


def bin_name(run: Run) -> str:
    return "line" if Rules.of(run.started).lines else "cone"


def _attempts_by_hand(run: Run, position: Position) -> int:
    begun = (each for each in run.trace.attempts if each.first_step <= position.step)
    return sum(attempt.chosen.by_hand for attempt in begun)


def _columns(run: Run, step: int) -> tuple[str, str]:
    """The right columns of Â at this step, and the others. A second copy is not right."""
    columns = list(run.trace.columns_at(step).values())
    if run.truth is None:
        return counted(len(columns), "column"), ""
    scored = score(np.reshape(columns, (len(columns), run.started.r)).T, run.truth.mixing)
    wrong = len(columns) - int((scored.error < FOUND_WITHIN).sum())
    right = f"{scored.found.sum()} of {scored.identifiable.sum()} right"
    return right, f"{wrong} wrong" if wrong > 0 else ""
