"""All that the server remembers of one visitor. No other module touches Streamlit's state."""

import secrets
from collections.abc import Callable
from dataclasses import dataclass, field
from typing import Any, TypeVar

import streamlit as st

from sgica.arrays import Labels, Matrix
from sgica.model.problem import Problem
from sgica.runs.link import Link
from sgica.runs.parameters import Notice
from sgica.runs.run import Run
from sgica.runs.scenario import OPENING, Scenario

_State = TypeVar("_State")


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
class Watch:
    """One of Streamlit's own controls, whose value stands for something in the link."""

    value: Any
    apply: Callable[[Any], None]
    shown_as: tuple[int, str | None]  # in which visit to a page, and with which label
    # Values that Python has replaced. The browser goes on sending one until it has been told.
    replaced: list[Any] = field(default_factory=list)


@dataclass
class Session:
    link: Link = field(default_factory=Link)
    page: str = ""  # the stem of its file
    notices: list[Notice] = field(default_factory=list)  # they last until the next gesture
    opened: dict[str, str] = field(default_factory=dict)  # the link as it came, until it is changed

    # The exchange with the browser, which address.py describes.
    token: str = field(default_factory=secrets.token_hex)
    requested: dict[str, str] | None = None  # the query that came with a rerun
    heard: int = 0  # the number of the browser's latest change
    gestures: int = 0  # made in Streamlit's own controls
    answered: dict[str, Any] = field(default_factory=dict)
    answers: int = 0
    listeners: dict[str, Callable[[Any], None]] = field(default_factory=dict)  # by widget

    script: str = ""  # the page whose script ran last
    visits: int = 0  # how often that has changed. Streamlit builds a page's controls anew each time
    watches: dict[str, Watch] = field(default_factory=dict)  # by their control's key

    own_data: OwnData | None = None
    simulation: Scenario = OPENING  # to go back to from own data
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


def has_widget(key: str) -> bool:
    return key in st.session_state


def set_widget(key: str, value: Any) -> None:
    st.session_state[key] = value


def watched(key: str, value: Any, apply: Callable[[Any], None], label: str | None = None) -> str:
    """Make the control with this key show `value`, and `apply` any other that it is given.

    Returns the key. A control whose options can be renamed must give the value's `label`.
    """
    visitor = session()
    # The browser holds a choice by its label, so it would hand back one that has gone.
    shown_as = (visitor.visits, label)
    watch = visitor.watches.setdefault(key, Watch(value, apply, (-1, None)))
    if has_widget(key) and widget_value(key) != value:
        watch.replaced.append(widget_value(key))
    if not has_widget(key) or widget_value(key) != value or watch.shown_as != shown_as:
        set_widget(key, value)
    watch.value, watch.apply, watch.shown_as = value, apply, shown_as
    return key


def follow_controls() -> None:
    """In place of callbacks, which Streamlit skips if another rerun cuts theirs short."""
    for key, watch in list(session().watches.items()):
        if not has_widget(key) or (value := widget_value(key)) == watch.value:
            continue
        if value not in watch.replaced:
            watch.apply(value)
            watch.value = value


def page_was_sent() -> None:
    """From now on, a value that Python had replaced can only come from the visitor."""
    for watch in session().watches.values():
        watch.replaced.clear()
