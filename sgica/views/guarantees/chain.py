"""The nine links in order, and what they add up to."""

from collections.abc import Callable
from typing import NamedTuple

import numpy as np

from sgica.runs.examination import Examination
from sgica.runs.link import View
from sgica.runs.run import Run
from sgica.runs.scenario import Scenario
from sgica.theory.overlap import overlap_set
from sgica.theory.theorems import ClaimName, Theory
from sgica.views.guarantees import assumptions, recovery, structure
from sgica.views.guarantees.claim import Case, Claim
from sgica.wording import counted


class ChainLink(NamedTuple):
    title: str  # read in order, the titles are the argument
    examine: Callable[[Case], Claim]


CHAIN: dict[ClaimName, ChainLink] = {
    "model": ChainLink("If A is random and sparse", assumptions.model),
    "samples": ChainLink("and the samples are many,", assumptions.samples),
    "meetings": ChainLink("then columns seldom meet,", structure.meetings),
    "lines": ChainLink("few points line up by chance,", structure.lines),
    "condition": ChainLink("the overlap condition is met,", structure.condition),
    "input": ChainLink("and the input is close to AAᵀ.", structure.closeness),
    "scip": ChainLink("So SCIP is right on a clean pair,", recovery.one_column),
    "test": ChainLink("a wrong column is rejected,", recovery.acceptance),
    "recovery": ChainLink("and Â is A.", recovery.recovery),
}


def case_of(scenario: Scenario, run: Run, examination: Examination, view: View) -> Case:
    assert run.truth is not None
    terms = examination.theory.overlaps
    j = _borderline_column(examination.theory) if view.source is None else view.source
    i = int(terms.worst_row[j]) if view.row is None else view.row
    return Case(scenario, run, examination, view.margin, j, i, overlap_set(run.truth.mixing, j, i))


def _borderline_column(theory: Theory) -> int:
    """Of the columns that fail the condition, the nearest to it. If none fails, the tightest."""
    terms, h = theory.overlaps, theory.h("chance")
    if (holds := terms.holds(h)).all():
        return int(terms.room.argmin())
    return int(np.where(holds, -1, terms.size / (terms.size - terms.room + h + 1)).argmax())


def claims_of(case: Case) -> dict[ClaimName, Claim]:
    return {name: link.examine(case) for name, link in CHAIN.items()}


def first_break(claims: dict[ClaimName, Claim]) -> ClaimName:
    """The first of links 5 to 9 that fails. Links 1 to 4 are only one way to reach link 5."""
    later = list(CHAIN)[4:]
    return next((name for name in later if claims[name].mark == "fails"), "recovery")


def summary(case: Case, claims: dict[ClaimName, Claim]) -> str:
    """Whether Theorems 5 and 7 apply to this matrix, beside how the run went."""
    condition = structure.condition(case._replace(margin="chance")).mark
    measured = "" if case.margin == "chance" else " with the measured h"
    if condition == "fails":
        premise = f"The overlap condition fails{measured}, so the theorems promise nothing here."
    elif claims["input"].mark == "fails":
        premise = "The input is too far from AAᵀ, so the theorems promise nothing here."
    else:
        sampled = ", as far as h was counted" if condition == "sampled" else ""
        premise = f"The overlap condition holds{measured}{sampled}, and the input is close to AAᵀ."
    applies = "fails" not in (condition, claims["input"].mark)

    run, ending = case.run, claims["recovery"].mark
    if run.started.method != "paper":
        return f"{premise} This run used the {run.started.method} method, which has no theorem."
    if ending == "unknown":
        return f"{premise} The run used up its time budget."
    if ending == "holds":
        return f"{premise} The run recovers A{'' if applies else ' all the same'}."
    assert run.truth is not None
    failure = "does not recover A" + (" exactly" if run.succeeded else "")
    if not applies:
        return f"{premise} The run {failure}."
    if run.truth.diagnoses.first_wrong_accepted() is not None:
        failure = f"accepts a wrong column, and {failure}"
    return f"{premise} Yet the run {failure}."


def open_problem(case: Case) -> str:
    assert case.run.truth is not None
    r, nonzeros = case.theory.r, int(np.count_nonzero(case.run.truth.mixing))
    return (
        "SCIP needs clean entries, and so a θ below about 1/√s. But Σ holds r(r + 1)/2 numbers, "
        f"here {r * (r + 1) // 2:,} for the {counted(nonzeros, 'nonzero')} of A. The paper ends by "
        "asking what weaker assumptions would do: can A be found when a fixed share of it is "
        "nonzero? Lesson 9 tries, with a method that has no proof."
    )
