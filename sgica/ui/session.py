"""All that the server remembers of one visitor. No other module touches Streamlit's state."""

import secrets
from collections.abc import Hashable
from dataclasses import dataclass, field
from typing import Any, NamedTuple

import streamlit as st

from sgica.arrays import Labels, Matrix, Vector
from sgica.features.own_data.spectrum import Spectrum
from sgica.features.sweeps.sweep import Sweep
from sgica.features.sweeps.sweep_file import OpenedSweep
from sgica.features.unmix.uploads import OwnSignals
from sgica.io import ReadOptions
from sgica.model.problem import Problem
from sgica.runs.link import Link
from sgica.runs.notice import Notice
from sgica.runs.run import Run
from sgica.runs.scenario import Scenario
from sgica.widgets.unmix.packing import Packed


class Upload(NamedTuple):
    name: str
    content: bytes


@dataclass(eq=False)
class OwnData:
    """A matrix that one visitor brought. It lives in their session, and in no shared cache."""

    name: str
    covariance: Matrix
    n: float | None
    labels: Labels
    problem: Problem | None = None  # the truth, if this is a saved trace of a simulation
    runs: dict[Scenario, Run] = field(default_factory=dict)
    spectrum: Spectrum | None = None  # once it has been computed
    shares_of_yes: Vector | None = None  # of its binary variables, if it came as samples


@dataclass(eq=False)
class OwnFiles:
    """Pictures and sounds that one visitor brought. Like `OwnData`, they are in no shared cache."""

    uploads: tuple[Upload, ...]  # until they are read
    read: OwnSignals | None = None
    results: dict[Hashable, Packed] = field(default_factory=dict)
    token: str = field(default_factory=secrets.token_hex)


class Reading(NamedTuple):
    data: OwnData
    solver: Scenario  # what the first run uses
    description: str
    notes: tuple[str, ...] = ()
    columns: tuple[str, ...] = ()  # those that can be chosen
    warnings: tuple[str, ...] = ()


@dataclass
class Session:
    link: Link = field(default_factory=Link)
    notices: list[Notice] = field(default_factory=list)  # they last until the next change
    address: dict[str, str] | None = None  # the query last read or written
    acted: bool = False  # this rerun comes from a widget
    page: str = ""
    # The page on which each widget was last shown, and the label that its value had
    widgets_shown: dict[str, tuple[str, str | None]] = field(default_factory=dict)
    attempt_to_open: int | None = None  # in the run that has been asked for
    view: tuple[str, str] | None = None  # a page, and the view that its stage has moved on to

    # Lessons
    picture_cue: int = 0  # raised to bring a picture back to where its lesson puts it

    # Your data
    uploads: dict[str, Upload | None] = field(default_factory=dict)
    readings: dict[tuple[Upload, ReadOptions | None], Reading] = field(default_factory=dict)
    own_data: OwnData | None = None
    simulation: Link = field(default_factory=Link)  # to go back to

    # Unmix
    own_files: OwnFiles | None = None
    uploaders_emptied: int = 0  # only a new key empties Streamlit's uploader

    # Experiments
    sweep_shown: Sweep | None = None
    sweep_running: Sweep | None = None
    sweep_pace: tuple[float, int] | None = None  # a time, and the runs done by then
    sweep_error: str | None = None
    sweep_file: tuple[bytes, OpenedSweep] | None = None
    run_to_open: int | None = None

    # Compare
    asked_peers: dict[str, Scenario] = field(default_factory=dict)


def session() -> Session:
    if "session" not in st.session_state:
        st.session_state["session"] = Session()
    current: Session = st.session_state["session"]
    return current


def widget_value(key: str) -> Any:
    return st.session_state.get(key)


def show(key: str, value: Any, label: str | None = None) -> str:
    """Make the widget with this key show `value`, and return the key.

    A widget whose options can be renamed must give the `label` that the value has now.
    """
    # On another page it is a new widget, which starts at its default whatever the state holds.
    # And the browser holds a choice by its label, so it would hand back one that has gone.
    shown, now = session().widgets_shown, (session().page, label)
    if key not in st.session_state or widget_value(key) != value or shown.get(key) != now:
        st.session_state[key], shown[key] = value, now
    return key
