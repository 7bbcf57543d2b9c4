"""The residual."""

from sgica.drawing import matrix
from sgica.drawing.style import Spec
from sgica.features.stage.subtraction import covariance_scale
from sgica.runs.run import Run


def residual_figure(run: Run, step: int, height: int) -> Spec:
    scale = covariance_scale(run.trace.covariance)
    residual = run.trace.residual_at(step)
    return matrix.values_figure(residual, scale, "Residual", height, row_labels=run.labels)
