"""One frame of the GIF. Matplotlib paints it, since no browser is at hand."""

from collections.abc import Callable
from itertools import groupby
from typing import Any, NamedTuple

import numpy as np
from matplotlib.axes import Axes
from matplotlib.backends.backend_agg import FigureCanvasAgg
from matplotlib.collections import PolyCollection
from matplotlib.figure import Figure
from matplotlib.font_manager import fontManager
from PIL import Image

from sgica.arrays import Matrix, Pair
from sgica.drawing import palette, shading, sigma_bar
from sgica.events import Event, SetChosen, SupportsIntersected
from sgica.features.stage.plane import Plane
from sgica.features.stage.snapshots import CURVE_TITLE, GOAL_NAME, Snapshots

# In pixels. Heights are counted from the top.
WIDTH, MARGIN, GAP = 1100, 22, 56
TOP, TALLEST, BAR_ROOM, BAR_WIDTH, LINE, FOOT = 66, 320, 76, 150, 21, 46

fontManager.addfont(sigma_bar.FILE)


class Panel(NamedTuple):
    title: str
    share: float  # its width over its height
    paint: Callable[[Axes], None]
    scale: shading.Scale | None = None  # neighbours with the same one share a colour bar


def slide(heading: str, panels: list[Panel], caption: list[str], foot: str) -> Image.Image:
    """The panels in a row, all equally tall. Wide ones give up their square cells to fit."""
    room = WIDTH - 2 * MARGIN - GAP * (len(panels) - 1)
    shares = np.clip([panel.share for panel in panels], 0.3, 1.3)
    tall = int(min(TALLEST, room / shares.sum()))
    widths = (tall * shares).astype(int)
    lefts = MARGIN + (room - widths.sum()) // 2 + np.cumsum(widths + GAP) - widths - GAP
    height = TOP + tall + BAR_ROOM + LINE * len(caption) + FOOT
    figure = Figure(figsize=(WIDTH / 100, height / 100), dpi=100)

    def axes_at(x: int, y: int, w: int, h: int, title: str, size: int) -> Axes:
        axes = figure.add_axes((x / WIDTH, 1 - (y + h) / height, w / WIDTH, h / height))
        axes.set(xticks=[], yticks=[])
        axes.set_title(title, color=palette.INK, size=size, y=1, pad=size / 2)
        axes.spines[:].set(color=palette.MUTED, zorder=-1)  # under the outermost cells
        return axes

    for panel, left, width in zip(panels, lefts, widths, strict=True):
        panel.paint(axes_at(left, TOP, width, tall, panel.title, 12))
    for scale, group in groupby(range(len(panels)), lambda index: panels[index].scale):
        if scale:
            under = list(group)
            middle = (lefts[under[0]] + lefts[under[-1]] + widths[under[-1]]) // 2
            bar = axes_at(middle - BAR_WIDTH // 2, TOP + tall + 28, BAR_WIDTH, 11, scale.title, 10)
            _paint_cells(bar, np.linspace(-scale.limit, scale.limit, BAR_WIDTH)[None], scale)
            bar.set_xticks(np.linspace(-0.5, BAR_WIDTH - 0.5, 3), scale.ticks, size=10)

    def write(y: int, words: str, size: int, **look: Any) -> None:
        figure.text(MARGIN / WIDTH, 1 - y / height, words, size=size, parse_math=False, **look)

    write(26, heading, 12, weight="bold", color=palette.INK)
    for index, line in enumerate(caption):
        y = TOP + tall + BAR_ROOM + LINE * index + 14
        write(y, line, 12, color=palette.INK, family=[sigma_bar.FAMILY, "DejaVu Sans"])
    write(height - 8, foot, 9, color=palette.K)
    pixels, size = FigureCanvasAgg(figure).print_to_buffer()  # type: ignore[no-untyped-call]
    return Image.frombuffer("RGBA", size, pixels).convert("RGB").quantize()


def matrix_panel(
    title: str,
    values: Matrix,
    scale: shading.Scale,
    pair: Pair | None = None,
    true_columns: int | None = None,
) -> Panel:
    def paint(axes: Axes) -> None:
        if values.size:
            _paint_cells(axes, values, scale)
        if true_columns is not None and values.shape[1] > true_columns:
            axes.axvline(true_columns - 0.5, color=palette.INK, linewidth=1, linestyle="--")
            axes.set_title(f"{title}; past ┊, not in A", color=palette.INK, size=10, y=1)
        for row, name in zip(pair or (), ("i₁", "i₂"), strict=False):
            colour = palette.TERMS[name]
            axes.axhspan(row - 0.5, row + 0.5, edgecolor=colour, facecolor="none")
            lean = "bottom" if row == min(pair or ()) else "top"
            axes.text(1.01 * len(values), row, name, color=colour, size=12, va=lean)

    return Panel(title, shading.width_share(*values.shape), paint, scale)


def _paint_cells(axes: Axes, values: Matrix, scale: shading.Scale) -> None:
    cells = shading.signed_cells(values, scale)
    codes = cells.pooled(round(axes.bbox.height), round(axes.bbox.width))
    extent = (-0.5, values.shape[1] - 0.5, len(values) - 0.5, -0.5)
    pixels = shading.rgba(cells.colours)[codes]
    axes.imshow(pixels, extent=extent, aspect="auto", interpolation="nearest")


def plane_panel(view: Plane | None, known: set[type[Event]]) -> Panel:
    def paint(axes: Axes) -> None:
        if view is None:
            return
        axes.set(xlim=(-view.reach, view.reach), ylim=(-view.reach, view.reach))
        for pen, corners in view.shapes.items():
            if pen.since in known:
                shapes = PolyCollection(list(corners), closed=False, color=pen.colour)
                shapes.set(alpha=pen.opacity, lw=0.72 * pen.width, ls="--" if pen.dashed else "-")
                axes.add_collection(shapes, autolim=False)
                if pen.dashed:
                    axes.plot([], "--", color=pen.colour, label="true")
        axes.axhline(0, color=palette.I1, linewidth=1)
        axes.axvline(0, color=palette.I2, linewidth=1)
        axes.scatter(view.x, view.y, 6, palette.MUTED)
        for name, ks, since, marker in (
            ("K", view.context.K, SupportsIntersected, "o"),
            ("L", view.context.L, SetChosen, "D"),
        ):
            if since in known:
                axes.plot(view.x[ks], view.y[ks], marker, color=palette.TERMS[name], label=name)
                axes.legend(loc="upper center", bbox_to_anchor=(0.5, 0), frameon=False, ncols=3)

    return Panel("Row i₁ against row i₂", 1, paint)


def density_panel(view: Snapshots, step: int) -> Panel:
    def paint(axes: Axes) -> None:
        reached, last = view.reached(step), view.turns.max(initial=1)
        axes.plot(view.turns, view.densities, ".", color=palette.MUTED, markersize=4)
        if reached:
            so_far = view.turns[:reached], view.densities[:reached]
            axes.plot(*so_far, "o-", color=palette.INK, linewidth=2, markevery=[-1], markersize=9)
        if view.goal is not None:
            axes.axhline(view.goal, color=palette.INK, linewidth=1, linestyle="--", label=GOAL_NAME)
            axes.legend(loc="upper right", frameon=False)
        axes.set(ylim=(0, 1), xticks=[0, last // 2, last], xlabel="turns")
        axes.set_yticks([0, 0.5, 1], ["0%", "50%", "100%"], size=9)

    return Panel(CURVE_TITLE, 1.2, paint)
