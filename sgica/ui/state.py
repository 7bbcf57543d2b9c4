"""One visitor's link, as pages read it and as Streamlit's own controls change it."""

from collections.abc import Mapping
from typing import Any, NoReturn

import streamlit as st

from sgica.runs.link import Link, View, read_value, within_sample_limit
from sgica.runs.parameters import Notice, Parameter
from sgica.runs.scenario import Scenario
from sgica.ui.session import OwnData, session, watched


def link() -> Link:
    return session().link


def change(**values: Any) -> None:
    """Apply a visitor's gesture. It becomes one entry in the browser's history."""
    open_link(link().changed(**values))


def open_link(opened: Link) -> None:
    """Leave the present run, and any data of the visitor's own, for another."""
    visitor = session()
    visitor.link, visitor.notices = within_sample_limit(opened)
    visitor.gestures += 1
    visitor.opened = {}


def go_to(page: str) -> NoReturn:
    """Follow a gesture with a change of page. A callback cannot call this."""
    session().page = page
    session().gestures += 1
    st.switch_page(f"pages/{page}.py")


def own_data() -> OwnData | None:
    """The visitor's own data, if the pages are showing it."""
    return session().own_data if link().view.own else None


def show_own_data(own: OwnData, solver: Scenario, **view: Any) -> None:
    if not link().view.own:
        session().simulation = link().scenario
    session().own_data = own
    open_link(Link(solver, View(own=True, **view)))


def forget_own_data() -> None:
    """The pages go back to the simulation that the data had replaced."""
    session().own_data = None
    if link().view.own:
        session().link = link().changed(**vars(session().simulation), own=False)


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


def bound(name: str, shown: Any = None) -> dict[str, Any]:
    """The arguments that tie a control to a parameter of the link. `shown` overrides its value."""
    value = link()[name] if shown is None else shown
    return {"key": watched(name, value, lambda chosen: change(**{name: chosen}))}


def choice(name: str, labels: Mapping[Any, str]) -> dict[str, Any]:
    """Like `bound`, with the options of a radio or a list. They may differ from rerun to rerun."""

    def apply(chosen: Any) -> None:
        # A click on options that were just being replaced arrives as their label.
        if chosen in labels:
            change(**{name: chosen})

    key = watched(name, link()[name], apply, labels.get(link()[name]))
    return {"options": labels, "format_func": labels.__getitem__, "key": key}
