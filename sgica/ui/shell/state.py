"""One visitor's link, kept in step with the address bar and the widgets."""

from typing import Any

import streamlit as st

from sgica.runs.link import Link, View, read_link, within_sample_limit, write_link
from sgica.runs.scenario import Scenario
from sgica.ui.background.runs import OwnData


def link() -> Link:
    current: Link = st.session_state["link"]
    return current


def notices() -> list[str]:
    """Messages for the top of the page. They last until the visitor's next change."""
    messages: list[str] = st.session_state.setdefault("notices", [])
    return messages


def change(**values: Any) -> None:
    """Apply a visitor's action. Call this from a widget's callback."""
    st.session_state["link"], notice = within_sample_limit(link().changed(**values))
    st.session_state["notices"] = [notice] if notice else []
    st.session_state["acted"] = True


def open_scenario(opened: Link) -> None:
    """Leave the present run, and any data of the visitor's own, for another."""
    change()
    st.session_state["link"] = opened


def own_data() -> OwnData | None:
    """The visitor's own data, if the pages are showing it."""
    return st.session_state.get("own_data") if link().view.own else None


def show_own_data(data: OwnData, solver: Scenario) -> None:
    if not link().view.own:
        st.session_state["simulation"] = link()
    st.session_state["own_data"] = data
    open_scenario(Link(solver, View(own=True)))


def leave_own_data() -> None:
    open_scenario(st.session_state.get("simulation", Link()))


def correct(notice: str | None, **values: Any) -> None:
    """Replace values that turn out not to fit the run."""
    st.session_state["link"] = link().with_values(**values)
    if notice:
        notices().append(notice)


def read_address() -> None:
    """Follow the address bar on a first visit, and after the browser's Back or Forward."""
    query = st.query_params.to_dict()
    # A fast click can arrive with the address of the step before, and a change of page arrives
    # with none. Neither is a request to go somewhere else.
    acted = st.session_state.pop("acted", False)
    travelled = query and query != st.session_state.get("address") and not acted
    if travelled or "link" not in st.session_state:
        st.session_state["link"], st.session_state["notices"] = read_link(query)
        st.session_state["address"] = query


def write_address() -> None:
    query = write_link(link())
    if st.query_params.to_dict() != query:
        st.query_params.from_dict(query)
    st.session_state["address"] = query


def show(key: str, value: Any) -> str:
    """Make the widget with this key show `value`, and return the key."""
    # On another page it is a new widget, which starts at its default whatever the state holds.
    last_pages, page = st.session_state.setdefault("last_pages", {}), st.session_state["page"]
    if key not in st.session_state or st.session_state[key] != value or last_pages.get(key) != page:
        st.session_state[key], last_pages[key] = value, page
    return key


def bound(name: str, shown: Any = None) -> dict[str, Any]:
    """The arguments that tie a widget to a parameter of the link. `shown` overrides its value."""
    key = show(name, link()[name] if shown is None else shown)
    return {"key": key, "on_change": lambda: change(**{name: st.session_state[key]})}
