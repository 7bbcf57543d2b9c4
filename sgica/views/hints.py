"""What "Be the algorithm" asks, and its hints."""

from sgica.events import ColumnVerified, SetChosen
from sgica.runs.by_hand import Position, promising_attempt
from sgica.runs.run import Run
from sgica.views.attempts import pair_phrase
from sgica.views.steps import step_sentence
from sgica.wording import counted, number

_ASKS = {
    "pair": "Click a nonzero entry of the residual.",
    "cone": "Click a point or a bar to choose its cone.",
    "verdict": "Is â a column of A?",
    "none": "",
}


def prompt(run: Run, at: Position) -> str:
    overlap = (
        " Cones overlap, so each point counts in two."
        if at.decision == "cone" and not run.started.exact
        else ""
    )
    return f"{step_sentence(run, at.step)}{overlap} {_ASKS[at.decision]}".strip()


def hint(run: Run, at: Position) -> str:
    if at.attempt and at.decision == "cone" and (chosen := at.attempt.find(SetChosen)):
        points = counted(chosen.winners.size, "point")
        return f"The algorithm takes a fullest cone: φ = {number(chosen.slope)}, with {points}."
    if at.attempt and at.decision == "verdict" and (test := at.attempt.find(ColumnVerified)):
        return (
            f"The algorithm would {'accept' if test.after < test.before else 'decline'}: it asks "
            "only for fewer nonzeros. A right column clears most of its block."
        )
    if attempt := promising_attempt(run, at):
        return f"The algorithm gets its next column from {pair_phrase(attempt.pair, run.labels)}."
    return "From here the algorithm finds no further column. Try Undo."


def tally(run: Run, at: Position, unaided: Run) -> list[tuple[str, str, str]]:
    begun = [a for a in run.trace.attempts if a.first_step <= at.step]
    yours = sum(attempt.chosen.by_hand for attempt in begun)
    rows = [
        ("You", counted(yours, "attempt"), counted(len(run.trace.columns_at(at.step)), "column"))
    ]
    if at.decision == "none" and (rest := run.result.attempts - yours):
        rows = [("You", f"{yours} + {counted(rest, 'attempt')}", f"{rows[0][2]}, with help")]
    columns = counted(unaided.result.mixing.shape[1], "column")
    return [*rows, ("The algorithm", counted(unaided.result.attempts, "attempt"), columns)]
