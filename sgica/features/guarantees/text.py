"""The nine claims in order, and what they add up to."""

from collections.abc import Callable
from typing import Literal, NamedTuple, TypeAlias

import numpy as np

from sgica.features.guarantees import assumptions, recovery, structure
from sgica.features.guarantees.claim import Case, Claim, Mark
from sgica.features.guarantees.gap import half_test_is_proved
from sgica.features.guarantees.theory_check import TheoryCheck
from sgica.runs.link import View
from sgica.runs.run import Run
from sgica.runs.scenario import Scenario
from sgica.theory.overlap import overlap_set
from sgica.theory.theorems import ClaimName, Theory
from sgica.wording import counted

# Only a conclusion that was promised can fail. A premise is "unmet", and the rest "unpromised".
Standing: TypeAlias = Mark | Literal["unmet", "unpromised"]
CONCLUSIONS: tuple[ClaimName, ...] = ("scip", "test", "recovery")


class ChainLink(NamedTuple):
    title: str  # read in order, the titles are the argument
    examine: Callable[[Case], Claim]


CHAIN: dict[ClaimName, ChainLink] = {
    "model": ChainLink("If A is random and sparse", assumptions.model),
    "samples": ChainLink("and the samples are many,", assumptions.samples),
    "meetings": ChainLink("then columns seldom meet,", structure.meetings),
    "lines": ChainLink("few points line up by chance,", structure.lines),
    "condition": ChainLink("the overlap condition is met,", structure.condition),
    "input": ChainLink("and the input is close to Σ.", structure.closeness),
    "scip": ChainLink("So clean pairs give true columns,", recovery.one_column),
    "test": ChainLink("a wrong column is rejected,", recovery.acceptance),
    "recovery": ChainLink("and Â is A.", recovery.recovery),
}


def case_of(scenario: Scenario, run: Run, check: TheoryCheck, view: View) -> Case:
    assert run.truth is not None
    terms = check.theory.overlaps
    j = _borderline_column(check.theory) if view.source is None else view.source
    i = int(terms.worst_row[j]) if view.row is None else view.row
    return Case(scenario, run, check, view.margin, j, i, overlap_set(run.truth.mixing, j, i))


def _borderline_column(theory: Theory) -> int:
    """Of the columns that fail the condition, the nearest to it. If none fails, the tightest."""
    terms, h = theory.overlaps, theory.h("chance")
    if (holds := terms.holds(h)).all():
        return int(terms.room.argmin())
    return int(np.where(holds, -1, terms.size / (terms.size - terms.room + h + 1)).argmax())


def claims_of(case: Case) -> dict[ClaimName, Claim]:
    return {name: claim.examine(case) for name, claim in CHAIN.items()}


def standings(case: Case, claims: dict[ClaimName, Claim]) -> dict[ClaimName, Standing]:
    """Theorem 7 has an unknown constant, so only Theorem 5's promises can be seen to fail."""
    promised = _measured_condition(case).mark != "fails" and case.is_population_procedure
    promised = promised and not case.scenario.correlations.names

    def standing(name: ClaimName) -> Standing:
        if claims[name].mark != "fails":
            return claims[name].mark
        if name not in CONCLUSIONS:
            return "unmet"
        return "fails" if promised else "unpromised"

    return {name: standing(name) for name in claims}


def _measured_condition(case: Case) -> Claim:
    return structure.condition(case._replace(margin=case.definition))


def summary(case: Case, claims: dict[ClaimName, Claim]) -> str:
    """Whether the theorems cover this matrix, beside how the run went."""
    proved = " The half test is proved to recover this A." if half_test_is_proved(case) else ""
    broken = assumptions.what_is_broken(case)
    opening = f"With {broken}, this problem is outside the paper's model. " if broken else ""
    return opening + _premise_and_ending(case, claims) + proved


def _premise_and_ending(case: Case, claims: dict[ClaimName, Claim]) -> str:
    condition = _measured_condition(case).mark
    which_h = "h as printed" if case.margin == "printed" else "h over clean pairs"
    if condition == "fails":
        # If the smaller h is too large then so is the other, and the reading need not be named.
        named = "" if case.margin == "chance" else f" with {which_h}"
        premise = f"This A does not meet the overlap condition{named}, so no success is promised."
    else:
        sampled = ", as far as h was counted" if condition == "sampled" else ""
        premise = f"This A meets the overlap condition with {which_h}{sampled}."
        if claims["input"].mark == "fails":
            assumed = "AAᵀ + D" if case.scenario.correlations.names else "Σ"
            premise += (
                f" But {case.run.symbol} is further from {assumed} than Theorem 7 allows at this "
                "c and ε."
            )
    applies = "fails" not in (condition, claims["input"].mark)

    run, ending = case.run, claims["recovery"].mark
    if not run.method.as_published:
        return f"{premise} This run used {run.method.phrase}, which has no theorem."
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
