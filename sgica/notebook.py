"""The explorer's figures for a recorded trace, without Streamlit.

Each function takes a finished `Trace` and returns a Plotly figure. `step` is the cursor, `truth`
is the true A, (r, s), if it is known, and `labels` names the r variables.
"""

from collections.abc import Callable, Sequence
from typing import Protocol

import plotly.graph_objects as go
from numpy.typing import ArrayLike

from sgica.drawing.estimate import estimate_figure
from sgica.drawing.style import Spec
from sgica.features.stage.attempt_figures import column_figure, cones_figure, sets_figure
from sgica.features.stage.figures import (
    density_figure,
    factor_figure,
    progress_figure,
    residual_figure,
)
from sgica.features.stage.plane import plane
from sgica.features.stage.snapshots import snapshots_of
from sgica.runs.attempt import AttemptContext, attempt_context
from sgica.runs.given import given_run
from sgica.runs.run import Run
from sgica.trace.record import Trace

__all__ = ["column", "cones", "estimate", "progress", "residual", "sets"]

_HEIGHT = 450


class _Picture(Protocol):
    def __call__(
        self,
        trace: Trace,
        step: int = -1,
        *,
        truth: ArrayLike | None = None,
        labels: Sequence[object] | None = None,
    ) -> go.Figure: ...


def _of_a_trace(draw: Callable[[Run, int], Spec]) -> _Picture:
    def picture(
        trace: Trace,
        step: int = -1,
        *,
        truth: ArrayLike | None = None,
        labels: Sequence[object] | None = None,
    ) -> go.Figure:
        run = given_run(trace, truth, labels)
        if not -len(trace) <= step < len(trace):
            raise ValueError(f"step must be below {len(trace)}, not {step}")
        return go.Figure(draw(run, step % len(trace))).update_layout(template=None)

    picture.__name__, picture.__doc__ = draw.__name__, draw.__doc__
    return picture


def _scene(run: Run, step: int) -> AttemptContext:
    if run.is_rotation:
        raise ValueError("the rotation method has no cones or L sets: see estimate and progress")
    if (context := attempt_context(run, step)) is None:
        raise ValueError("this run made no attempt")
    return context


@_of_a_trace
def residual(run: Run, step: int) -> Spec:
    """What is left of the covariance."""
    return residual_figure(run, step, _HEIGHT)


@_of_a_trace
def cones(run: Run, step: int) -> Spec:
    """The attempt's two rows as points, with the winning cone or band."""
    return cones_figure(plane(_scene(run, step)), _HEIGHT)


@_of_a_trace
def sets(run: Run, step: int) -> Spec:
    """The attempt's two rows, with K and L beneath them."""
    return sets_figure(_scene(run, step), _HEIGHT)


@_of_a_trace
def column(run: Run, step: int) -> Spec:
    """The attempt's â, beside the true column."""
    if (context := _scene(run, step)).column is None:
        raise ValueError(f"the attempt at step {step} gave no column")
    return column_figure(context, _HEIGHT)


@_of_a_trace
def estimate(run: Run, step: int) -> Spec:
    """The columns found so far. In a run of the rotation method, its factor as it turns."""
    if run.is_rotation:
        return factor_figure(snapshots_of(run), step, _HEIGHT, run.labels)
    return estimate_figure(run, step, _HEIGHT)


@_of_a_trace
def progress(run: Run, step: int) -> Spec:
    """The residual's nonzeros against the step, or the rotation method's density."""
    if run.is_rotation:
        return density_figure(snapshots_of(run), step, _HEIGHT)
    return progress_figure(run, step, _HEIGHT)
