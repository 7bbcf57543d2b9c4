"""What the truth says about an attempt, in words."""

import math

from sgica.scoring.diagnosis import Diagnosis
from sgica.scoring.score import FOUND_WITHIN
from sgica.wording import listing, percent


def diagnosis_sentence(diagnosis: Diagnosis) -> str:
    j = diagnosis.source
    if diagnosis.right:
        closeness = "exactly" if diagnosis.error < 1e-6 else f"to within {percent(diagnosis.error)}"
        return f"In truth â is column {j} of A, {closeness}."

    cause = {
        "shared_sources": f"the pair shares sources {listing(diagnosis.shared)}, where "
        f"one is assumed",
        "no_source": "the pair shares no source that is left: its entry is noise, or was left "
        "by an earlier column",
        "unidentifiable": f"source {j} reaches only two rows, so Σ shows just their product",
        "wrong_set": f"half or more of L is not on the line of source {j}",
        "contaminated_median": f"half or more of row {diagnosis.worst_row}'s ratios are "
        f"contaminated",
        "perturbed": f"the pair does share only source {j}, but noise or an earlier column's "
        "error has moved the entries",
    }[diagnosis.cause]
    if not diagnosis.wrong_accepted:
        return f"In truth {cause}."
    off = f", {percent(diagnosis.error)} off column {j}" if math.isfinite(diagnosis.error) else ""
    kind = "an inexact" if diagnosis.error < FOUND_WITHIN else "a wrong"
    return f"In truth it is {kind} column{off}: {cause}."
