"""A run as an animated GIF for slides. Matplotlib draws it, since no browser is at hand."""

import io
import textwrap

import numpy as np
from matplotlib.axes import Axes
from matplotlib.backends.backend_agg import FigureCanvasAgg
from matplotlib.collections import PolyCollection
from matplotlib.figure import Figure
from PIL import Image

from sgica import events
from sgica.arrays import Matrix
from sgica.runs.run import Run
from sgica.runs.scene import scene_at
from sgica.views import palette, shading
from sgica.views.estimate import arranged_estimate, mixing_scale
from sgica.views.names import METHOD_NAMES
from sgica.views.plane import plane
from sgica.views.steps import step_sentence
from sgica.views.subtraction import subtraction

MAX_FRAMES = 48
FRAME_MILLISECONDS = 1300


def animation(run: Run) -> bytes:
    first, *rest = (_frame(run, step) for step in frame_steps(run))
    file = io.BytesIO()
    durations = [FRAME_MILLISECONDS] * len(rest) + [3 * FRAME_MILLISECONDS]
    first.save(file, "GIF", save_all=True, append_images=rest, duration=durations, loop=0)
    return file.getvalue()


def frame_steps(run: Run) -> list[int]:
    """Every step of a short run. Of a long one, the first attempt and then evenly spaced ends."""
    last, attempts = len(run.trace) - 1, run.trace.attempts
    if last < MAX_FRAMES or not attempts:
        return list(range(last + 1))[-MAX_FRAMES:]
    opening = [0, *range(attempts[0].first_step, attempts[0].last_step + 1)]
    ends = [a.last_step for a in attempts if a.accepted] or [a.last_step for a in attempts]
    spaced = np.linspace(0, len(ends) - 1, MAX_FRAMES - len(opening) - 1).round().astype(int)
    return sorted({*opening, *(ends[at] for at in spaced), last})


def _frame(run: Run, step: int) -> Image.Image:
    figure = Figure(figsize=(11, 4.6), dpi=100)
    canvas = FigureCanvasAgg(figure)
    mixings = {"Â": arranged_estimate(run, step)} | ({"A": run.truth.mixing} if run.truth else {})
    widths = [min(max(values.shape[1] / len(values), 0.15), 0.8) for values in mixings.values()]
    room = {"left": 0.02, "right": 0.98, "top": 0.85, "bottom": 0.17, "wspace": 0.1}
    residual, points, *columns = figure.subplots(
        1, 2 + len(widths), width_ratios=[1, 1, *widths], gridspec_kw=room
    )
    _draw_residual(residual, run, step)
    _draw_plane(points, run, step)
    for axes, (name, values) in zip(columns, mixings.items(), strict=True):
        _draw_matrix(axes, values, mixing_scale(run.best_mixing), name)

    heading = f"{METHOD_NAMES[run.started.method]}, step {step} of {len(run.trace) - 1}"
    figure.text(0.02, 0.95, heading, size=12, weight="bold", color=palette.INK)
    figure.text(0.87, 0.95, "■ negative", size=11, ha="right", color=palette.NEGATIVE)
    figure.text(0.98, 0.95, "■ positive", size=11, ha="right", color=palette.POSITIVE)
    caption = textwrap.fill(step_sentence(run, step), 118, max_lines=3)
    figure.text(0.02, 0.135, caption, size=12, va="top", color=palette.INK, parse_math=False)
    pixels, size = canvas.print_to_buffer()  # type: ignore[no-untyped-call]
    return Image.frombuffer("RGBA", size, pixels).convert("RGB").quantize(128)


def _draw_matrix(axes: Axes, values: Matrix, scale: shading.Scale, title: str) -> None:
    _frame_axes(axes, title)
    if values.size:
        cells = shading.signed_cells(values, scale)
        rows, columns = values.shape
        image = axes.imshow([[0]], extent=(-0.5, columns - 0.5, rows - 0.5, -0.5))
        axes.apply_aspect()  # only now is it known how many pixels there are
        codes = cells.pooled(int(axes.bbox.height) - 2, max(int(axes.bbox.width) - 2, 1))
        image.set(data=shading.rgba(cells.colours)[codes], interpolation="nearest")


def _draw_residual(axes: Axes, run: Run, step: int) -> None:
    view = subtraction(run, step)
    if view.removed is not None and isinstance(run.trace[step], events.ColumnEstimated):
        _draw_matrix(axes, view.removed, view.scale, "The block ââᵀ")
    else:
        _draw_matrix(axes, run.trace.residual_at(step), view.scale, "Residual")
    for row, name, colour in zip(
        view.pair or (), ("i₁", "i₂"), (palette.I1, palette.I2), strict=False
    ):
        axes.axhline(row, color=colour, linewidth=1.2)
        axes.text(run.started.r, row, name, color=colour, size=12, va="center")


def _draw_plane(axes: Axes, run: Run, step: int) -> None:
    _frame_axes(axes, "Row i₁ against row i₂")
    axes.set_box_aspect(1)
    if run.attempt_under_way(step) is None or (scene := scene_at(run, step)) is None:
        return
    view = plane(scene)
    axes.set(xlim=(-view.reach, view.reach), ylim=(-view.reach, view.reach))
    for pen, corners in view.shapes.items():
        if run.known_at(step, pen.since):
            shapes = PolyCollection(list(corners), closed=False, color=pen.colour)
            shapes.set(alpha=pen.opacity, lw=0.72 * pen.width, ls="--" if pen.dashed else "-")
            axes.add_collection(shapes, autolim=False)
    axes.axhline(0, color=palette.I1, linewidth=1)
    axes.axvline(0, color=palette.I2, linewidth=1)
    axes.scatter(view.x, view.y, 6, palette.MUTED)
    if run.known_at(step, events.SupportsIntersected):
        axes.scatter(view.x[scene.K], view.y[scene.K], 30, palette.K, label="K", zorder=3)
        if run.known_at(step, events.SetChosen):
            axes.scatter(
                view.x[scene.L], view.y[scene.L], 40, palette.L, marker="D", label="L", zorder=4
            )
        axes.legend(loc="upper right", bbox_to_anchor=(0, 1), frameon=False, handletextpad=0)


def _frame_axes(axes: Axes, title: str) -> None:
    axes.set(xticks=[], yticks=[])
    axes.set_title(title, color=palette.INK)
    axes.spines[:].set_color(palette.MUTED)
