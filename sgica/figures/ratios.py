"""Step 2: the ratios Σ(·, L) / γ_{i₁}(L), and one row of them with its median or consensus."""

from dataclasses import dataclass, replace

import numpy as np
import plotly.graph_objects as go

from sgica.arrays import Indices, Labels, Mask, Matrix, Vector
from sgica.events import ColumnEstimated
from sgica.figures import matrix, names, style
from sgica.runs.scene import Scene
from sgica.scoring.diagnosis import contaminated
from sgica.views import palette, shading

MOST_ROWS_IN_TABLE = 120


@dataclass(frozen=True, eq=False)
class Ratios:
    table: Matrix  # (r, |L|); each column is a noisy copy of ã
    L: Indices
    row: int  # the row i that is looked at closely
    direction: Vector  # ã, as the solver recorded it
    spoiled: Mask | None  # which of the row's ratios are contaminated
    true_value: float | None  # a_j(i) / a_j(i₁)
    estimator: str  # what the solver takes of a row's ratios
    labels: Labels


def ratios(scene: Scene, row: int | None) -> Ratios | None:
    """None if the attempt ended before step 2, or its column does not reach row i₁.

    Without a `row`, an instructive one is picked.
    """
    estimated = scene.attempt.find(ColumnEstimated)
    i1 = scene.attempt.chosen.i1
    if estimated is None or estimated.direction[i1] == 0:
        return None
    table = scene.residual[:, scene.L] / scene.residual[i1, scene.L]
    if row is None:
        row = _instructive_row(scene, table, estimated.direction)

    spoiled, true_value = None, None
    A, diagnosis, j = scene.mixing, scene.diagnosis, scene.source
    if A is not None and diagnosis is not None and j is not None and A[i1, j] != 0:
        spoiled = contaminated(A, diagnosis.remaining, j, (i1, row), scene.L)
        true_value = float(A[row, j] / A[i1, j])
    estimator = "consensus" if scene.refined else "median"
    return Ratios(
        table, scene.L, row, estimated.direction, spoiled, true_value, estimator, scene.labels
    )


def _instructive_row(scene: Scene, table: Matrix, direction: Vector) -> int:
    """The row that went most wrong, or else a large one whose median had outliers to ignore."""
    if scene.diagnosis and not scene.diagnosis.right and scene.diagnosis.worst_row is not None:
        return scene.diagnosis.worst_row
    outliers = (np.abs(table - direction[:, None]) > 0.2 * np.abs(direction)[:, None]).sum(axis=1)
    interest = np.abs(direction) * np.minimum(outliers + 0.01, 3)
    interest[list(scene.attempt.pair)] = -1
    return int(interest.argmax())


def table_rows(view: Ratios) -> Indices:
    """The rows i that the table has room for: the chosen one, and those where ã is largest."""
    size = np.abs(view.direction)
    size[view.row] = np.inf
    return np.sort(np.argsort(-size)[:MOST_ROWS_IN_TABLE])


def table_figure(view: Ratios, height: int) -> go.Figure:
    """Transposed, so that i runs along the page as k does in step 1."""
    shown = table_rows(view)
    values = view.table[shown].T
    cells = shading.signed_cells(values, shading.colour_limit(view.direction[:, None]))
    if shown.size < len(view.table):
        cells = replace(cells, key=f"{cells.key} · only the {shown.size} largest rows i")
    x = [np.searchsorted(shown, view.row) + side for side in (-0.5, 0.5, 0.5, -0.5, -0.5)]
    y = [-0.5, -0.5, view.L.size - 0.5, view.L.size - 0.5, -0.5]
    return matrix.matrix_figure(
        values,
        cells,
        title="Σ(i, k) / γ<sub>i₁</sub>(k), with i across and k ∈ L down",
        height=height,
        rows=view.L,
        columns=shown,
        row_labels=view.labels,
        column_labels=view.labels,
        marks=[style.line(x, y, "", palette.INK, 1.5)],
    )


def row_figure(view: Ratios, height: int) -> go.Figure:
    values = view.table[view.row]
    rank = np.argsort(np.argsort(values))
    groups = [(np.ones(values.size, dtype=bool), "ratio", palette.L, "diamond")]
    if view.spoiled is not None:
        groups = [
            (~view.spoiled, "clean", palette.CLEAN, "circle"),
            (view.spoiled, "contaminated", palette.CONTAMINATED, "x"),
        ]
    ends = [-1, values.size]
    traces = [style.line(ends, [view.direction[view.row]] * 2, view.estimator, palette.L, 2.5)]
    if view.true_value is not None:
        traces.append(style.line(ends, [view.true_value] * 2, "true", palette.INK, 1.3, "dash"))
    traces += [
        style.points(
            rank[group],
            values[group],
            f"{name} ({group.sum()})",
            colour,
            symbol,
            9,
            text=names.names(view.L[group], view.labels),
            hovertemplate="k = %{text}<br>%{y:.4g}<extra></extra>",
        )
        for group, name, colour, symbol in groups
    ]
    return style.figure(
        traces,
        title=f"The ratios of row i = {names.name(view.row, view.labels)}",
        height=height,
        xaxis=style.axis(
            "k ∈ L, sorted by ratio",
            range=ends,
            showticklabels=False,
            showgrid=False,
            zeroline=False,
        ),
        yaxis=style.axis(rangemode="tozero"),
        showlegend=True,
        legend={"font": {"size": 12}},
        margin={"l": 40, "r": 10, "t": 30, "b": 26},
    )
