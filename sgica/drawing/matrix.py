"""A matrix as square cells. The cells travel as one PNG, which stays fast at r = 2,000."""

import base64
import io
import math

import numpy as np
from numpy.typing import NDArray
from PIL import Image

from sgica.arrays import Indices, Labels, Matrix
from sgica.drawing import palette, shading, style
from sgica.drawing import row_names as names
from sgica.drawing.shading import MAX_ROWS_WITH_NUMBERS, Cells, Scale, rgba, signed_cells
from sgica.drawing.style import Spec

MAX_CELLS_WITH_VALUES = 150**2  # beyond this, hovering gives the position only
WIDEST = 600  # pixels that a picture can count on
KEY_ROOM = 52  # pixels for the colour bar


def values_figure(
    values: Matrix,
    scale: Scale,
    title: str,
    height: int,
    *,
    row_labels: Labels = None,
    column_labels: Labels = None,
    marks: list[Spec] | None = None,
    square: bool = True,
    note: str = "",
) -> Spec:
    """Signed values, with a colour bar.

    `marks` are drawn at positions in the picture. A `note` takes the place of the column numbers.
    """
    cells = signed_cells(values, scale)
    row_count, column_count = cells.codes.shape
    row_names, column_names = np.arange(row_count), np.arange(column_count)
    aspect = 1 / shading.width_share(row_count, column_count)
    ratio = aspect * max(column_count, 1) / max(row_count, 1)  # a cell's height over its width
    below = 24 + KEY_ROOM + names.tick_room(column_labels)
    plot_height = max(height - 26 - below, 20)
    room = plot_height, math.ceil(min(plot_height / aspect, WIDEST) if square else WIDEST)
    traces = _cell_traces(values, cells, *room) if cells.codes.size else []
    xaxis = _matrix_axis(column_names, column_labels, min(plot_height / aspect, 450))
    xaxis["tickangle"] = -90 if column_labels else 0
    if note:
        xaxis |= {"tickvals": [(column_count - 1) / 2], "ticktext": [note], "ticks": ""}
    traces.append(_colour_bar(scale, y=(KEY_ROOM - below - 3) / plot_height))
    yaxis = _matrix_axis(
        row_names, row_labels, min(plot_height, 450 * aspect if square else height)
    )
    yaxis["range"].reverse()
    yaxis |= {"scaleanchor": "x" if square else False, "scaleratio": ratio}
    return style.figure(
        traces + (marks or []),
        title="",
        height=height,
        xaxis=xaxis,
        yaxis=yaxis | {"constraintoward": "top"},
        margin={"l": 34 + names.tick_room(row_labels), "r": 20, "t": 26, "b": below},
        annotations=[_heading(title)],
        # The chart reads these to name the cell under the pointer, and to trim unused height.
        meta={
            "rows": np.take(row_labels, row_names) if row_labels else row_names,
            "columns": np.take(column_labels, column_names) if column_labels else column_names,
            "aspect": square and aspect,
        },
    )


def _cell_traces(values: Matrix, cells: Cells, height: int, width: int) -> list[Spec]:
    images = [_image(cells, cells.pooled(height, width))]
    if images[0]["dx"] * images[0]["dy"] > 1:  # the chart shows every cell once they have room
        images = [images[0] | {"hoverinfo": "skip"}, _image(cells, cells.codes) | {"opacity": 0}]
    if values.size > MAX_CELLS_WITH_VALUES:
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
    """An axis with a frame. A few of the indices label it."""
    count = len(indices)
    if labels:
        step = max(math.ceil(11 * count / max(pixels, 11)), 1)
    elif count <= MAX_ROWS_WITH_NUMBERS and pixels >= 14 * count:
        step = 1
    else:
        step = _round_step(count / min(max(pixels / 35, 1), 6))
    ticks = np.arange(0, count, step)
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
