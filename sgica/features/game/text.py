"""What "Be the algorithm" asks, and its hints."""

from sgica.features.game.position import Position, promising_attempt
from sgica.features.stage.attempt_text import Counts, Rules, pair_phrase
from sgica.features.stage.step_text import step_sentence
from sgica.runs.run import Run
from sgica.wording import counted, number


def prompt(run: Run, position: Position) -> str:
    asks = {
        "pair": "Click a nonzero entry to start from it.",
        "cone": f"Drag round, or click a point to try its {_bin(Rules.of(run.started))}.",
        "verdict": "Is â a column of A?",
        "none": "",
    }
    return f"{step_sentence(run, position.step)} {asks[position.decision]}".strip()


def hint(run: Run, position: Position) -> str:
    """What the solver did from here, when it was left to itself."""
    rules = Rules.of(run.started)
    counts = Counts.of(position.attempt) if position.attempt else None
    if counts and position.decision == "cone" and counts.slope is not None:
        points = counted(counts.winners, "point")
        slope = number(counts.slope)
        return f"Take a fullest {_bin(rules)}, as the algorithm does: φ = {slope}, with {points}."
    if counts and position.decision == "verdict" and counts.test:
        before, after = map(number, counts.test)
        asks = "that at most half of the nonzeros stay" if rules.half else "only for fewer nonzeros"
        return (
            f"The algorithm would {'accept' if rules.passes(*counts.test) else 'decline'}: its "
            f"test asks {asks}, and they go from {before} to {after}."
        )
    if attempt := promising_attempt(run, position):
        pair = pair_phrase(attempt.pair, run.labels)
        return f"The next column that the algorithm accepts comes from {pair}."
    made = position.attempt.chosen.attempt + 1 if position.attempt else 0
    tries = counted(run.result.attempts - made, "attempt")
    advice = " Try Undo." if made else ""
    return f"From here the algorithm makes {tries}, and accepts no column.{advice}"


def tally(run: Run, position: Position, unaided: Run) -> list[tuple[str, str, str]]:
    begun = [a for a in run.trace.attempts if a.first_step <= position.step]
    yours = sum(attempt.chosen.by_hand for attempt in begun)
    attempts = counted(yours, "attempt")
    found = counted(len(run.trace.columns_at(position.step)), "column")
    if position.decision == "none" and (rest := run.result.attempts - yours):
        attempts, found = f"{yours} + {counted(rest, 'attempt')}", f"{found}, with help"
    columns = counted(unaided.result.mixing.shape[1], "column")
    return [
        ("You", attempts, found),
        ("The algorithm", counted(unaided.result.attempts, "attempt"), columns),
    ]


def _bin(rules: Rules) -> str:
    return "line" if rules.lines else "cone"
