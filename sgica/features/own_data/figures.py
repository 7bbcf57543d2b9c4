"""Σ's eigenvalues against those of noise."""

import numpy as np

from sgica.arrays import Labels, Matrix
from sgica.drawing import matrix, palette, shading, style
from sgica.drawing.style import Spec
from sgica.features.own_data.spectrum import Spectrum

TICKS = [step * 10.0**power for power in range(-2, 5) for step in (1, 2, 5)]


def spectrum_figure(view: Spectrum, height: int) -> Spec:
    values, count = view.eigenvalues, view.count or 0
    places, ends = np.arange(values.size), [-0.5, values.size - 0.5]
    size, hover = 9 if values.size < 40 else 5, "%{y:.3g}<extra></extra>"
    kinds = [
        (slice(count), "source", palette.INK, "circle"),
        (slice(count, None), "not counted", palette.K, "circle-open"),
    ]
    traces = [
        style.points(places[part], values[part], name, colour, symbol, size, hovertemplate=hover)
        for part, name, colour, symbol in kinds
        if values[part].size
    ]
    if view.count is not None:
        traces.append(style.line(ends, [view.bar] * 2, "bar", palette.INK, 1.5, "dash"))
    if view.noise_edge is not None:
        traces.append(style.line(ends, [view.noise_edge] * 2, "sampling", palette.MUTED, 2, "dot"))
    is_wide = values[0] > 1000 * values[-1]
    ticks: Spec = {} if is_wide else {"tickvals": TICKS}
    return style.chart(
        traces,
        height,
        style.bare_axis("from the largest", range=ends),
        style.log_axis("eigenvalue; noise is 1", **ticks),
        "How many sources?",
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
