"""The table of ratios, and one row of it."""

import numpy as np

from sgica.figures import matrix, names, style
from sgica.figures.style import Spec
from sgica.views import palette, shading
from sgica.views.ratios import Ratios, table_rows


def table_figure(view: Ratios, height: int) -> Spec:
    """Transposed, so that i runs along the page as k does in step 1."""
    shown = table_rows(view)
    values = view.table[shown].T
    scale = shading.Scale(shading.colour_limit(view.direction[:, None]), "ratio")
    across = "i" if shown.size == len(view.table) else f"the {shown.size} largest rows i"
    at = int(np.searchsorted(shown, view.row))
    return matrix.matrix_figure(
        values,
        shading.signed_cells(values, scale),
        title=f"Σ(i, k) / γ<sub>i₁</sub>(k), with {across} across and k ∈ L down",
        height=height,
        rows=view.L,
        columns=shown,
        row_labels=view.labels,
        column_labels=view.labels,
        marks=[matrix.outline((0, view.L.size - 1), (at, at))],
    )


def row_figure(view: Ratios, height: int) -> Spec:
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
