"""A matrix as square cells. The cells travel as one PNG, which stays fast at r = 2,000."""

import base64
import io
import math
from typing import Any

import numpy as np
from numpy.typing import NDArray
from PIL import Image

from sgica.arrays import Indices, Labels, Matrix, Pair
from sgica.drawing import palette, shading, style
from sgica.drawing import row_names as names
from sgica.drawing.shading import MAX_ROWS_WITH_NUMBERS, Cells, Scale, rgba, signed_cells
from sgica.drawing.style import Spec

MAX_CELLS_WITH_VALUES = 150**2  # beyond this, hovering gives the position only
WIDEST = 600  # pixels that a picture can count on
KEY_ROOM = 52  # pixels for a colour bar or a legend: the same, so that neighbours' rows line up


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
    note: str = "",
) -> Spec:
    """Draw `cells`, with `values` for hovering.

    `rows` and `columns` number the rows and columns, if these are not 0, 1, 2, … and the labels
    name those numbers. `pair` and `marks` are positions in the picture. A `note` takes the place of
    the column numbers.
    """
    row_count, column_count = cells.codes.shape
    row_names = np.arange(row_count) if rows is None else rows
    column_names = np.arange(column_count) if columns is None else columns
    aspect = 1 / shading.width_share(row_count, column_count)
    ratio = aspect * max(column_count, 1) / max(row_count, 1)  # a cell's height over its width
    lines = cells.key.count("<br>") + 1 if isinstance(cells.key, str) else 0
    below = 24 + max(KEY_ROOM, 17 * lines) + names.tick_room(column_labels)
    plot_height = max(height - 26 - below, 20)
    room = plot_height, math.ceil(min(plot_height / aspect, WIDEST) if square else WIDEST)
    traces = _cell_traces(values, cells, *room) if cells.codes.size else []
    xaxis = _matrix_axis(column_names, column_labels, min(plot_height / aspect, 450))
    xaxis["tickangle"] = -90 if column_labels else 0
    if note:
        xaxis |= {"tickvals": [(column_count - 1) / 2], "ticktext": [note], "ticks": ""}
    if isinstance(cells.key, str):
        xaxis["title"] = {"text": cells.key, "standoff": 6, "font": {"size": 13}}
    else:
        traces.append(_colour_bar(cells.key, y=(KEY_ROOM - below - 3) / plot_height))
    yaxis = _matrix_axis(
        row_names, row_labels, min(plot_height, 450 * aspect if square else height)
    )
    yaxis["range"].reverse()
    yaxis |= {"scaleanchor": "x" if square else False, "scaleratio": ratio}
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


def values_figure(values: Matrix, scale: Scale, title: str, height: int, **options: Any) -> Spec:
    """The common case: signed values."""
    return matrix_figure(values, signed_cells(values, scale), title=title, height=height, **options)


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


def _colour_bar(scale: Scale, y: float) -> Spec:
    """Plotly hangs a bar on a trace, so this is one with no points."""
    place = {"orientation": "h", "y": y, "yanchor": "top", "ypad": 0}
    size = {"lenmode": "pixels", "len": 150, "xpad": 0, "thickness": 10}
    bar: Spec = {
        "title": {"text": scale.title, "side": "top", "font": {"size": 13}},
        "tickvals": [-1, 0, 1],
        "ticktext": scale.ticks,
        "tickangle": 0,
        "tickfont": {"size": 12},
        "outlinecolor": palette.MUTED,
    }
    marker = {"color": [0], "cmin": -1, "cmax": 1, "colorscale": shading.ramp()}
    nothing = {"type": "scatter", "mode": "markers", "x": [None], "y": [None], "hoverinfo": "skip"}
    return nothing | {"marker": marker | {"colorbar": place | size | bar}}


def _matrix_axis(indices: Indices, labels: Labels, pixels: float) -> Spec:
    """An axis with a frame. A few of the indices label it, unless their order would mislead."""
    count = len(indices)
    if labels:
        step = max(math.ceil(11 * count / max(pixels, 11)), 1)
    elif count <= MAX_ROWS_WITH_NUMBERS and pixels >= 14 * count:
        step = 1
    else:
        step = _round_step(count / min(max(pixels / 35, 1), 6))
    ticks = np.arange(0, count, step)
    if step > 1 and (np.diff(indices) < 0).any():
        ticks = ticks[:0]
    return style.bare_axis(
        range=[-0.5, max(count, 1) - 0.5],
        constrain="domain",
        tickvals=ticks.tolist(),
        ticktext=names.tick_names(indices[ticks], labels),
        tickangle=0,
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
