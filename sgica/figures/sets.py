"""Step 1 along one axis: rows i₁ and i₂, with K, L and the true support beneath them."""

import numpy as np

from sgica.arrays import Indices, Vector
from sgica.drawing import palette, style
from sgica.drawing.row_names import names, tick_names
from sgica.drawing.style import Spec
from sgica.runs.attempt import Scene

MAX_INDICES_IN_FULL = 130  # beyond this, indices that play no part are left out


def sets_figure(scene: Scene, height: int) -> Spec:
    comparison = scene.compare_with_support()
    rows = scene.residual[list(scene.attempt.pair)]
    shown = np.arange(rows.shape[1])
    if shown.size > MAX_INDICES_IN_FULL:
        shown = np.union1d(scene.K, scene.attempt.pair)
        shown = np.union1d(shown, comparison.misses) if comparison else shown
    size = float(np.clip(750 / shown.size, 4, 10))

    def marks(ks: Indices, level: float, name: str, colour: str, symbol: str) -> Spec:
        x, y = np.searchsorted(shown, ks), np.full(ks.size, level)
        hover = {
            "text": names(ks, scene.labels),
            "hovertemplate": f"k = %{{text}}<extra>{name}</extra>",
        }
        return style.points(x, y, f"{name} ({ks.size})", colour, symbol, size, **hover)

    levels = {"γ<sub>i₁</sub>": 5.6, "γ<sub>i₂</sub>": 3.6, "K": 2, "L": 1}
    traces = [
        _row_bars(rows[0, shown], names(shown, scene.labels), 5.6, palette.I1),
        _row_bars(rows[1, shown], names(shown, scene.labels), 3.6, palette.I2),
        marks(scene.K, 2, "K", palette.K, "circle"),
        marks(scene.L, 1, "L", palette.L, "diamond"),
    ]
    if comparison:
        levels[f"I<sub>{scene.source}</sub>"] = 0
        traces += [
            marks(comparison.hits, 0, "hit: in L and I<sub>j</sub>", palette.CLEAN, "square"),
            marks(comparison.misses, 0, "miss: in I<sub>j</sub> only", palette.INK, "square-open"),
            marks(comparison.intruders, 0, "intruder: in L only", palette.CONTAMINATED, "x"),
        ]

    in_full = shown.size == rows.shape[1]
    ticks = np.arange(0, shown.size, 10 if in_full and shown.size > 30 else 1 + shown.size // 31)
    return style.figure(
        traces,
        title="",
        height=height,
        xaxis=style.axis(
            "k" if in_full else "k, only where it plays a part",
            range=[-1, shown.size],
            tickvals=ticks.tolist(),
            ticktext=tick_names(shown[ticks], scene.labels),
            automargin=True,
            showgrid=False,
            zeroline=False,
        ),
        yaxis=style.axis(
            range=[min(levels.values()) - 0.7, 6.7],
            tickvals=list(levels.values()),
            ticktext=list(levels),
            tickfont={"size": 14},
            zeroline=False,
            fixedrange=True,
        ),
        barmode="overlay",
        showlegend=True,
        legend=style.LEGEND_ABOVE,
        margin={"l": 40, "r": 10, "t": 26, "b": 36},
    )


def _row_bars(values: Vector, ks: list[str], level: float, colour: str) -> Spec:
    """Each row is scaled to its own peak, so that proportional parts look alike."""
    return {
        "type": "bar",
        "y": values / (np.abs(values).max() or 1),
        "base": level,
        "width": 0.7,
        "marker": {"color": colour},
        "showlegend": False,
        "customdata": list(zip(ks, values.tolist(), strict=True)),
        "hovertemplate": "k = %{customdata[0]}<br>%{customdata[1]:.3g}<extra></extra>",
    }
