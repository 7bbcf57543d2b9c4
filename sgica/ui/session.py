"""All that the server remembers of one visitor. No other module touches Streamlit's state."""

from collections.abc import Iterator
from contextlib import contextmanager
from dataclasses import dataclass, field
from typing import Any, NamedTuple, TypeVar

import streamlit as st

from sgica.arrays import Labels, Matrix
from sgica.model.problem import Problem
from sgica.runs.link import Link
from sgica.runs.parameters import Notice
from sgica.runs.run import Run
from sgica.runs.scenario import Scenario

_State = TypeVar("_State")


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
    own_data: OwnData | None = None
    uploads: dict[str, Upload | None] = field(default_factory=dict)  # by their field's key
    simulation: Link = field(default_factory=Link)  # to go back to from own data
    features: dict[type, Any] = field(default_factory=dict)  # see `remembered`


def session() -> Session:
    current: Session | None = st.session_state.get("session")
    if current is None:
        current = st.session_state["session"] = Session()
    return current


def remembered(kind: type[_State]) -> _State:
    """A feature's own state for this visitor. It starts as `kind()`."""
    state: _State = session().features.setdefault(kind, kind())
    return state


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


@contextmanager
def values_sent_again() -> Iterator[None]:
    """For widgets in a closed menu, which the browser builds from the latest rerun alone.

    Unless that rerun sends their values, they open at their defaults.
    """
    shown, session().widgets_shown = session().widgets_shown, {}
    try:
        yield
    finally:
        session().widgets_shown = shown
