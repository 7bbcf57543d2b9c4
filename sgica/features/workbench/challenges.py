"""Drawing on A: the tasks to solve, and what is said of a drawing. Each is judged on its run."""

from collections.abc import Callable
from dataclasses import replace
from functools import cache
from typing import Any, Literal, NamedTuple

import numpy as np

from sgica.features.workbench.patterns import (
    BLOCKS,
    PATTERNS,
    PEN,
    PEN_SHIFT,
    SAME_SUPPORT,
    pattern_of,
)
from sgica.runs import drawn_matrix
from sgica.runs.link import ChallengeName, Link, scenario_query
from sgica.runs.run import Run
from sgica.runs.scenario import OPENING, Scenario
from sgica.theory.overlap import shared_sources
from sgica.wording import counted

HOW_TO_DRAW = (
    "Click or drag on A to set and clear entries, or use the arrow keys and Space. Shift-click "
    "one to type its value. Point at an entry of Σ to see which entries of A make it."
)


class Judgement(NamedTuple):
    state: Literal["open", "solved", "foul"]
    sentence: str


class Challenge(NamedTuple):
    title: str
    task: str
    start: Scenario
    move: Literal["added", "cleared"]  # all that may be done to an entry
    lacking: Callable[[Run], str | None]  # what keeps a run from solving it
    par: int  # so many moves are known to do it

    def judge(self, scenario: Scenario, run: Run) -> Judgement:
        """`run` is the run of `scenario`, with its truth."""
        A, start = scenario.true_mixing(), self.start.true_mixing()
        if A.shape != start.shape:
            return Judgement("foul", "A must stay {} × {}.".format(*start.shape))
        if replace(scenario, mixing=self.start.mixing) != self.start:
            return Judgement("foul", "Only A may change: not the method, n, the noise or the seed.")
        changed = start != A
        if (start if self.move == "added" else A)[changed].any():
            return Judgement("foul", f"Entries may only be {self.move}.")
        moves = int(changed.sum())
        count = f"{counted(moves, 'entry', 'entries')} {self.move}"
        if lack := self.lacking(run):
            return Judgement("open", f"{count}, and {lack}.")
        if moves > self.par:
            return Judgement("solved", f"Solved with {count}. It can be done with {self.par}.")
        how = "beats" if moves < self.par else "equals"
        return Judgement("solved", f"Solved with {count}. That {how} our best.")


def _still_works(run: Run) -> str | None:
    return "the method still works" if run.succeeded else None


def _fails(run: Run) -> str | None:
    assert run.truth is not None
    if not run.truth.score.identifiable.all():
        return "a column has under three nonzeros"
    return None if run.succeeded else "the method fails"


def _has_zeros(run: Run) -> str | None:
    apart = np.count_nonzero(np.triu(shared_sources(run.best_mixing != 0) == 0, 1))
    return f"{counted(int(apart), 'pair')} of sensors without a source in common" if apart else None


CHALLENGES: dict[ChallengeName, Challenge] = {
    "break": Challenge(
        "Break it",
        "Make the paper's method fail, by adding as few entries as you can.",
        BLOCKS,
        "added",
        _still_works,
        par=2,
    ),
    "repair": Challenge(
        "Repair it",
        "Make the paper's method find all three columns, by clearing as few entries as you can.",
        SAME_SUPPORT,
        "cleared",
        _fails,
        par=4,
    ),
    "fill": Challenge(
        "Fill Σ",
        "Add as few entries as you can, so that every two sensors share a source and the method "
        "still works.",
        BLOCKS,
        "added",
        lambda run: _has_zeros(run) or _fails(run),
        par=12,
    ),
}


def drawing_view(run: Run, link: Link) -> dict[str, Any]:
    """`run` is the run of `link`, with its truth."""
    scenario = link.scenario
    view = {**_tools(), "drawn": scenario.mixing is not None, "noise": scenario.noise}
    if scenario.mixing and link.view.challenge:
        challenge = CHALLENGES[link.view.challenge]
        state, sentence = challenge.judge(scenario, run)
        note = {"title": challenge.title, "text": challenge.task, "result": sentence}
        return view | {"note": note | {"state": state}}
    if pattern := pattern_of(scenario):
        return view | {"note": {"title": pattern.title, "text": pattern.lesson}}
    return view | {"note": {"text": HOW_TO_DRAW}}


@cache
def _tools() -> dict[str, Any]:
    """Each start and challenge is the request that opens it."""
    return {
        "patterns": {
            pattern.title: {"link": scenario_query(pattern.scenario)} for pattern in PATTERNS
        },
        "challenges": {
            task.title: {"link": scenario_query(task.start), "challenge": name}
            for name, task in CHALLENGES.items()
        },
        "exit": scenario_query(OPENING),
        "pen": {"values": PEN, "shift": PEN_SHIFT},
        "limits": {
            "rows": drawn_matrix.MAX_ROWS,
            "columns": drawn_matrix.MAX_COLUMNS,
            "entry": drawn_matrix.MAX_ENTRY,
        },
    }
