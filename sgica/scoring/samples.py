"""A result on samples, held against what they show and their covariance does not."""

from dataclasses import replace

import numpy as np

from sgica.arrays import Matrix
from sgica.model.artefacts import Artefact, Screening
from sgica.scoring.difficulty import with_difficulty_doubt
from sgica.scoring.fit import Assessment
from sgica.solvers.result import Doubt, Result

NO_FINDING = (
    "The rows add to a constant, which itself makes correlations. So these columns are not a "
    "finding."
)


def held_against(
    screening: Screening, covariance: Matrix, result: Result, fit: Assessment
) -> tuple[Result, Assessment]:
    """The result with the doubts that the samples raise, and the verdict that is left."""
    result = with_difficulty_doubt(result, covariance, screening.shares_of_yes)
    for artefact in screening.artefacts:
        if not (columns := _columns_on(artefact, result.mixing)):
            continue
        if artefact.kind == "constant_sum":
            fit = replace(fit, is_sparse=False, is_single=False, sentence=NO_FINDING)
        else:
            doubt = Doubt(artefact.kind, columns, artefact.variables)
            result = result.doubting(*result.doubt_records, doubt)
    return result, fit


def _columns_on(artefact: Artefact, mixing: Matrix) -> tuple[int, ...]:
    """A column must reach two of the variables to explain a correlation between them."""
    reached = np.count_nonzero(mixing[list(artefact.variables)], axis=0)
    return tuple(np.flatnonzero(reached >= 2).tolist())
