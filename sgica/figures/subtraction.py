"""The residual."""

from sgica.figures import matrix
from sgica.figures.style import Spec
from sgica.runs.run import Run
from sgica.views.subtraction import covariance_scale


def residual_figure(run: Run, step: int, height: int) -> Spec:
    scale = covariance_scale(run.trace.covariance)
    residual = run.trace.residual_at(step)
    return matrix.values_figure(residual, scale, "Residual", height, row_labels=run.labels)
