"""The residual, alone or in a subtraction."""

from sgica.arrays import Labels
from sgica.figures import matrix
from sgica.figures.style import Spec
from sgica.runs.run import Run
from sgica.views import shading
from sgica.views.subtraction import Subtraction, covariance_scale


def subtraction_figures(view: Subtraction, height: int, labels: Labels = None) -> list[Spec]:
    panels = [
        (view.before, "Residual", view.pair),
        (view.removed, "− ââᵀ", None),
        (view.after, f"= next residual{view.fate}", None),
    ]
    figures = []
    for values, title, pair in panels:
        cells = shading.blank_cells(view.before.shape, "no â at this step")
        if values is not None:
            cells = shading.signed_cells(values, view.scale)
        figures.append(
            matrix.matrix_figure(
                values, cells, title=title, height=height, pair=pair, row_labels=labels
            )
        )
    return figures


def residual_figure(run: Run, step: int, height: int) -> Spec:
    scale = covariance_scale(run.trace.covariance)
    residual = run.trace.residual_at(step)
    return matrix.values_figure(residual, scale, "Residual", height, row_labels=run.labels)
