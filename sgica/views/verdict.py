"""How a whole run went, and if it failed, which assumption broke."""

from collections import Counter
from typing import Literal, NamedTuple

import numpy as np

from sgica.runs.run import Run, Truth
from sgica.runs.scenario import Scenario
from sgica.theory.density import expected_density
from sgica.views.attempts import threshold_phrase
from sgica.wording import counted, number, percent

# Rules of thumb that pick which explanation to give. They are not the theorem's constants.
CROWDED = 0.65  # θ√s
FEW_ROWS = 8  # rθ
BLURRED = 0.3  # ε
FULL = 0.75  # the share of Σ that is nonzero


class Verdict(NamedTuple):
    level: Literal["success", "warning", "info"]
    text: str


def verdict(run: Run, scenario: Scenario | None) -> Verdict:
    columns = counted(run.result.mixing.shape[1], "column")
    attempts = counted(run.result.attempts, "attempt")
    if run.started.method == "rotation":
        attempts = counted(max(getattr(event, "turns", 0) for event in run.trace), "turn")
    ending = "" if run.result.status == "complete" else f" It stopped early: {run.result.reason}"
    if run.truth is None:
        return Verdict(
            "info", f"The solver returned {columns} in {attempts}.{ending}{_misfit(run)}"
        )

    score = run.truth.score
    found, wanted = int(score.found.sum()), int(score.identifiable.sum())
    d = f"d(Â, A) = {number(run.truth.distance, 2)}"
    apart = ""
    if tiny := score.identifiable.size - wanted:
        apart = (
            f" Not counted: {counted(tiny, 'column')} with under three nonzeros, which no method "
            f"can identify."
        )
    if run.succeeded:
        headline = f"**Recovered all {counted(found, 'column')}** in {attempts}."
        leftover = "" if run.result.status == "complete" else " Some entries stayed unexplained."
        largest = number(score.entry_error[score.found].max(), 2) if tiny else d
        whole = f" With {'it' if tiny == 1 else 'them'}, {d}." if tiny else leftover
        return Verdict(
            "success", f"{headline} Their largest error in any entry is {largest}.{apart}{whole}"
        )

    extra = f", and returned {run.surplus:,} that A does not have" if run.surplus else ""
    headline = f"**Found {found:,} of {counted(wanted, 'column')}**{extra}; {d}."
    why = _broken_assumption(run, run.truth, scenario) if scenario else ""
    return Verdict("warning", f"{headline} {why}{_misfit(run)}{apart}")


def nothing_to_show(run: Run, scenario: Scenario | None) -> str | None:
    """Why there is nothing to recover, if that is so. `run` must still hold its truth."""
    if scenario and run.truth and np.count_nonzero(run.truth.mixing, axis=0).max() < 2:
        return (
            "Σ is diagonal: no source reaches two sensors, so there is nothing to recover. "
            f"A source reaches rθ = {number(scenario.r * scenario.theta, 2)} on average. "
            f"Raise θ or r."
        )
    if run.trace.attempts or run.started.method == "rotation":
        return None
    if run.result.status == "out_of_time":
        return "The time budget ran out before the first attempt. Lower r."
    remedy = "More samples may show what is there."
    if scenario:
        own_c = scenario.c is not None and scenario.method == "paper"
        remedy = "Lower c, or clear it." if own_c else "Raise n, or lower the noise."
    return (
        f"To the solver {run.symbol} is diagonal: no entry off the diagonal stands out from "
        f"the noise by reaching {threshold_phrase(run.started)}. {remedy}"
    )


def _broken_assumption(run: Run, truth: Truth, scenario: Scenario) -> str:
    if run.result.status == "out_of_time":
        return "The time budget ran out first. What was found so far can be explored."
    if run.started.method == "refined":
        return _refined_limit(run, truth, scenario)
    if run.started.method == "rotation":
        return run.result.reason
    crowding, rows = scenario.theta * scenario.s**0.5, scenario.r * scenario.theta
    if not run.exact and run.started.epsilon > 2 * BLURRED:
        return _too_few_samples(run)
    if crowding > CROWDED:
        density = percent(expected_density(scenario.s, scenario.theta))
        return (
            f"The sources overlap too much: θ√s = {number(crowding, 2)} should be far below 1, and "
            f"{density} of Σ is nonzero, so medians are contaminated."
        )
    if rows < FEW_ROWS:
        return (
            f"Columns are too short: with rθ = {number(rows, 2)} nonzeros each, a median has few "
            f"entries to choose from."
        )
    if not run.exact and run.started.epsilon > BLURRED:
        return _too_few_samples(run)
    if fooled := [index for index, d in enumerate(truth.diagnoses) if d.wrong_accepted]:
        first = run.trace.attempts[fooled[0]].chosen.attempt
        return (
            f"The test accepted a wrong column at attempt {first}, and its error stayed in "
            f"the residual."
        )
    causes = Counter(diagnosis.cause for diagnosis in truth.diagnoses if not diagnosis.right)
    return (
        f"{counted(causes.total(), 'attempt')} gave no right column, and the rest were not enough."
    )


def _refined_limit(run: Run, truth: Truth, scenario: Scenario) -> str:
    density = expected_density(scenario.s, scenario.theta)
    if density > FULL:
        return (
            f"The sources overlap too much even for a consensus: {percent(density)} of Σ is "
            "nonzero, so hardly two entries of a row are clean."
        )
    missed = truth.mixing[:, truth.score.identifiable & ~truth.score.found]
    if not missed.size:
        return "The extra columns pay their price by patching small errors in the others."
    if not run.exact:
        return (
            f"At n = {number(scenario.n)} a correlation under c = {number(run.started.c, 2)} "
            "cannot be told from noise, and a column's small entries drown in it."
        )
    rows = number(float(np.median(np.count_nonzero(missed, axis=0))))
    return (
        f"The missed columns typically reach {rows} rows, and too few of their entries are "
        "clean to confirm them."
    )


def _too_few_samples(run: Run) -> str:
    return (
        f"The bins are too coarse: at n = {number(run.n or 0)}, entries under c = "
        f"{number(run.started.c, 2)} "
        f"are dropped and cones are ε = {number(run.started.epsilon, 2)} wide."
    )


def _misfit(run: Run) -> str:
    variances = run.result.noise_variance
    # Sampling alone pushes a true zero a little below zero.
    slack = (1e-6 + 0.1 * (not run.exact)) * run.trace.covariance.diagonal()
    negative = int(np.count_nonzero(variances < -slack - 1e-12))
    if not negative:
        return ""
    return f" Â leaves a negative noise variance in {counted(negative, 'row')}, a sign of misfit."
