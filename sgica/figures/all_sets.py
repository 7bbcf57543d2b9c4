"""The L sets of all attempts, one to a row."""

import numpy as np

from sgica.events import SetChosen
from sgica.figures import matrix, style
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

    colours = [(kind.colour, 0.45 if kind is REJECTED else 1) for kind in kinds]
    key = " · ".join(
        palette.swatch(palette.translucent(*colour), kind.name)
        for kind, colour in zip(kinds, colours, strict=True)
    )
    x = [-0.5, r - 0.5, r - 0.5, -0.5, -0.5]
    y = [current + side for side in (-0.5, -0.5, 0.5, 0.5, -0.5)]
    return matrix.matrix_figure(
        None,
        shading.Cells(codes, [(palette.MUTED, 0), *colours], key),
        title="L, with k across and attempts down",
        height=height,
        rows=np.array([attempt.chosen.attempt for attempt in attempts]),
        column_labels=run.labels,
        marks=[style.line(x, y, "", palette.INK, 1.5)],
        square=False,
    )
