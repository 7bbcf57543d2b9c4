"""One step of the rotation method: its factor, A, and the curve of its density."""

from sgica.arrays import Labels
from sgica.drawing import matrix, palette, style
from sgica.drawing.style import Spec
from sgica.features.stage.snapshots import CURVE_TITLE, GOAL_NAME, Film


def factor_figure(view: Film, step: int, height: int, labels: Labels = None) -> Spec:
    title, values = view.picture(step)
    labels = labels and labels[: len(values)]
    return matrix.values_figure(
        values, view.scale, title, height, note=view.note, row_labels=labels
    )


def density_figure(view: Film, step: int, height: int) -> Spec:
    """Each point carries its step."""
    x, y, reached = view.turns, view.densities, view.reached(step)
    hover = {"customdata": view.steps, "hovertemplate": "%{x} turns<br>%{y:.0%}<extra></extra>"}
    now = slice(max(reached - 1, 0), reached)
    traces = [
        style.points(x, y, "", palette.MUTED, "circle", 5, showlegend=False, **hover),
        style.line(x[:reached], y[:reached], "Z, so far", palette.FACTOR, 2.5),
        style.points(
            x[now], y[now], "", palette.FACTOR, "circle", 12, showlegend=False, hoverinfo="skip"
        ),
    ]
    if view.goal is not None:
        traces.append(style.line([0, x[-1]], [view.goal] * 2, GOAL_NAME, palette.INK, 1.3, "dash"))
    return style.figure(
        traces,
        title=CURVE_TITLE,
        height=height,
        xaxis=style.axis("turns", showgrid=False, zeroline=False),
        yaxis=style.axis(range=[0, 1], tickformat=".0%"),
        showlegend=True,
        legend=style.LEGEND_ABOVE,
        margin={"l": 44, "r": 10, "t": 52, "b": 38},
    )
