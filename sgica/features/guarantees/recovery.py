"""Claims 7 to 9: SCIP and the test, tried on this matrix's pairs, and how the run ended."""

import math

from sgica.features.guarantees.claim import Case, Claim, Mark, mark_of
from sgica.features.guarantees.gap import half_test_here
from sgica.features.guarantees.theory_check import Probes
from sgica.features.verdict.text import tally
from sgica.scoring.score import EXACT_WITHIN
from sgica.theory.theorems import expected_attempts
from sgica.wording import counted, number


def one_column(case: Case) -> Claim:
    theory, clean = case.theory, case.check.clean
    right = sum(probe.right for probe in clean.tried)
    strong = [probe for probe in clean.tried if probe.weaker_entry >= 10 * theory.c]
    formulas = ["|±â − a_{j}|_{∞} ≤ C · |A|_{∞} · |a_{j}|_{∞} · ε"]
    reading = f"We gave SCIP {_tried(clean, 'clean')}, and got {counted(right, 'true column')}."
    if strong:
        worst = max(strong, key=lambda probe: probe.entry_error)
        shape = theory.largest_entry * worst.largest_entry * theory.epsilon
        formulas.append(
            f"= C · {number(theory.largest_entry, 2)} · {number(worst.largest_entry, 2)} "
            f"· {number(theory.epsilon, 2)} = {number(shape, 2)} C"
        )
        outcome = f"is off by {number(worst.entry_error, 2)}"
        reading += (
            f" Of the {len(strong)} with both entries at 10c or more, the worst is {worst.pair}, "
            f"which {outcome if math.isfinite(worst.entry_error) else 'gives no column'}."
        )
    elif clean.tried:
        reading += " None has both entries at 10c or more."
    mark: Mark = mark_of(right == len(clean.tried), is_sample=clean.is_sample)
    count = f"true of {right} of {counted(len(clean.tried), 'pair')}"
    if not clean.tried:
        mark, count, reading = "unknown", "no clean pair", "No clean entry reaches c."
    return Claim(
        mark,
        count,
        "Theorems 5 and 7, from claims 5 and 6",
        "Start from a clean pair, whose rows share one source j. From AAᵀ, the method's search "
        "for one column, SCIP, returns column j itself. Otherwise, if the column is at least 10c "
        "in both rows, its error is bounded as below. C is an unknown constant.",
        formulas,
        reading,
    )


def acceptance(case: Case) -> Claim:
    seen, test = case.check, case.scenario.test
    wrong = seen.wrong
    passing = {name: sum(probe.passes(name) for probe in wrong) for name in ("sparser", "half")}
    reading = f"We gave SCIP {_tried(seen.contaminated, 'contaminated')}, and those of claim 7."
    if not seen.contaminated.pairs:
        reading = "No contaminated entry reaches c, so only the pairs of claim 7 were tried."
    count = "none was met"
    if wrong:
        count = f"{passing[test]} of {len(wrong)} accepted"
        reading += (
            f" Of {counted(len(wrong), 'wrong column')}, the paper's test lets in "
            f"{passing['sparser']} and the half test {passing['half']}."
        )
        if probe := seen.worst_accepted(test):
            reading += f" From {probe.pair}, {probe.before:,} nonzeros become {probe.after:,}."
    else:
        reading += " None gave a wrong column."
    return Claim(
        mark_of(not passing[test], is_sample=seen.clean.is_sample or seen.contaminated.is_sample),
        count + (", half test" if test == "half" else ""),
        "The gap, in Theorem 5 or in Theorem 4",
        "Theorem 5's proof takes it that a wrong â cancels nothing, and so is rejected. But SCIP "
        "sizes â to cancel the entry that it started from, and one zero more can pass. The half "
        "test is this project's repair.",
        ["the paper: after < before", "the half test: after ≤ before / 2"],
        f"{reading} {half_test_here(case)}",
    )


def recovery(case: Case) -> Claim:
    theory, run, truth = case.theory, case.run, case.run.truth
    assert truth is not None
    score, d = tally(run, truth), truth.distance
    mark = mark_of(d < EXACT_WITHIN if run.exact else run.succeeded)
    count = f"d = {number(d, 2)}"
    sentences = [
        f"This run found {score.found:,} of the {counted(score.wanted, 'column')} with three or "
        f"more nonzeros, returned {counted(score.surplus, 'wrong one')}, and ends at {count}."
    ]
    if not run.method.as_published:
        mark, count = "unknown", f"{run.method.phrase} ran"
        sentences.append("The theorems are about the paper's method, and say nothing of this one.")
    elif run.result.status == "out_of_time":
        mark, count = "unknown", "out of time"
        sentences.append("It was stopped by its time budget.")
    else:
        sentences.append(f"It made {counted(run.result.attempts, 'attempt')}.")
        if case.scenario.moves:
            sentences.append("Its first pairs were picked by hand, and not at random.")
    bound = "d = 0"
    if not run.exact:
        bound = (
            f"d ≤ C · |A|_{{∞}}² · |Σ|_{{∞}} · √(log(r/δ) / n) = {number(theory.error_shape, 2)} C"
        )
    return Claim(
        mark,
        count,
        "Theorems 1 and 5, from claims 7 and 8",
        "Under claim 5, five pairs in six are clean. The paper concludes that T, the number of "
        "attempts, is at most 6s/5 on average. d is the largest error in any entry of Â"
        + ("." if run.exact else ", and C is an unknown constant."),
        [
            bound,
            f"mean of T ≤ 6 · {theory.s} / 5 = {number(expected_attempts(theory.s), 5)}",
        ],
        " ".join(sentences),
    )


def _tried(probes: Probes, kind: str) -> str:
    pairs = f"{counted(probes.pairs, f'{kind} pair')} with an entry of at least c"
    return f"{len(probes.tried)} of the {pairs}" if probes.is_sample else f"the {pairs}"
