"""Python's half of the address: it hears the browser's changes in order, and answers with the link.

web/host.js is the other half. Python never writes the address itself.
"""

import threading
from typing import Any
from urllib.parse import parse_qsl, urlencode

import streamlit as st

from sgica.runs.link import Link, read_link, read_values, within_sample_limit, write_link
from sgica.runs.mail import as_sent
from sgica.runs.scenario import OPENING
from sgica.ui.components import component, stub
from sgica.ui.session import Session, session, widget_value

SHELL = "shell"

# A rerun that has been told to stop may still be running beside the one that replaces it.
_hearing = threading.RLock()


def follow_request(page: str) -> None:
    """Until the browser's script has spoken, the page and the query are those of the request."""
    visitor, query = session(), st.query_params.to_dict()
    if visitor.heard:
        return
    visitor.page = page
    is_new = bool(query) and query not in (visitor.requested, write_link(visitor.link))
    if visitor.requested is None or (is_new and not visitor.gestures):
        _open(visitor, query)
        visitor.requested = query


def hear() -> None:
    """Apply each change once. The browser repeats it until an answer has included it."""
    visitor, changes = session(), (widget_value(SHELL) or {}).get("changes")
    with _hearing:
        new = [change for change in changes or () if change["number"] > visitor.heard]
        if not all(change.get("step") for change in new):
            visitor.notices = []
        for change in new:
            visitor.heard = change["number"]
            _apply(visitor, change)


def _apply(visitor: Session, change: dict[str, Any]) -> None:
    visitor.page = change.get("page", visitor.page)
    if "open" in change:
        _open(visitor, dict(parse_qsl(change["open"])))
    elif "to" in change:
        if listener := visitor.listeners.get(change["to"]):
            listener(change["message"])
    else:
        values, unusable = read_values(visitor.link, change["values"], typed="typed" in change)
        visitor.link, too_many = within_sample_limit(visitor.link.changed(**values))
        visitor.notices += unusable + too_many
        visitor.opened = {}


def _open(visitor: Session, query: dict[str, str]) -> None:
    visitor.opened = as_sent(query)
    visitor.link, visitor.notices = read_link(query) if visitor.opened else (Link(OPENING), [])


def answer(*, again: bool = False) -> None:
    """Tell the browser where Python stands. `again` does so only if a page has corrected that."""
    visitor = session()
    standing = {
        "heard": visitor.heard,
        "gestures": visitor.gestures,
        "page": visitor.page,
        "query": urlencode(write_link(visitor.link)),
    }
    if standing != visitor.answered:
        visitor.answered = standing
        visitor.answers += 1
    elif again:
        return
    data = standing | {"session": visitor.token, "serial": visitor.answers}
    key = f"unseen answer {visitor.answers if again else ''}"
    component("sgica_answer", stub("null"))(key=key, data=data)
