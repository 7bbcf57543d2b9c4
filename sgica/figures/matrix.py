"""A matrix as square cells. The cells travel as one PNG, which stays fast at r = 2,000."""

import base64
import io
import math
from typing import Any

import numpy as np
from numpy.typing import NDArray
from PIL import Image

from sgica.arrays import Indices, Labels, Matrix, Pair
from sgica.figures import names, style
from sgica.figures.style import Spec
from sgica.views import palette
from sgica.views.shading import MAX_ROWS_WITH_NUMBERS, Cells, rgba, signed_cells

MAX_CELLS_WITH_VALUES = 150**2  # beyond this, hovering gives the position only
WIDEST = 600  # pixels that a picture can count on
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
    stretch = max(row_count / max(column_count, 1) / THINNEST, 1)
    stretch /= max(column_count / max(row_count, 1) / THINNEST, 1)
    note = "<br>cells stretched" if square and stretch != 1 and cells.codes.size else ""
    aspect = max(row_count, 1) / max(column_count, 1) / stretch
    below = 42 + 15 * (cells.key + note).count("<br>") + names.tick_room(column_labels)
    plot_height = height - 28 - below
    room = max(plot_height, 1), math.ceil(min(plot_height / aspect, WIDEST) if square else WIDEST)
    traces = _cell_traces(values, cells, *room) if cells.codes.size else []
    xaxis = _matrix_axis(column_names, column_labels, min(plot_height / aspect, 450))
    xaxis["tickangle"] = -90 if column_labels else 0
    xaxis["title"] = {"text": cells.key + note, "standoff": 4, "font": {"size": 12}}
    yaxis = _matrix_axis(
        row_names, row_labels, min(plot_height, 450 * aspect if square else height)
    )
    yaxis["range"].reverse()
    yaxis |= {"scaleanchor": "x" if square else False, "scaleratio": 1 / stretch}
    return style.figure(
        traces + (marks or []) + (_pair_marks(pair, row_count) if pair else []),
        title="",
        height=height,
        xaxis=xaxis,
        yaxis=yaxis | {"constraintoward": "top"},
        margin={"l": 34 + names.tick_room(row_labels), "r": 20, "t": 26, "b": below},
        annotations=[_heading(title), *(_pair_labels(pair) if pair else [])],
        # The chart reads these to name the cell under the pointer, and to trim unused height.
        meta={
            "rows": np.take(row_labels, row_names) if row_labels else row_names,
            "columns": np.take(column_labels, column_names) if column_labels else column_names,
            "aspect": square and aspect,
        },
    )


def values_figure(values: Matrix, limit: float, title: str, height: int, **labels: Any) -> Spec:
    """The common case: signed values, with nothing marked."""
    return matrix_figure(values, signed_cells(values, limit), title=title, height=height, **labels)


def _cell_traces(values: Matrix | None, cells: Cells, height: int, width: int) -> list[Spec]:
    images = [_image(cells, cells.pooled(height, width))]
    if images[0]["dx"] * images[0]["dy"] > 1:  # the chart shows every cell once they have room
        images = [images[0] | {"hoverinfo": "skip"}, _image(cells, cells.codes) | {"opacity": 0}]
    if values is None or values.size > MAX_CELLS_WITH_VALUES:
        return images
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
    return [*(image | {"hoverinfo": "skip"} for image in images), unseen]


def _image(cells: Cells, codes: NDArray[np.uint8]) -> Spec:
    image = Image.fromarray(np.ascontiguousarray(codes))
    image.putpalette(rgba(cells.colours).tobytes(), "RGBA")
    file = io.BytesIO()
    image.save(file, "PNG", compress_level=1)
    source = "data:image/png;base64," + base64.b64encode(file.getvalue()).decode()
    dy, dx = np.divide(cells.codes.shape, codes.shape).tolist()
    place = {"x0": (dx - 1) / 2, "dx": dx, "y0": (dy - 1) / 2, "dy": dy}
    return {"type": "image", "source": source, "hoverinfo": "none"} | place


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


def outline(rows: Pair, columns: Pair, colour: str = palette.INK, width: float = 1.5) -> Spec:
    """A box around the cells from the first to the last of these rows and columns."""
    (top, bottom), (left, right) = ((first - 0.5, last + 0.5) for first, last in (rows, columns))
    x, y = [left, right, right, left, left], [top, top, bottom, bottom, top]
    return style.line(x, y, "", colour, width)


def _pair_marks(pair: Pair, size: int) -> list[Spec]:
    i1, i2 = pair
    rows = [outline((i, i), (0, size - 1), c, 1.2) for i, c in ((i1, palette.I1), (i2, palette.I2))]
    if size <= MAX_ROWS_WITH_NUMBERS:
        return [*rows, outline((i1, i1), (i2, i2), width=2)]
    return [*rows, style.points([i2], [i1], "", palette.INK, "circle-open", 15, hoverinfo="skip")]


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
