"""Â at one step, laid out to be compared with A."""

import numpy as np

from sgica.arrays import Matrix
from sgica.drawing import shading
from sgica.runs.run import Run

MIXING_TITLE = "mixing weight"


def arranged_estimate(run: Run, step: int) -> Matrix:
    """Â with each column in its fixed place, and with the sign of its column of A."""
    layout = run.placement
    arranged = np.zeros((run.started.r, layout.final_width if step == -1 else layout.width))
    for key, column in run.trace.columns_at(step).items():
        arranged[:, layout.place[key]] = layout.sign[key] * column
    return arranged


def mixing_scale(mixing: Matrix) -> shading.Scale:
    """Take it from A for its estimates too, so that their colours can be compared."""
    return shading.Scale(shading.colour_limit(mixing), MIXING_TITLE)
