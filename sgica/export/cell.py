"""The stage in a notebook's cell: a frame that holds its whole page, and asks nothing of others."""

import base64
import gzip
from collections.abc import Sequence
from dataclasses import dataclass
from html import escape
from typing import Any, get_args

from numpy.typing import ArrayLike

from sgica import checks
from sgica.events import Deflated, Rejected, RunFinished, RunStarted
from sgica.features.stage.holding import Held, with_recording
from sgica.features.stage.recording import views_by_step
from sgica.features.stage.standalone import own_frame, page_of, run_record, stage_record
from sgica.features.stage.trials import Record
from sgica.model.problem import Problem
from sgica.runs.given import given_run
from sgica.runs.labels import sizes
from sgica.runs.link import Link, Panel, StageView, View, link_from, view_named
from sgica.runs.run import Run, run_scenario
from sgica.site.page import RUN_SECONDS, plain_script
from sgica.trace.record import Trace

# These three are in pixels.
HEIGHT = 680
PANEL_HEIGHT = 440
MARIMO_HEIGHT = 575
MOST_ROWS_WITH_SLIDER = 60
MOST_BYTES_WITH_SLIDER = 490_000
MEDIAN, SCALE = 2, 3  # parts of L sets
_VIEW_OF_PANEL: dict[Panel, StageView] = {
    "matrix": "covariance",
    "blocks": "covariance",
    "plane": "cones",
    "votes": "cones",
    "copies": "l_sets",
    "chart": "l_sets",
}
# A trace has no link. The stage tells runs apart by their links, so a second one is given these.
_OWN = Link(view=View(own=True))
_SECOND = _OWN.with_values(order=1)


@dataclass(frozen=True, repr=False)
class Cell:
    """A notebook shows it when it is a cell's last value."""

    title: str
    loader: str  # the frame's HTML, which unpacks the page
    height: int

    def __repr__(self) -> str:
        return f"<sgica's stage: {self.title}. It shows in a trusted notebook>"

    def _repr_html_(self) -> str:
        return self._frame(self.height)

    def _mime_(self) -> tuple[str, str]:
        """marimo asks for this first. It would cut a taller output short."""
        return "text/html", self._frame(min(self.height, MARIMO_HEIGHT))

    def _frame(self, height: int) -> str:
        # With no origin in common, the stage and the notebook can reach nothing of each other.
        return (
            f'<iframe title="{escape(self.title)}" srcdoc="{escape(self.loader)}" '
            'sandbox="allow-scripts allow-downloads allow-modals" allow="fullscreen *" '
            f'style="display: block; width: 100%; height: {height}px; border: 0"></iframe>'
        )


def show(
    trace: Trace | str,
    *,
    truth: Problem | ArrayLike | None = None,
    view: StageView | None = None,
    step: int | None = None,
    part: int | None = None,
    panel: Panel | None = None,
    pin: Trace | str | None = None,
    labels: Sequence[object] | None = None,
) -> Cell:
    """The stage, for a notebook's cell. It needs no server, and is saved with the notebook.

    Parameters
    ----------
    trace : a `Trace`, even of a run that failed or was interrupted, or a link of the app.
    truth : the true A, (r, s), or the whole `Problem`, which also knows D and n. It serves both
        traces. A link brings its own.
    view : "covariance", "cones", "l_sets" or "deflation".
    step : where the cursor stands; −1 is the end. A run of own steps opens where one failed, or
        else where it first parts from the paper's.
    part : how much of L sets shows: 0 lifts, 1 divides, 2 combines and 3 scales.
    panel : one part of the view alone, such as "plane".
    pin : a second trace or link, to stand beside the first.
    labels : the names of a trace's r variables.

    Examples
    --------
    >>> show("r=30&s=3&seed=1", view="cones")._repr_html_()[:7]
    '<iframe'
    """
    _check_choice("view", view, get_args(StageView))
    _check_choice("panel", panel, get_args(Panel))
    _check_choice("part", part, range(SCALE + 1))
    is_described = truth is not None or labels is not None
    if isinstance(trace, str) and not isinstance(pin, Trace) and is_described:
        raise ValueError("a link brings its own truth, and its variables have no labels")
    run, link = _run_and_link("trace", trace, truth, labels)
    cursor = _cursor(run, link.view, view, step, part, panel)
    link = link.with_values(**cursor)

    if pin is not None:
        pinned, _ = _run_and_link("pin", pin, truth, labels)
        link = _OWN.with_values(**cursor, pin=_OWN.differences(_SECOND.scenario))
        return _cell(run, link, _pair_record(run, pinned, link, cursor["view"]))
    if link.view.own:
        return _cell(run, link, run_record(run, link, cursor["view"], "", []))
    # The slider for n takes a run for each of its stops, so it comes only where they all fit.
    note = sizes(link.scenario)
    if run.started.r <= MOST_ROWS_WITH_SLIDER:
        cell = _cell(run, link, run_record(run, link, cursor["view"], note, ["n"]))
        if len(cell.loader) <= MOST_BYTES_WITH_SLIDER:
            return cell
    return _cell(run, link, run_record(run, link, cursor["view"], note, []))


def _cell(run: Run, link: Link, record: Record) -> Cell:
    title = f"{run.method.label}, on {run.started.r} variables"
    page = gzip.compress(page_of(record, link, title).encode(), compresslevel=6, mtime=0)
    loader = (
        '<!doctype html><meta charset="utf-8">'
        f'<script type="text/plain" id="page">{base64.b64encode(page).decode()}</script>'
        f"<script>{plain_script('export/web/cell.js')}</script>"
    )
    return Cell(title, loader, PANEL_HEIGHT if link.view.panel else HEIGHT)


def _check_choice(name: str, value: object, choices: Sequence[object]) -> None:
    if value is not None and (not isinstance(value, str | int) or value not in choices):
        raise ValueError(f"{name} must be one of {', '.join(map(repr, choices))}, not {value!r}")


def _run_and_link(
    name: str, given: object, truth: Problem | ArrayLike | None, labels: Sequence[object] | None
) -> tuple[Run, Link]:
    if isinstance(given, Trace):
        return given_run(_ended(given), truth, labels), _OWN
    if not isinstance(given, str):
        raise ValueError(
            f"{name} must be a link, or a Trace that recover(…, on_event=trace.record) has "
            f"filled, not a {type(given).__name__}"
        )
    link = link_from(given)
    if link.view.own:
        raise ValueError("the link is of someone's own data, which a link does not include")
    run = run_scenario(link.scenario, RUN_SECONDS)
    link = link.with_values(view=view_named(given) or link.view.view)
    return run if link.view.truth else run.without_truth, link


def _ended(trace: Trace) -> Trace:
    """An interrupted run is shown up to its last whole attempt."""
    if not len(trace) or not isinstance(trace[0], RunStarted):
        raise ValueError("the trace is empty: pass on_event=trace.record to recover")
    if isinstance(trace[-1], RunFinished):
        return trace
    events = trace.events
    if trace.attempts and not any(map(trace.attempts[-1].find, (Deflated, Rejected))):
        events = events[: trace.attempts[-1].first_step]
    ended = Trace(trace.covariance, most_rejections=None)
    for event in events:
        ended.record(event)
    made = ended.attempts[-1].chosen.attempt + 1 if ended.attempts else 0
    ended.record(RunFinished("failed", "The run was interrupted.", made))
    return ended


def _cursor(
    run: Run,
    linked: View,
    view: StageView | None,
    step: int | None,
    part: int | None,
    panel: Panel | None,
) -> dict[str, Any]:
    """What is not asked for comes from the link, and else from what there is to see."""
    length = len(run.trace)
    panel = panel or linked.panel
    view = view or linked.view or (_VIEW_OF_PANEL.get(panel, "deflation") if panel else None)
    part = linked.part if part is None else part
    if step is not None:
        step = checks.whole_number("step", step, at_least=-length)
        if step >= length:
            raise ValueError(f"step must be below {length}, not {step}")
        step %= length
    elif linked.step is not None or linked.hold:
        step = linked.step
    elif run.result.status == "failed":
        step = length - 2 if run.trace.attempts else length - 1
    elif run.parting:
        step = run.parting.step
        if part is None:
            part = {"combine": MEDIAN, "scale": SCALE}.get(run.parting.name)
    if view is None and part is not None:
        view = "l_sets"
    view = view or views_by_step(run)[min(step or 0, length - 1)]
    return {"view": view, "step": step, "part": part, "panel": panel}


def _pair_record(run: Run, pinned: Run, link: Link, view: StageView) -> Record:
    names = [_name_of(run), _name_of(pinned)]
    if names[0] == names[1]:
        names = ["this run", "the pinned run"]
    frames = [own_frame(Held(run, None), link), with_recording(Held(pinned, None), _SECOND)]
    named = [frame | {"name": name} for frame, name in zip(frames, names, strict=True)]
    return stage_record(named, view, "file", [link.view], pin=link.text("pin"))


def _name_of(run: Run) -> str:
    method = run.method
    return method.label.removeprefix("With ") if method.replaced else method.phrase
