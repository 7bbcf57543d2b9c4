"""The sweep that the link names: the visitor's own map, a ready-made one, or their file's."""

from dataclasses import dataclass
from typing import NamedTuple

from sgica.features.sweeps.form.panel import own_axes
from sgica.features.sweeps.notation import Design
from sgica.features.sweeps.own_map import OWN, AxesInLink, own_map
from sgica.features.sweeps.panel import opened
from sgica.features.sweeps.ready_made import READY_MADE
from sgica.features.sweeps.summary import MEASURES
from sgica.features.sweeps.sweep import Sweep
from sgica.features.sweeps.sweep_file import OpenedSweep
from sgica.runs.parameters import Choice, Notice
from sgica.ui import state
from sgica.ui.form import Field
from sgica.ui.session import remembered, session
from sgica.ui.uploads import Upload, uploads

FILE, EDITED = "file", "edited"
FIELD = "sweep"
OWN_TITLE = "The edge of your setting"
OWN_LEAD = "Where does the method stop working? Settings changes the rest."


class Start(NamedTuple):
    title: str
    lead: str
    sweep: Sweep
    measure: str = "found"
    saved: OpenedSweep | None = None


@dataclass
class LatestFile:
    upload: Upload | None = None


def name_in_link() -> str:
    """Released links name no sweep if they show `sources`. They have a design, or else a `v`."""
    view = state.link().view
    if view.sweep is None:
        is_released = view.design or {"v", "method"} <= session().opened.keys()
        state.correct(sweep="sources" if is_released else OWN)
    file = next(iter(uploads(FIELD)), None)
    if file and file != remembered(LatestFile).upload:
        state.change(sweep=FILE, design=None, measure=None)
    elif not file and view.sweep == FILE:
        gone = Notice("No link holds a sweep file.", remedy="Open it again, below.")
        state.correct(*[gone] * (remembered(LatestFile).upload is None), sweep=OWN, design=None)
    remembered(LatestFile).upload = file
    state.narrow("axes", AxesInLink())
    state.narrow("design", Design())
    state.narrow("measure", Choice(tuple(MEASURES)))
    state.correct(sweep=state.narrow("sweep", Choice((OWN, FILE, *READY_MADE))) or OWN)
    return state.link().view.sweep or OWN


def start_named(name: str) -> Start:
    """A file that cannot be opened, or a setting that cannot be swept, raises a ValueError."""
    if name == OWN:
        return Start(OWN_TITLE, OWN_LEAD, own_map(state.link().scenario, own_axes()).sweep())
    if name != FILE:
        ready = READY_MADE[name]
        return Start(ready.title, ready.claim, ready.sweep_text.sweep(), ready.measure)
    saved = opened(uploads(FIELD)[0].content)
    total = "" if saved.sweep.goal else f" of {len(saved.sweep):,}"
    lead = f"The file holds {len(saved.outcomes):,}{total} runs."
    measure = "works" if saved.sweep.goal == "all" else "found"
    return Start("Your file", lead, saved.sweep, measure, saved)


def start_menu(name: str) -> Field:
    titles = {OWN: OWN_TITLE} | {key: ready.title for key, ready in READY_MADE.items()}
    if uploads(FIELD):
        titles[FILE] = "Your file"
    if state.link().view.design:
        titles[EDITED], name = "Your own sweep", EDITED

    def choose(chosen: str) -> None:
        if chosen != EDITED:
            state.change(sweep=chosen, design=None)

    return Field("Experiment", name, choose, titles)
