"""C_{j,i} on the pattern of A, a median's votes, and the overlap condition of each column."""

import numpy as np

from sgica.arrays import Indices, Mask
from sgica.drawing import matrix, palette, shading, style
from sgica.drawing.style import Spec
from sgica.features.guarantees.structure import DIAGONALS, Votes
from sgica.theory.overlap import Overlaps
from sgica.wording import number

MAX_COLUMNS_SPACED = 60  # beyond this, bars touch and marks shrink

_COLOURS = [
    (palette.MUTED, 0.0),
    (palette.K, 0.6),
    (palette.CLEAN, 0.6),
    (palette.CONTAMINATED, 1.0),
    (palette.I1, 1.0),
]
_KEY = "<br>".join(
    [
        palette.swatch(palette.CONTAMINATED, "C<sub>j,i</sub> · ")
        + palette.swatch(palette.translucent(*_COLOURS[2]), "the rest of I<sub>j</sub>"),
        palette.swatch(palette.I1, "i's other sources, where they meet I<sub>j</sub>"),
    ]
)


def overlap_figures(
    supports: Mask, j: int, i: int, members: Indices, height: int
) -> tuple[Spec, Spec]:
    """The whole pattern, and a close-up of the rows of j and the columns of i."""
    rows, columns = supports[:, j].copy(), supports[i].copy()
    rows[i] = columns[j] = True
    codes = supports.astype(np.uint8)
    codes[supports & np.outer(rows, columns)] = 4
    codes[:, j] = 2 * supports[:, j]
    codes[members, j] = 3
    key = palette.swatch(palette.translucent(*_COLOURS[1]), "nonzero") + "<br>dotted: i and j"
    whole = matrix.matrix_figure(
        None,
        shading.Cells(codes, _COLOURS, key),
        title="A: click (i, j)",
        height=height,
        marks=_crosshair(i, j, supports.shape),
    )
    close = codes[np.ix_(rows, columns)]
    close_up = matrix.matrix_figure(
        None,
        shading.Cells(close, _COLOURS, _KEY),
        title="Close-up",
        height=height,
        rows=np.flatnonzero(rows),
        columns=np.flatnonzero(columns),
        marks=_crosshair(int(rows[:i].sum()), int(columns[:j].sum()), close.shape),
    )
    return whole, close_up


def _crosshair(row: int, column: int, shape: tuple[int, ...]) -> list[Spec]:
    x = [-0.5, shape[1] - 0.5, None, column, column]
    y = [row, row, None, -0.5, shape[0] - 0.5]
    return [style.line(x, y, "", palette.INK, 1, "dot")]


def votes_figure(vote: Votes, j: int, height: int) -> Spec:
    """Why 6: three rows each take m votes from the right, and what stays must pass the half."""
    parts = [
        ("clean", max(vote.clean, 0), palette.CLEAN),
        ("i₁", vote.m, palette.I1),
        ("i₂", vote.m, palette.I2),
        ("i", vote.m, palette.CONTAMINATED),
        ("small", vote.small, palette.K),
        ("h", vote.h, palette.MUTED),
    ]
    names, widths, colours = zip(*parts, strict=True)
    start = min(vote.clean, 0)  # below 0, more can be spoiled than there is
    bars: Spec = {
        "type": "bar",
        "orientation": "h",
        "x": widths,
        "y": [0] * len(widths),
        "base": start + np.cumsum(widths) - widths,
        "text": [f"{name}<br>{number(width)}" for name, width in zip(names, widths, strict=True)],
        "textposition": "inside",
        "insidetextanchor": "middle",
        "textangle": 0,
        "textfont": {"color": palette.INK},
        "marker": {
            "color": [palette.translucent(colour, 0.5) for colour in colours],
            "line": {"width": 0},
        },
        "hoverinfo": "text",
    }
    # The paper counts these as clean, so they are a bracket under its clean votes.
    ends_of_bracket = [vote.clean - DIAGONALS, vote.clean]
    bracket = style.line(
        np.repeat(ends_of_bracket, 2), [-0.45, -0.6, -0.6, -0.45], "", palette.INK, 1.5
    )
    start = min(start, ends_of_bracket[0])
    note = {
        "x": vote.clean,
        "y": -0.62,
        "xanchor": "left",
        "showarrow": False,
        "font": {"size": 12},
    }
    half = style.points([vote.half], [0.52], "", palette.INK, "triangle-down", 12, hoverinfo="skip")
    label = {"x": vote.half, "y": 0.62, "yanchor": "bottom", "showarrow": False}
    ends: Spec = {"tickvals": [0, vote.size], "ticktext": ["0", f"|I<sub>j</sub>| = {vote.size}"]}
    return style.figure(
        [bars, bracket, half],
        title=f"Why 6: a median's votes in column {j}, at worst",
        height=height,
        barmode="overlay",
        xaxis=style.bare_axis(range=[start, max(2 * vote.half, 1)], ticks="outside", **ends),
        yaxis=style.axis(range=[-0.85, 1.15], visible=False),
        annotations=[
            label | {"text": f"clean must pass {number(vote.half, 5)}"},
            note | {"text": f" the diagonal can spoil {DIAGONALS} more"},
        ],
        margin={"l": 48, "r": 26, "t": 26, "b": 30},
    )


def condition_figure(terms: Overlaps, h: float, found: Mask, j: int, height: int) -> Spec:
    """The condition holds for a column whose mark stands above its stack."""
    columns = np.arange(terms.size.size)
    few = columns.size <= MAX_COLUMNS_SPACED
    stack = [
        ("6m<sub>j</sub>", 6 * terms.m, palette.translucent(palette.CONTAMINATED, 0.6), ""),
        ("2 × small entries", 2 * terms.small, palette.translucent(palette.K, 0.7), "/"),
        ("h", np.full(columns.size, h), palette.translucent(palette.MUTED, 0.6), ""),
    ]
    traces: list[Spec] = [
        {
            "type": "bar",
            "x": columns,
            "y": heights,
            "name": name,
            "marker": {"color": colour, "pattern": {"shape": hatch * few}, "line": {"width": 0}},
        }
        for name, heights, colour, hatch in stack
    ]
    for group, name, colour, symbol in (
        (found, "|I<sub>j</sub>|, found", palette.CLEAN, "circle"),
        (~found, "|I<sub>j</sub>|, missed", palette.INK, "x"),
    ):
        size = 11 if few else 4
        traces.append(style.points(columns[group], terms.size[group], name, colour, symbol, size))
    chosen = {"type": "rect", "x0": j - 0.5, "x1": j + 0.5, "yref": "paper", "y0": 0, "y1": 1}
    return style.chart(
        traces,
        height,
        style.bare_axis(
            "column j: its mark must top its stack", dtick=1 if columns.size <= 15 else None
        ),
        style.axis("rows"),
        barmode="stack",
        bargap=0.3 if few else 0,
        shapes=[chosen | {"line": {"color": palette.INK, "width": 1, "dash": "dot"}}],
        legend=style.LEGEND_ABOVE | {"traceorder": "normal"},
    )
