"""The L sets of all attempts, one to a row."""

import numpy as np

from sgica.events import SetChosen
from sgica.figures import matrix
from sgica.figures.style import Spec
from sgica.runs.run import Run
from sgica.views import palette, shading
from sgica.views.outcomes import ACCEPTED, REJECTED, WRONG, outcomes


def all_sets_figure(run: Run, current: int, height: int) -> Spec:
    """Row t is `run.trace.attempts[t]`, and `current` is outlined."""
    attempts, r = run.trace.attempts, run.started.r
    kinds = [ACCEPTED, WRONG, REJECTED] if run.truth else [ACCEPTED, REJECTED]
    codes = np.zeros((len(attempts), r), dtype=np.uint8)
    for row, attempt, outcome in zip(codes, attempts, outcomes(run), strict=True):
        if chosen := attempt.find(SetChosen):
            row[chosen.L] = 1 + kinds.index(outcome)

    colours = [(palette.MUTED, 0), *((it.colour, 0.45 if it is REJECTED else 1) for it in kinds)]
    key = shading.legend(colours, [None, *(kind.name for kind in kinds)])
    return matrix.matrix_figure(
        None,
        shading.Cells(codes, colours, key),
        title="L, with k across and attempts down",
        height=height,
        rows=np.array([attempt.chosen.attempt for attempt in attempts]),
        column_labels=run.labels,
        marks=[matrix.outline((current, current), (0, r - 1))],
        square=False,
    )
