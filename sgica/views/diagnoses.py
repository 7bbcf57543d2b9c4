"""What the truth says about an attempt, in words. It gives counts, and guesses at no cause."""

from sgica.features.stage.attempt_text import Rules, portion
from sgica.scoring.diagnosis import Diagnosis
from sgica.scoring.score import EXACT_WITHIN
from sgica.wording import listing, number, percent


def diagnosis_sentence(diagnosis: Diagnosis, rules: Rules) -> str:
    j, error = diagnosis.source, diagnosis.error
    if diagnosis.right:
        closeness = "exactly" if error < EXACT_WITHIN else f"to within {percent(error)}"
        return f"In truth â is column {j} of A, {closeness}."
    if diagnosis.second_copy:
        return f"In truth â is a second copy of column {j} of A."

    findings = f"pair shares {sharing_phrase(diagnosis)}{_finding(diagnosis, rules)}"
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


def _finding(diagnosis: Diagnosis, rules: Rules) -> str:
    """The rest of the sentence about the pair, and perhaps one more."""
    match diagnosis.cause:
        case "shared_sources" if rules.paper:
            return ", where SCIP assumes one."
        case "no_source":
            parts = _errors(diagnosis.sampling, diagnosis.leftover)
            return f". Its entry is {parts or 0}."
        case "unidentifiable":
            return (
                f". Source {diagnosis.shared[0]} reaches just these two rows, so off the diagonal "
                "Σ shows only the product of its two weights."
            )
        case "wrong_set":
            points = portion(diagnosis.off_line, diagnosis.in_L, "point").lower()
            return f", but {points} in L {_be(diagnosis.off_line)} off that source's line."
        case "contaminated_median":
            ratios = portion(diagnosis.spoiled, diagnosis.in_L, "ratio").lower()
            return (
                f", but {ratios} in row {diagnosis.worst_row}, where â errs most, "
                f"{_be(diagnosis.spoiled)} contaminated."
            )
    if parts := _errors(abs(diagnosis.sampling), abs(diagnosis.leftover)):
        return f". Entries that it rests on are off by as much as {parts}."
    return "."


def _errors(sampling: float, leftover: float) -> str:
    parts = {"sampling": sampling, "earlier columns": leftover}
    return listing([f"{number(size, 2)} from {origin}" for origin, size in parts.items() if size])


def _be(count: int) -> str:
    return "is" if count == 1 else "are"
