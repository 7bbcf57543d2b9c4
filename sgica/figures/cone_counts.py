"""The number of points in each cone, for both signs of the slope."""

import math

import numpy as np

from sgica.events import ConesCounted, SetChosen
from sgica.figures import style
from sgica.figures.style import Spec
from sgica.runs.scene import Scene
from sgica.views import palette


def cone_counts_figure(scene: Scene, height: int) -> Spec:
    """Positive slopes stand above the axis and negative ones hang below it."""
    counted, chosen = scene.attempt.find(ConesCounted), scene.attempt.find(SetChosen)
    slopes, counts, votes = np.zeros(0), np.zeros(0, dtype=np.intp), np.zeros(0)
    if counted:
        slopes, counts, votes = counted.slopes, counted.counts, counted.votes
    epsilon = 0 if scene.refined else scene.started.epsilon
    position = np.log(np.abs(slopes))
    span = max(float(np.abs(position).max(initial=0)) + epsilon, 1.2) * 1.1
    top = max(math.ceil(votes.max(initial=0)), 1)
    won = np.zeros(slopes.size, dtype=bool)
    if chosen and slopes.size:
        won[np.abs(slopes - chosen.slope).argmin()] = True
    order = np.argsort(won, kind="stable")  # the winner is drawn last, on top

    bars: Spec = {
        "type": "bar",
        "x": position[order],
        "y": (votes * np.sign(slopes))[order],
        "width": max(0.85 * epsilon, span / 70),
        "marker": {"color": np.where(won, palette.L, palette.K)[order].tolist()},
        "text": np.where(won, [f"φ̂: {vote:.0f}" for vote in votes], "")[order].tolist(),
        "textposition": "outside",
        "constraintext": "none",
        "customdata": np.column_stack([slopes, counts])[order].tolist(),
        "hovertemplate": "φ = %{customdata[0]:.3g}<br>points: %{customdata[1]}<extra></extra>",
    }
    title, unit = "Points in each cone" if epsilon else "Points on each line", "points"
    if scene.refined:
        title, unit = "Votes for each point's line", "weighted votes"
    truth = [
        style.line([math.log(abs(t))] * 2, [0, math.copysign(top, t)], "", palette.INK, 1.3, "dash")
        for t in scene.true_slopes()
    ]
    count_ticks = np.arange(0, top + 1, math.ceil(top / 4))
    count_ticks = np.union1d(-count_ticks, count_ticks)
    slope_ticks = (
        [0.25, 0.5, 1, 2, 4] if span < 2.6 else [10.0**e for e in range(-8, 9, 1 + int(span / 8))]
    )
    corner = {"xref": "paper", "yref": "paper", "x": 0, "showarrow": False, "xanchor": "left"}
    return style.figure(
        [bars, *truth],
        title=title,
        barmode="overlay",
        height=height,
        xaxis=style.axis(
            "|φ|, on a log scale",
            range=[-span, span],
            tickvals=np.log(slope_ticks).tolist(),
            ticktext=[f"{tick:g}" for tick in slope_ticks],
            showgrid=False,
            zeroline=False,
        ),
        yaxis=style.axis(
            unit,
            range=[-1.25 * top, 1.25 * top],
            tickvals=count_ticks.tolist(),
            ticktext=np.abs(count_ticks).tolist(),
        ),
        annotations=[corner | {"y": 1, "text": "φ > 0"}, corner | {"y": 0, "text": "φ < 0"}],
    )
