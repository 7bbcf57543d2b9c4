"""A mixing matrix beside a covariance matrix, with one source's block picked out."""

import numpy as np

from sgica.arrays import Labels, Matrix, Pair
from sgica.drawing import matrix, shading
from sgica.drawing.style import Spec
from sgica.features.stage.subtraction import covariance_scale
from sgica.runs.link import Colouring
from sgica.theory.overlap import shared_sources
from sgica.views.estimate import mixing_scale
from sgica.views.sparsity import Sparsity


def mixing_figure(view: Sparsity, colouring: Colouring, height: int) -> Spec:
    values = view.mixing[view.order]
    if colouring == "values":
        cells = shading.signed_cells(values, mixing_scale(values))
    else:
        cells = shading.pattern_cells(view.supports[view.order])
    if view.source is not None:
        cells = cells.highlighting(np.arange(values.shape[1]) == view.source)
    return matrix.matrix_figure(
        values,
        cells,
        title=view.mixing_name,
        height=height,
        rows=view.order,
        row_labels=view.labels,
    )


def covariance_figure(view: Sparsity, colouring: Colouring, pair: Pair | None, height: int) -> Spec:
    values = view.covariance[np.ix_(view.order, view.order)]
    supports = view.supports[view.order]
    if colouring == "values":
        cells = shading.signed_cells(values, covariance_scale(values))
    elif colouring == "pattern":
        cells = shading.pattern_cells(values != 0)
    else:
        cells = shading.shared_source_cells(shared_sources(supports), values != 0)
    if view.source is not None:
        cells = cells.highlighting(np.outer(supports[:, view.source], supports[:, view.source]))

    place = np.argsort(view.order)
    return matrix.matrix_figure(
        values,
        cells,
        title=view.covariance_name,
        height=height,
        rows=view.order,
        columns=view.order,
        row_labels=view.labels,
        column_labels=view.labels,
        pair=(int(place[pair[0]]), int(place[pair[1]])) if pair else None,
    )


def correlation_figure(covariance: Matrix, labels: Labels, height: int) -> Spec:
    """In correlations, so that a variable with a large unit does not hide the rest."""
    spread = np.sqrt(np.where(covariance.diagonal() > 0, covariance.diagonal(), 1))
    values = covariance / spread / spread[:, None]
    return matrix.values_figure(
        values,
        shading.Scale(1, "correlation"),
        "Correlations",
        height,
        row_labels=labels,
        column_labels=labels,
    )
