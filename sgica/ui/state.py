"""One visitor's link, kept in step with the address bar and the widgets."""

from collections.abc import Mapping
from typing import Any

import streamlit as st

from sgica.runs.link import Link, View, read_link, read_value, within_sample_limit, write_link
from sgica.runs.parameters import Notice, Parameter
from sgica.runs.scenario import OPENING, Scenario
from sgica.ui.session import OwnData, session, show, widget_value


def link() -> Link:
    return session().link


def change(**values: Any) -> None:
    """Apply a visitor's action. Call this from a widget's callback."""
    open_link(link().changed(**values))


def open_link(opened: Link) -> None:
    """Leave the present run, and any data of the visitor's own, for another."""
    session().link, session().notices = within_sample_limit(opened)
    session().acted = True


def own_data() -> OwnData | None:
    """The visitor's own data, if the pages are showing it."""
    return session().own_data if link().view.own else None


def show_own_data(data: OwnData, solver: Scenario) -> None:
    if not link().view.own:
        session().simulation = link()
    session().own_data = data
    open_link(Link(solver, View(own=True)))


def leave_own_data() -> None:
    open_link(session().simulation)


def correct(*notices: Notice, **values: Any) -> None:
    """Replace values that turn out not to fit the run."""
    session().link = link().with_values(**values)
    session().notices += notices


def narrow(name: str, to: Parameter) -> Any:
    """Check a parameter whose range only this page knows, and return its value."""
    if link()[name] is not None:
        checked, notices = read_value(link(), name, str(link()[name]), to)
        correct(*notices, **{name: checked[name]})
    return link()[name]


def read_address() -> None:
    """Follow the address bar on a first visit, and after the browser's Back or Forward."""
    query, visitor = st.query_params.to_dict(), session()
    # A fast click can arrive with the address of the step before, and a change of page arrives
    # with none. Neither is a request to go somewhere else.
    if visitor.address is None or (query and query != visitor.address and not visitor.acted):
        visitor.link, visitor.notices = read_link(query) if query else (Link(OPENING), [])
        visitor.address = query
    visitor.acted = False


def write_address() -> None:
    query = write_link(link())
    if st.query_params.to_dict() != query:
        st.query_params.from_dict(query)
    session().address = query


def bound(name: str, shown: Any = None) -> dict[str, Any]:
    """The arguments that tie a widget to a parameter of the link. `shown` overrides its value."""
    key = show(name, link()[name] if shown is None else shown)
    return {"key": key, "on_change": lambda: change(**{name: widget_value(key)})}


def switch(name: str, *, on: str, off: str) -> dict[str, Any]:
    """Like `bound`, for a toggle between two values."""
    key = show(name, link()[name] == on)
    return {"key": key, "on_change": lambda: change(**{name: on if widget_value(key) else off})}


def choice(name: str, labels: Mapping[Any, str]) -> dict[str, Any]:
    """Like `bound`, with the options of a radio or a list. They may differ from rerun to rerun."""
    key = show(name, link()[name], labels.get(link()[name]))

    def apply() -> None:
        # A click on options that were just being replaced arrives as their label.
        if (chosen := widget_value(key)) in labels:
            change(**{name: chosen})

    return {"options": labels, "format_func": labels.__getitem__, "key": key, "on_change": apply}
