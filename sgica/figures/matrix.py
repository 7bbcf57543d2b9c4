"""A matrix as square cells. The cells travel as one PNG, which stays fast at r = 2,000."""

import base64
import io
import math
from typing import Any

import numpy as np
from PIL import Image

from sgica.arrays import Indices, Labels, Matrix, Pair
from sgica.figures import names, style
from sgica.figures.style import Spec
from sgica.views import palette
from sgica.views.shading import Cells, signed_cells

MAX_CELLS_WITH_VALUES = 150**2  # beyond this, hovering gives the position only
MAX_ROWS_WITH_NUMBERS = 14  # up to this, cells are large enough to write their values in
THINNEST = 16  # a matrix thinner than 1 : 16 would vanish, so its cells are widened


def matrix_figure(
    values: Matrix | None,
    cells: Cells,
    *,
    title: str,
    height: int,
    rows: Indices | None = None,
    columns: Indices | None = None,
    row_labels: Labels = None,
    column_labels: Labels = None,
    pair: Pair | None = None,
    marks: list[Spec] | None = None,
    square: bool = True,
) -> Spec:
    """Draw `cells`, with `values` for hovering.

    `rows` and `columns` number the rows and columns, if these are not 0, 1, 2, … and the labels
    name those numbers. `pair` and `marks` are positions in the picture.
    """
    row_count, column_count = cells.codes.shape
    row_names = np.arange(row_count) if rows is None else rows
    column_names = np.arange(column_count) if columns is None else columns
    traces = _cell_traces(values, cells) if cells.codes.size else []
    stretch = max(row_count / max(column_count, 1) / THINNEST, 1)
    stretch /= max(column_count / max(row_count, 1) / THINNEST, 1)
    note = "<br>cells stretched" if square and stretch != 1 and cells.codes.size else ""
    aspect = max(row_count, 1) / max(column_count, 1) / stretch
    below = 42 + 15 * (cells.key + note).count("<br>") + names.tick_room(column_labels)
    plot_height = height - 28 - below
    xaxis = _matrix_axis(column_names, column_labels, min(plot_height / aspect, 450))
    xaxis["tickangle"] = -90 if column_labels else 0
    xaxis["title"] = {"text": cells.key + note, "standoff": 4, "font": {"size": 12}}
    yaxis = _matrix_axis(
        row_names, row_labels, min(plot_height, 450 * aspect if square else height)
    )
    yaxis["range"].reverse()
    yaxis |= {"scaleanchor": "x" if square else False, "scaleratio": 1 / stretch}
    return style.figure(
        traces + (marks or []),
        title="",
        height=height,
        xaxis=xaxis,
        yaxis=yaxis | {"constraintoward": "top"},
        margin={"l": 34 + names.tick_room(row_labels), "r": 20, "t": 26, "b": below},
        annotations=[_heading(title), *(_pair_labels(pair) if pair else [])],
        shapes=_pair_lines(pair, row_count) if pair else [],
        # The chart reads these to name the cell under the pointer, and to trim unused height.
        meta={
            "rows": [row_labels[i] for i in row_names] if row_labels else row_names.tolist(),
            "columns": [column_labels[i] for i in column_names]
            if column_labels
            else column_names.tolist(),
            "aspect": square and aspect,
        },
    )


def values_figure(values: Matrix, limit: float, title: str, height: int, **labels: Any) -> Spec:
    """The common case: signed values, with nothing marked."""
    return matrix_figure(values, signed_cells(values, limit), title=title, height=height, **labels)


def _cell_traces(values: Matrix | None, cells: Cells) -> list[Spec]:
    image: Spec = {"type": "image", "source": _png(cells)}
    if values is None or values.size > MAX_CELLS_WITH_VALUES:
        return [image | {"hoverinfo": "none"}]
    unseen: Spec = {
        "type": "heatmap",
        "z": values.astype(np.float32),
        "colorscale": [[0, style.TRANSPARENT], [1, style.TRANSPARENT]],
        "showscale": False,
        "hoverinfo": "none",
    }
    if max(values.shape) <= MAX_ROWS_WITH_NUMBERS:
        written = np.char.replace(np.char.mod("%.1f", values), "-", "−")
        unseen["text"] = np.where(np.abs(values) >= 0.05, written, "").tolist()
        unseen |= {"texttemplate": "%{text}", "textfont": {"color": palette.INK}}
    return [image | {"hoverinfo": "skip"}, unseen]


def _png(cells: Cells) -> str:
    image = Image.fromarray(np.ascontiguousarray(cells.codes))
    image.putpalette([channel for colour, _ in cells.colours for channel in palette.rgb(colour)])
    opacities = bytes(round(255 * opacity) for _, opacity in cells.colours)
    file = io.BytesIO()
    image.save(file, "PNG", transparency=opacities, compress_level=1)
    return "data:image/png;base64," + base64.b64encode(file.getvalue()).decode()


def _matrix_axis(indices: Indices, labels: Labels, pixels: float) -> Spec:
    """An axis with a frame. A few of the indices label it, unless their order would mislead."""
    count = len(indices)
    if labels:
        step = max(math.ceil(11 * count / max(pixels, 11)), 1)
    elif count <= MAX_ROWS_WITH_NUMBERS and pixels >= 14 * count:
        step = 1
    else:
        step = _round_step(count / min(max(pixels / 35, 1), 6))
    at = np.arange(0, count, step)
    if step > 1 and (np.diff(indices) < 0).any():
        at = at[:0]
    return style.axis(
        range=[-0.5, max(count, 1) - 0.5],
        constrain="domain",
        tickvals=at.tolist(),
        ticktext=names.tick_names(indices[at], labels),
        tickangle=0,
        showgrid=False,
        zeroline=False,
        showline=True,
        mirror=True,
        linecolor=palette.MUTED,
    )


def _round_step(at_least: float) -> int:
    return int(next(m * 10**e for e in range(9) for m in (1, 2, 5) if m * 10**e >= at_least))


def _heading(title: str) -> Spec:
    """A title that stays over the cells, wherever square cells put them."""
    place = {"xref": "x domain", "yref": "y domain", "x": 0.5, "y": 1, "yanchor": "bottom"}
    return place | {"text": title, "showarrow": False, "yshift": 2, "font": {"size": 15}}


def _pair_lines(pair: Pair, size: int) -> list[Spec]:
    i1, i2 = pair
    row = {"type": "line", "x0": -0.5, "x1": size - 0.5, "opacity": 0.8}
    ring = {"type": "circle", "xsizemode": "pixel", "ysizemode": "pixel"}
    ring_size = {"x0": -7, "x1": 7, "y0": -7, "y1": 7, "line": {"color": palette.INK, "width": 2}}
    if size <= MAX_ROWS_WITH_NUMBERS:
        box = {"type": "rect", "x0": -0.5, "x1": size - 0.5}
        return [
            box | {"y0": i - 0.5, "y1": i + 0.5, "line": {"color": colour, "width": 2}}
            for i, colour in ((i1, palette.I1), (i2, palette.I2))
        ] + [
            {
                "type": "rect",
                "x0": i2 - 0.5,
                "x1": i2 + 0.5,
                "y0": i1 - 0.5,
                "y1": i1 + 0.5,
                "line": ring_size["line"],
            }
        ]
    return [
        row | {"y0": i1, "y1": i1, "line": {"color": palette.I1, "width": 1}},
        row | {"y0": i2, "y1": i2, "line": {"color": palette.I2, "width": 1}},
        ring | ring_size | {"xanchor": i2, "yanchor": i1},
    ]


def _pair_labels(pair: Pair) -> list[Spec]:
    place = {"xref": "x domain", "x": 1, "xanchor": "left", "showarrow": False}
    return [
        # Each label leans away from the other, so that neighbouring rows stay legible.
        place | {"y": i, "yshift": 5 if i < other else -5, "text": name, "font": {"color": colour}}
        for i, other, name, colour in (
            (*pair, "<b>i₁</b>", palette.I1),
            (*pair[::-1], "<b>i₂</b>", palette.I2),
        )
    ]
