"""A run as an animated GIF, for a talk."""

import io
import textwrap

import numpy as np
from PIL import Image

from sgica import events
from sgica.drawing.estimate import arranged_estimate
from sgica.drawing.shading import covariance_scale, mixing_scale
from sgica.export.slide import Panel, density_panel, matrix_panel, plane_panel, slide
from sgica.features.stage.plane import plane
from sgica.features.stage.snapshots import Snapshots, snapshots_of
from sgica.features.stage.step_text import step_sentence
from sgica.features.stage.text import doubt_lines
from sgica.runs.attempt import attempt_context
from sgica.runs.run import Run
from sgica.wording import PAPER

MAX_FRAMES = 48
FRAME_MILLISECONDS = 1300
TURN_MILLISECONDS = 300
LINE_LENGTH = 122  # characters
MAX_CAPTION_LINES = 5


def animation(run: Run) -> bytes:
    steps, turning = frame_steps(run), snapshots_of(run) if run.is_rotation else None
    captions = [_caption(run, step) for step in steps]
    lines = max(map(len, captions))
    first, *rest = (
        _frame(run, turning, step, caption + [""] * (lines - len(caption)))
        for step, caption in zip(steps, captions, strict=True)
    )
    turns = [isinstance(run.trace[step], events.FactorTurned) for step in steps]
    durations = [TURN_MILLISECONDS if turn else FRAME_MILLISECONDS for turn in turns]
    durations[-1] *= 3 + 2 * len(run.doubts)
    file = io.BytesIO()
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
    return sorted({*opening, *(ends[index] for index in spaced), last})


def _caption(run: Run, step: int) -> list[str]:
    sentences = [step_sentence(run, step)]
    if step == len(run.trace) - 1:
        sentences += doubt_lines(run)
    wrap = textwrap.TextWrapper(LINE_LENGTH, max_lines=MAX_CAPTION_LINES).wrap
    return [line for sentence in sentences for line in wrap(sentence)]


def _frame(run: Run, turning: Snapshots | None, step: int, caption: list[str]) -> Image.Image:
    heading = f"{run.method.label}, step {step} of {len(run.trace) - 1}"
    if turning and turning.note:
        heading += f" ({turning.note})"
    panels = _rotation_panels(turning, step) if turning else _deflation_panels(run, step)
    return slide(heading, panels, caption, f"{run.method.credit}\n{PAPER}")


def _deflation_panels(run: Run, step: int) -> list[Panel]:
    title, values = "Residual", run.trace.residual_at(step)
    if isinstance(event := run.trace[step], events.ColumnEstimated) and event.column is not None:
        title, values = "The block ââᵀ", np.outer(event.column, event.column)
    context = attempt_context(run, step) if run.attempt_under_way(step) else None
    pair = context.attempt.pair if context else None
    scale, s = mixing_scale(run.best_mixing), run.truth.mixing.shape[1] if run.truth else None
    so_far = run.trace.events[context.attempt.first_step : step + 1] if context else []
    return [
        matrix_panel(title, values, covariance_scale(run.trace.covariance), pair=pair),
        plane_panel(plane(context) if context else None, set(map(type, so_far))),
        matrix_panel("Â", arranged_estimate(run, step), scale, true_columns=s),
        *([matrix_panel("A", run.truth.mixing, scale)] if run.truth else []),
    ]


def _rotation_panels(view: Snapshots, step: int) -> list[Panel]:
    pictures = [view.picture(step), *([] if view.truth is None else [("A", view.truth)])]
    panels = [matrix_panel(title, values, view.scale) for title, values in pictures]
    return [
        *(panel._replace(share=max(panel.share, 0.8)) for panel in panels),
        density_panel(view, step),
    ]
