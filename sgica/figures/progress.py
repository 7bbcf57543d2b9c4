"""The residual's nonzeros against the step."""

import numpy as np

from sgica.drawing import palette, style
from sgica.drawing.style import Spec
from sgica.features.stage.subtraction import nonzeros_by_step
from sgica.runs.run import Run
from sgica.views.outcomes import ACCEPTED, REJECTED, WRONG, outcomes


def progress_figure(run: Run, step: int, height: int) -> Spec:
    counts = nonzeros_by_step(run.trace)
    corners = np.union1d(np.flatnonzero(np.diff(counts)) + 1, [0, counts.size - 1])
    staircase = style.line(corners, counts[corners], "", palette.MUTED, 1.5)
    staircase["line"]["shape"] = "hv"
    traces = [staircase]

    ends = np.array([attempt.last_step for attempt in run.trace.attempts], dtype=np.intp)
    ended = outcomes(run)
    hover = "step %{x}<br>%{y:,} nonzeros"
    for kind in (REJECTED, ACCEPTED, WRONG):
        at = ends[[outcome is kind for outcome in ended]]
        if at.size:
            size = 9 if ends.size < 60 else 5
            traces.append(style.points(at, counts[at], *kind, size, hovertemplate=hover))
    cursor = {"type": "line", "x0": step, "x1": step, "yref": "paper", "y0": 0, "y1": 1}
    return style.figure(
        traces,
        title="Nonzeros above the diagonal",
        height=height,
        xaxis=style.axis(
            "step", range=[-0.02 * counts.size, 1.02 * counts.size], showgrid=False, zeroline=False
        ),
        yaxis=style.axis(rangemode="tozero"),
        shapes=[cursor | {"line": {"color": palette.INK, "width": 1}}],
        showlegend=True,
        legend=style.LEGEND_ABOVE,
        margin={"l": 44, "r": 10, "t": 52, "b": 38},
    )
