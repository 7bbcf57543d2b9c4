"""Claims 3 to 6: what the assumptions make likely, and what can be counted on this matrix."""

import re
from typing import NamedTuple

from sgica.features.guarantees.claim import Case, Claim, mark_of
from sgica.features.guarantees.gap import h_equals
from sgica.theory.alignment import Alignment
from sgica.theory.theorems import Margin, Theory
from sgica.wording import counted, listing, number


class Votes(NamedTuple):
    """The worst case for one median of column j, as the paper counts it."""

    size: int  # |I_j|
    m: int
    small: int
    h: float

    @property
    def clean(self) -> int:
        return self.size - 3 * self.m - self.small

    @property
    def half(self) -> float:
        return (self.size + self.h) / 2


def votes(theory: Theory, j: int, margin: Margin) -> Votes:
    terms = theory.overlaps
    return Votes(int(terms.size[j]), int(terms.m[j]), int(terms.small[j]), theory.h(margin))


def meetings(case: Case) -> Claim:
    terms, j, i = case.theory.overlaps, case.j, case.i
    holds = 9 * terms.m < terms.size
    listed = listing(case.members.tolist(), most=4).replace(" and ", ", ")
    listed = re.sub(r"[\d,]+ more", "…", listed)
    return Claim(
        mark_of(bool(holds.all())),
        f"true of {holds.sum():,} of {counted(holds.size, 'column')}",
        "Lemma 9, from claim 1",
        "Source j reaches a set I of rows. Those that share another source with row i spoil its "
        "ratios, and are listed below. m is the most that any row spoils in this way, and is "
        "likely to be under a ninth of I.",
        [
            f"C({j}, {i}) = {{{listed}}}",
            f"m_{{{j}}} = {terms.m[j]} {'<' if holds[j] else '≥'} "
            f"{terms.size[j]}/9 = |I_{{{j}}}|/9",
        ],
        f"Row {i} spoils {case.members.size:,} of the {counted(int(terms.size[j]), 'row')} of "
        f"column {j}.",
    )


def lines(case: Case) -> Claim:
    theory = case.theory
    clean, printed, allowed = theory.alignment, theory.printed_alignment, theory.h("theorem")
    chosen = printed if case.definition == "printed" else clean
    return Claim(
        mark_of(theory.h(case.definition) <= allowed, is_sample=chosen.is_lower_bound),
        f"{h_equals(chosen, theory.epsilon)}; limit {number(allowed)}",
        "Theorem 4, from claim 1",
        "Points from outside a source can crowd into one cone, and h is the most that do. In "
        "cones as narrow as this ε, h is likely at most rθ/10. That is proved for clean pairs, "
        "though Definition 5 as printed takes all pairs. c′ is an unknown constant.",
        [
            "ε = c′ / (s²θ³ + log(r/δ)) "
            f"= c′ / ({number(theory.s**2 * theory.theta**3)} + {number(theory.log)}) "
            f"= {number(theory.epsilon_shape, 2)} c′",
            f"rθ/10 = {number(allowed)}",
        ],
        f"Here SCIP has ε = {number(theory.epsilon, 2)}, and takes L at 2ε. Over "
        f"{_counted_over(clean, 'clean pair')}, {h_equals(clean, theory.epsilon)}. As printed, "
        f"over "
        f"{_counted_over(printed, 'pair')} with a shared source, "
        f"{h_equals(printed, theory.epsilon)}.",
    )


def _counted_over(alignment: Alignment, noun: str) -> str:
    pairs = counted(alignment.pairs, noun)
    return (
        f"{alignment.pairs_seen:,} of the {pairs}" if alignment.is_lower_bound else f"all {pairs}"
    )


def condition(case: Case) -> Claim:
    assert case.run.truth is not None
    theory, j = case.theory, case.j
    vote, measured = votes(theory, j, case.margin), theory.measured(case.margin)
    holds = theory.overlaps.holds(vote.h)
    is_sample = measured is not None and measured.is_lower_bound
    sign = ">" if holds[j] else "≤"
    reading = (
        f"In column {j} the paper counts on {counted(max(vote.clean, 0), 'clean vote')}, and "
        f"needs more than {number(vote.half, 5)}."
    )
    if vote.clean < 0:
        reading += " More could be spoiled than it has."
    if is_sample:
        reading += " Here h is a lower bound."
    if missing := int((~holds).sum()):
        found = int(case.run.truth.score.found[~holds].sum())
        reading += (
            f" Of {counted(missing, 'column')} outside the condition, the run found {found:,}."
        )
    return Claim(
        mark_of(bool(holds.all()), is_sample=is_sample),
        f"true of {holds.sum():,} of {counted(holds.size, 'column')}",
        "Condition 1 and Theorem 3, from claims 3 and 4",
        "Over half of a median's votes must be clean. The paper lets rows i₁, i₂ and i spoil m "
        "each, which doubled makes the 6, and gives up the entries below 0.1. In fact a row can "
        "spoil m + 1, through its own diagonal entry.",
        [
            "|I_{j}| − 3m_{j} − small > (|I_{j}| + h)/2, or |I_{j}| > 6m_{j} + 2 · small + h",
            f"here {vote.size} {sign} 6 · {vote.m} + 2 · {vote.small} + {number(vote.h)}",
        ],
        reading,
    )


def closeness(case: Case) -> Claim:
    theory, scenario = case.theory, case.scenario
    holds, allowed = theory.input_error <= theory.allowed_error, theory.allowed_error
    if theory.input_error == 0:
        sentences = ["The input is Σ itself."]
    elif holds:
        sentences = ["Every entry is within the allowance."]
    elif correlated := scenario.correlations.names:
        sentences = [
            f"The error from {case.run.perturbation} is beyond the allowance. No number of "
            f"samples removes what comes from {listing(correlated)}."
        ]
    else:
        sentences = ["The sampling error is beyond the allowance."]
        if scenario.c is None and scenario.epsilon is None and theory.epsilon > 0:
            sentences.append(
                "The automatic cε follows the noise, so more samples shrink the allowance too."
            )
    if scenario.noise > 0:
        sentences.append(
            f"D adds {number(scenario.noise**2, 2)} to the diagonal. That is no error, "
            f"for Theorem 1 "
            "allows any D. Theorems 5 and 7 are written without it, and a footnote sets it aside, "
            "though it does spoil the votes that read the diagonal."
        )
    return Claim(
        mark_of(holds),
        f"{number(theory.input_error, 2)} off; limit {number(allowed, 2)}",
        "Theorem 7's hypothesis, as Theorem 1 uses it, from claim 2",
        "To keep the points of a line within one cone, no entry of the input may differ from "
        "Σ = AAᵀ + D by more than about cε/4. SCIP counts an entry below c as zero.",
        [
            "|Σ̄ − Σ|_{∞} ≤ (1 − exp(−ε/4)) · c",
            f"here {number(theory.input_error, 2)} {'≤' if holds else '>'} "
            f"(1 − exp(−{number(theory.epsilon, 2)}/4)) · {number(theory.c, 2)} "
            f"= {number(allowed, 2)}",
        ],
        " ".join(sentences),
    )
