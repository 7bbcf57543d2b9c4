"""The estimated column â against the true a_j."""

import numpy as np

from sgica.arrays import Indices
from sgica.drawing import palette, style
from sgica.drawing.row_names import names, tick_names
from sgica.drawing.style import Spec
from sgica.runs.attempt import Scene


def column_figure(scene: Scene, height: int) -> Spec:
    traces: list[Spec] = []

    def hover(rows: Indices) -> Spec:
        return {
            "hovertext": names(rows, scene.labels),
            "hovertemplate": "i = %{hovertext}<br>%{y:.4g}",
        }

    if scene.column is not None:
        for name, sign, colour in (("â > 0", 1, palette.POSITIVE), ("â < 0", -1, palette.NEGATIVE)):
            rows = np.flatnonzero(np.sign(scene.column) == sign)
            # An outline keeps a bar visible when there are more rows than pixels.
            marker = {"color": colour, "line": {"color": colour, "width": 1}}
            bars = {"type": "bar", "x": rows, "y": scene.column[rows], "width": 0.7}
            traces.append(bars | hover(rows) | {"name": name, "marker": marker})
    if (a := scene.true_column) is not None:
        support = np.flatnonzero(a)
        name = f"true ±a<sub>{scene.source}</sub>"
        traces.append(
            style.points(support, a[support], name, palette.INK, "circle-open", 8, **hover(support))
        )
    ticks: Spec = {}
    if scene.labels:
        at = range(0, len(scene.labels), 1 + len(scene.labels) // 41)
        ticks = {"tickvals": list(at), "ticktext": tick_names(at, scene.labels), "automargin": True}
    return style.figure(
        traces,
        title="",
        height=height,
        xaxis=style.axis(
            "i", range=[-1, len(scene.residual)], showgrid=False, zeroline=False, **ticks
        ),
        yaxis=style.axis(),
        showlegend=True,
        barmode="overlay",
        legend=style.LEGEND_ABOVE,
        margin={"l": 40, "r": 10, "t": 26, "b": 36},
    )
