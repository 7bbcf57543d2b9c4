"""One sentence about each step of a run, and what the truth says about each attempt."""

import numpy as np

from sgica import events
from sgica.features.stage.attempt_text import Rules, attempt_sentences, residual_sentence
from sgica.features.stage.own_text import parting_sentence
from sgica.runs.parting import difference_in_column
from sgica.runs.run import Run
from sgica.scoring.diagnosis import Diagnosis
from sgica.scoring.score import EXACT_WITHIN
from sgica.wording import counted, listing, number, percent, portion

# The solver gives some reasons in more than one place. Each wording is true of all of them.
_WHY_WITHDRAWN = {
    "not_cheaper": "judged again, it finds no consensus or no longer saves its price",
    "suspect": "its block is not cleared, or it is tangled with another column",
    "patch": "it is one of a tangle of columns that has too few strong directions for them all",
    "undone": "solving that part afresh gained too little",
    "surplus": "there are more columns than the number of sources that was given",
}
_ENDINGS = {
    "complete": "Complete",
    "stalled": "Stalled",
    "out_of_time": "Out of time",
    "failed": "Stopped",
}


def step_sentences(run: Run) -> list[str]:
    """One for each step."""
    during = [_attempt_sentences(run, index) for index in range(len(run.trace.attempts))]
    sentences = {step: sentence for each in during for step, sentence in each.items()}
    return [sentences.get(step) or step_sentence(run, step) for step in range(len(run.trace))]


def step_sentence(run: Run, step: int) -> str:
    """An event is its own record of facts, and this only words it."""
    rules, rotation = Rules.of(run.started), run.is_rotation
    match event := run.trace[step]:
        case events.RunStarted():
            entries = counted(event.nonzeros, "nonzero entry", "nonzero entries")
            rule = f", where nonzero means reaching {rules.threshold}" if rules.threshold else ""
            opening = f"{run.symbol} has {entries} above its diagonal{rule}."
            return f"{opening} {parting_sentence(run)}" if rules.replaced else opening
        case events.AttemptsOmitted():
            omitted = counted(event.count, "rejected attempt")
            return f"The trace leaves out {omitted} here, to stay small."
        case events.ColumnRevised():
            rows = counted(int(np.count_nonzero(event.column)), "row")
            change = f"{_column(event.column_id)} is set anew, and reaches {rows}."
            return f"{change} {residual_sentence(event.nonzeros)}"
        case events.ColumnWithdrawn():
            change = f"{_column(event.column_id)} is withdrawn: {_WHY_WITHDRAWN[event.reason]}."
            return f"{change} {residual_sentence(event.nonzeros)}"
        case events.FactorChosen():
            return _factor_sentence(event)
        case events.FactorTurned():
            return (
                f"After {counted(event.turns, 'turn')}, {percent(event.density)} of Z's entries "
                "exceed a quarter of their root mean square. In a Gaussian matrix 80% do."
            )
        case events.ColumnsRefitted():
            columns = counted(np.unique(event.ids).size, "column")
            how = "Refitting Z's large entries" if rotation else "One joint step"
            return f"{how} sets {columns} of Â. {residual_sentence(event.nonzeros)}"
        case events.RunFinished():
            columns = counted(run.result.mixing.shape[1], "column")
            tally = columns if rotation else f"{columns} from {counted(event.attempts, 'attempt')}"
            return f"{_ENDINGS[event.status]}, with {tally}. {event.reason}"
    return _attempt_sentences(run, run.attempt_index(step))[step]


def _attempt_sentences(run: Run, index: int) -> dict[int, str]:
    attempt, rules = run.trace.attempts[index], Rules.of(run.started)
    sentences = attempt_sentences(attempt, rules, run.labels)
    if run.truth:
        diagnosis = run.truth.diagnoses[index]
        own = difference_in_column(attempt, rules.replaced)
        blamed = own.name if own else None
        sentences[-1] += " " + diagnosis_sentence(diagnosis, rules, run.perturbation, blamed)
    if run.parting and attempt.first_step <= run.parting.step <= attempt.last_step:
        place = run.parting.step - attempt.first_step
        sentences[place] = f"Here the run first parts from the paper's. {sentences[place]}"
    return dict(enumerate(sentences, attempt.first_step))


def _factor_sentence(chosen: events.FactorChosen) -> str:
    if chosen.crowded:
        count = "The eigenvalues give no count of the sources."
    else:
        above = int(np.count_nonzero(chosen.eigenvalues > chosen.bar))
        count = f"{counted(above, 'eigenvalue stands', 'eigenvalues stand')} clear of the noise."
    if not chosen.width:
        return f"{count} The method takes no factor."
    return (
        f"{count} The factor Z gets {counted(chosen.width, 'column')}, and every rotation of it "
        "fits equally well."
    )


def _column(column_id: int) -> str:
    return f"The column accepted as number {column_id}"


def diagnosis_sentence(
    diagnosis: Diagnosis, rules: Rules, perturbation: str, own: str | None = None
) -> str:
    """`own` names a student's step that answered otherwise than the paper's on the way to â."""
    j, error = diagnosis.source, diagnosis.error
    if diagnosis.right:
        closeness = "exactly" if error < EXACT_WITHIN else f"to within {percent(error)}"
        return f"In truth â is column {j} of A, {closeness}."
    if diagnosis.second_copy:
        return f"In truth â is a second copy of column {j} of A."

    finding = _finding(diagnosis, rules, perturbation)
    if own and diagnosis.cause == "perturbed":  # Small errors in the entries would mislead.
        finding = f", and your {own} did not give what the paper's does."
    findings = f"pair shares {sharing_phrase(diagnosis)}{finding}"
    if not diagnosis.accepted:
        return f"In truth the {findings}"
    distance = "near no column" if j is None else f"{percent(error)} off column {j}"
    return f"In truth â is {distance} of A. The {findings}"


def sharing_phrase(diagnosis: Diagnosis) -> str:
    """What follows "the pair shares"."""
    shared, held = diagnosis.shared, listing(diagnosis.held, most=3)
    if not shared:
        return f"no source but {held}, already in Â" if held else "no source"
    sources = f"source {shared[0]}" if len(shared) == 1 else f"sources {listing(shared)}"
    if held:
        return f"{sources} (and {held}, already in Â)"
    return f"only {sources}" if len(shared) == 1 else sources


def _finding(diagnosis: Diagnosis, rules: Rules, perturbation: str) -> str:
    """The rest of the sentence about the pair, and perhaps one more."""
    match diagnosis.cause:
        case "shared_sources" if rules.paper:
            return ", where the method assumes one."
        case "no_source":
            parts = _errors(perturbation, diagnosis.sampling, diagnosis.leftover)
            return f". Its entry is {parts or 0}."
        case "unidentifiable":
            return (
                f". Source {diagnosis.shared[0]} reaches just these two rows, so off the diagonal "
                "Σ shows only the product of its two weights."
            )
        case "wrong_set":
            points = portion(diagnosis.off_line, diagnosis.in_L, "point").lower()
            return f", but {points} in L {_be(diagnosis.off_line)} {_off_line(rules)}."
        case "contaminated_median":
            copies = portion(diagnosis.spoiled, diagnosis.in_L, "copy", "copies").lower()
            return (
                f", but {copies} in row {diagnosis.worst_row}, where â errs most, "
                f"{_be(diagnosis.spoiled)} spoilt."
            )
    if parts := _errors(perturbation, abs(diagnosis.sampling), abs(diagnosis.leftover)):
        return f". Entries that it rests on are off by as much as {parts}."
    return "."


def _off_line(rules: Rules) -> str:
    """A point can be off the line and still near enough for the solver, so the words differ."""
    if rules.lines:
        return "off that source's line"
    return f"too far from that source's line for its {'cone' if rules.paper else 'band'}"


def _errors(perturbation: str, in_input: float, leftover: float) -> str:
    parts = {perturbation: in_input, "earlier columns": leftover}
    return listing([f"{number(size, 2)} from {origin}" for origin, size in parts.items() if size])


def _be(count: int) -> str:
    return "is" if count == 1 else "are"
