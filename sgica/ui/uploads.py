"""A field for files. They stay until the visitor removes them, though Streamlit's field forgets."""

from dataclasses import dataclass, field
from typing import Any, NamedTuple

import streamlit as st

from sgica.ui import text
from sgica.ui.components import Widget, mount
from sgica.ui.session import has_widget, remembered, session, widget_value

UPLOAD_NOTE = Widget("upload_note", "ui/web/upload_note.js")


class Upload(NamedTuple):
    name: str
    content: bytes


@dataclass
class Shelf:
    """The files of one field, by Streamlit's ids."""

    files: dict[str, Upload] = field(default_factory=dict)
    in_field: set[str] = field(default_factory=set)  # those that the field itself lists
    emptied: int = 0  # only a new key empties the field


@dataclass
class Shelves:
    by_name: dict[str, Shelf] = field(default_factory=dict)


def uploads(name: str, *, several: bool = False) -> tuple[Upload, ...]:
    """The files of the field with this name. A page can ask before it shows the field."""
    shelf, key = _shelf(name), _key(name)
    if not has_widget(key):
        shelf.in_field = set()
    given = widget_value(key) or []
    listed = {file.file_id: file for file in (given if isinstance(given, list) else [given])}
    for removed in shelf.in_field - listed.keys():
        shelf.files.pop(removed, None)
    for file_id, file in listed.items():
        if file_id not in shelf.in_field:
            earlier = shelf.files if several else {}
            shelf.files = earlier | {file_id: Upload(file.name, file.getvalue())}
        file.truncate(0)  # Otherwise Streamlit would copy all of it on every rerun.
    shelf.in_field = set(listed)
    return tuple(shelf.files.values())


def upload_field(
    label: str, name: str, *, several: bool = False, **options: Any
) -> tuple[Upload, ...]:
    files, shelf = uploads(name, several=several), _shelf(name)
    if st.get_option("server.enableXsrfProtection"):
        mount(UPLOAD_NOTE, {"cookie": "_streamlit_xsrf"}, key=f"note on {name}")
    st.file_uploader(text.literal(label), key=_key(name), accept_multiple_files=several, **options)
    for file_id, file in shelf.files.items():
        if file_id not in shelf.in_field:
            label = f"Remove {file.name}"
            st.button(text.literal(label), file_id, on_click=_remove, args=(name, file_id))
    return files


def _remove(name: str, file_id: str) -> None:
    _shelf(name).files.pop(file_id, None)


def remove_all(name: str) -> None:
    remembered(Shelves).by_name[name] = Shelf(emptied=_shelf(name).emptied + 1)


def _shelf(name: str) -> Shelf:
    return remembered(Shelves).by_name.setdefault(name, Shelf())


def _key(name: str) -> str:
    """The field comes back empty after another page, which must not pass for a removal."""
    return f"upload {name} {session().visits} {_shelf(name).emptied}"
