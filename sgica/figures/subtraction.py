"""One deflation as a sum: residual − ââᵀ = next residual."""

from dataclasses import dataclass

import numpy as np
import plotly.graph_objects as go

from sgica.arrays import Labels, Matrix, Pair
from sgica.events import ColumnEstimated, Deflated, Rejected
from sgica.figures import matrix
from sgica.runs.run import Run
from sgica.views import shading


@dataclass(frozen=True, eq=False)
class Subtraction:
    """What is known at one step. A matrix is None until the attempt has produced it."""

    before: Matrix
    removed: Matrix | None
    after: Matrix | None
    pair: Pair | None
    fate: str
    limit: float  # the same at every step, so that colours can be compared


def residual_limit(run: Run) -> float:
    """One colour range for the covariance and all its residuals."""
    return shading.colour_limit(run.trace.covariance, skip_diagonal=True)


def subtraction(run: Run, step: int) -> Subtraction:
    limit = residual_limit(run)
    if (attempt := run.attempt_under_way(step)) is None:
        return Subtraction(run.trace.residual_at(step), None, None, None, "", limit)

    before = run.trace.residual_at(attempt.first_step)
    estimated = run.known_at(step, ColumnEstimated)
    if estimated is None or estimated.column is None:
        return Subtraction(before, None, None, attempt.pair, "", limit)
    removed = np.outer(estimated.column, estimated.column)
    fates = {Deflated: "", Rejected: ", refused"}
    fate = fates.get(type(run.trace[step]), ", if accepted")
    return Subtraction(before, removed, before - removed, attempt.pair, fate, limit)


def subtraction_figures(view: Subtraction, height: int, labels: Labels = None) -> list[go.Figure]:
    panels = [
        (view.before, "Residual", view.pair),
        (view.removed, "− ââᵀ", None),
        (view.after, f"= next residual{view.fate}", None),
    ]
    figures = []
    for values, title, pair in panels:
        cells = shading.blank_cells(view.before.shape, "no â at this step")
        if values is not None:
            cells = shading.signed_cells(values, view.limit)
        figures.append(
            matrix.matrix_figure(
                values, cells, title=title, height=height, pair=pair, row_labels=labels
            )
        )
    return figures


def residual_figure(run: Run, step: int, height: int) -> go.Figure:
    limit = residual_limit(run)
    residual = run.trace.residual_at(step)
    return matrix.values_figure(residual, limit, "Residual", height, row_labels=run.labels)
