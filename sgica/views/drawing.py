"""What the browser needs to let a visitor draw on A, and what is said of their drawing."""

from functools import cache
from typing import Any

from sgica.features.workbench.challenges import CHALLENGES
from sgica.features.workbench.patterns import PATTERNS, PEN, PEN_SHIFT, pattern_of
from sgica.runs import drawn_matrix
from sgica.runs.link import Link, scenario_query
from sgica.runs.run import Run
from sgica.runs.scenario import OPENING

HOW_TO_DRAW = (
    "Click or drag on A to set and clear entries, or use the arrow keys and Space. Shift-click "
    "one to type its value. Point at an entry of Σ to see which entries of A make it."
)


def drawing_view(run: Run, link: Link) -> dict[str, Any]:
    """`run` is the run of `link`, with its truth."""
    at = link.scenario
    view = {**_tools(), "drawn": at.mixing is not None, "noise": at.noise}
    if at.mixing and link.view.challenge:
        challenge = CHALLENGES[link.view.challenge]
        state, sentence = challenge.judge(at, run)
        note = {"title": challenge.title, "text": challenge.task, "result": sentence}
        return view | {"note": note | {"state": state}}
    if pattern := pattern_of(at):
        return view | {"note": {"title": pattern.title, "text": pattern.lesson}}
    return view | {"note": {"text": HOW_TO_DRAW}}


@cache
def _tools() -> dict[str, Any]:
    """Each start and challenge is the request that opens it."""
    return {
        "patterns": {it.title: {"link": scenario_query(it.scenario)} for it in PATTERNS},
        "challenges": {
            it.title: {"link": scenario_query(it.start), "challenge": name}
            for name, it in CHALLENGES.items()
        },
        "exit": scenario_query(OPENING),
        "pen": {"values": PEN, "shift": PEN_SHIFT},
        "limits": {
            "rows": drawn_matrix.MAX_ROWS,
            "columns": drawn_matrix.MAX_COLUMNS,
            "entry": drawn_matrix.MAX_ENTRY,
        },
    }
