"""One row of ratios, with its median."""

import numpy as np

from sgica.figures import names, style
from sgica.figures.style import Spec
from sgica.views import palette
from sgica.views.ratios import Ratios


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
