"""Where a failed run went wrong, counted on that run, and the moment on the stage that shows it."""

from typing import TypedDict

import numpy as np

from sgica.events import ColumnEstimated, SetChosen
from sgica.runs.labels import threshold_phrase
from sgica.runs.link import StageView
from sgica.runs.parting import difference_in_column
from sgica.runs.run import Run, Truth
from sgica.scoring.diagnosis import Diagnosis
from sgica.scoring.score import FOUND_WITHIN
from sgica.trace.record import Attempt
from sgica.wording import counted, number, percent, portion


class Mechanism(TypedDict):
    text: str
    view: StageView
    step: int
    row: int | None  # whose ratios L sets is to show
    attempt: int | None
    pair: tuple[int, int] | None


def mechanism(run: Run, truth: Truth) -> Mechanism:
    """A wrong column that got in comes first, since a rejection leaves the residual as it was."""
    if run.is_rotation:
        return _of_rotation(run, truth)
    missed = np.flatnonzero(truth.score.missed)
    wrong = _wrong_column(run, truth)
    # The refined method revises and withdraws columns, so there a wrong one may have done no harm.
    if missed.size and (wrong is None or not run.method.runs_scip):
        return _of_missed_column(run, truth, int(missed[0]))
    if wrong is None:
        text = f"Â ended with {counted(run.result.mixing.shape[1], 'column')}."
        return _without_attempt(text, "deflation", len(run.trace) - 1)
    attempt, diagnosis = run.trace.attempts[wrong], truth.diagnoses[wrong]
    off = (
        "" if diagnosis.error > 1 or diagnosis.second_copy else f", {percent(diagnosis.error)} off"
    )
    deed = _deed(run, attempt, diagnosis)
    text = f"Attempt {attempt.chosen.attempt:,} {deed}, and its column got in{off}."
    return _at_attempt(text, attempt, diagnosis)


def _wrong_column(run: Run, truth: Truth) -> int | None:
    """The attempt that first accepted a column which the verdict would not count as found."""
    accepted = (index for index, attempt in enumerate(run.trace.attempts) if attempt.accepted)
    for index in accepted:
        diagnosis = truth.diagnoses[index]
        far_off = diagnosis.error >= FOUND_WITHIN or diagnosis.second_copy
        if far_off and diagnosis.cause != "unidentifiable":  # which the verdict excuses
            return index
    return None


def _of_missed_column(run: Run, truth: Truth, j: int) -> Mechanism:
    rows, attempts = truth.mixing[:, j] != 0, run.trace.attempts
    inside = [index for index, attempt in enumerate(attempts) if rows[list(attempt.pair)].all()]
    if not inside:
        units = run.started.units[rows]
        block = np.abs(run.trace.covariance[np.ix_(rows, rows)]) / np.outer(units, units)
        entries = block[np.triu_indices(len(block), 1)]
        reaching = np.count_nonzero(entries >= run.started.c)
        how = "count as nonzero" if run.started.exact else f"reach {threshold_phrase(run.started)}"
        text = (
            f"No attempt took a pair from source {j}: {reaching:,}"
            f" of the {entries.size:,} pairs in its block {how}."
        )
        return _without_attempt(text, "covariance", 0)
    attempt, diagnosis = attempts[inside[0]], truth.diagnoses[inside[0]]
    if not attempt.accepted:
        ending = "gave no column" if attempt.find(ColumnEstimated) is None else "was rejected"
    elif diagnosis.right and diagnosis.source == j:
        ending = "its column was changed or withdrawn later"
    else:
        ending = "its column got in"
    tries = "The one attempt" if len(inside) == 1 else f"The first of {len(inside):,} attempts"
    text = (
        f"Source {j} was missed. {tries} in its block, number {attempt.chosen.attempt:,}, "
        f"{_deed(run, attempt, diagnosis)}, and {ending}."
    )
    return _at_attempt(text, attempt, diagnosis)


def _of_rotation(run: Run, truth: Truth) -> Mechanism:
    A, A_hat = truth.mixing, run.result.mixing
    text = (
        f"The rotation ended at {counted(A_hat.shape[1], 'column')} with "
        f"{counted(int(np.count_nonzero(A_hat)), 'nonzero')}, where A has {A.shape[1]:,} with "
        f"{np.count_nonzero(A):,}."
    )
    return _without_attempt(text, "deflation", len(run.trace) - 1)


def _deed(run: Run, attempt: Attempt, diagnosis: Diagnosis) -> str:
    """What follows "Attempt 5"."""
    shared, in_L = len(diagnosis.shared), diagnosis.in_L
    if diagnosis.second_copy:
        return f"found source {diagnosis.source} a second time"
    own = difference_in_column(attempt, run.started.replaced)
    if own and diagnosis.cause == "perturbed":
        return f"ran your {own.name}, which {own.words}"
    match diagnosis.cause:
        case "right_column":
            return f"found source {diagnosis.source}"
        case "shared_sources":
            unfound = " not yet found" if diagnosis.held else ""
            return f"took a pair that shares {'two' if shared == 2 else shared} sources{unfound}"
        case "no_source":
            deed = f"took a pair that shares no source{' not yet found' if diagnosis.held else ''}"
            if run.truth and run.truth.correlations.names and diagnosis.sampling:
                deed += f", but gets {number(diagnosis.sampling, 2)} from {run.perturbation}"
            return deed
        case "unidentifiable":
            return "took the only two rows of a source"
        case "wrong_set":
            return (
                f"had {portion(diagnosis.off_line, in_L, 'point').lower()} in L off the true line"
            )
        case "contaminated_median":
            ratios = portion(diagnosis.spoiled, in_L, "ratio").lower()
            return f"had {ratios} in row {diagnosis.worst_row} contaminated"
    errors = {run.perturbation: abs(diagnosis.sampling), "earlier columns": abs(diagnosis.leftover)}
    origin = max(errors, key=errors.__getitem__)
    if not in_L:
        return "took a pair with one source to find, but found no line"
    if not errors[origin]:
        return f"had {counted(in_L, 'point')} in L"
    return f"used entries that {origin} had moved by up to {number(errors[origin], 2)}"


def _at_attempt(text: str, attempt: Attempt, diagnosis: Diagnosis) -> Mechanism:
    """The plane shows a bad pair or line, the ratios a bad median, and the block a bad test."""
    view: StageView = "cones"
    shown: type[SetChosen | ColumnEstimated] | None = SetChosen
    if diagnosis.right or diagnosis.second_copy:
        view, shown = "deflation", None
    elif diagnosis.cause in ("contaminated_median", "perturbed") and attempt.find(ColumnEstimated):
        view, shown = "l_sets", ColumnEstimated
    events = enumerate(attempt.later, attempt.first_step + 1)
    step = next((step for step, event in events if type(event) is shown), attempt.last_step)
    row = diagnosis.worst_row if view == "l_sets" else None
    return Mechanism(
        text=text, view=view, step=step, row=row, attempt=attempt.chosen.attempt, pair=attempt.pair
    )


def _without_attempt(text: str, view: StageView, step: int) -> Mechanism:
    return Mechanism(text=text, view=view, step=step, row=None, attempt=None, pair=None)
