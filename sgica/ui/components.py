"""The app's own elements on a page: its JavaScript, Plotly figures, and a field for a file."""

from collections.abc import Callable
from functools import cache
from typing import Any, NamedTuple

import streamlit as st

from sgica.drawing.bundle import script
from sgica.drawing.style import Spec, chart_data
from sgica.ui import routes, text
from sgica.ui.session import Upload, session, widget_value


def mount(
    name: str, js: str, html: str | None = None, css: str | None = None, **arguments: Any
) -> Any:
    return _component(name, js, html, css)(**arguments)


@cache
def _component(name: str, js: str, html: str | None, css: str | None) -> Any:
    return st.components.v2.component(name, html=html, css=css, js=js, isolate_styles=False)


class Click(NamedTuple):
    x: float
    y: float
    tag: Any  # the point's `customdata`

    @property
    def cell(self) -> tuple[int, int]:
        """The row and column, in a picture of a matrix."""
        return round(self.y), round(self.x)


def chart(
    name: str, figure: Spec, description: str, on_click: Callable[[Click], None] | None = None
) -> None:
    """Show a figure. `description` is for screen readers."""
    key = f"chart_{name}"

    def clicked() -> None:
        if on_click is not None and (point := (widget_value(key) or {}).get("click")):
            on_click(Click(*point))

    data = chart_data(name, figure, description, routes.url(routes.PLOTLY), on_click is not None)
    js = script("ui/web/chart.js")
    mount("sgica_chart", js, key=key, data=data, on_click_change=clicked)


def upload_field(label: str, key: str) -> Upload | None:
    """The file outlasts the field, which forgets it when the visitor looks at another page."""

    def keep() -> None:
        file = widget_value(key)
        session().uploads[key] = file and Upload(file.name, file.getvalue())

    if file := widget_value(key):
        file.truncate(0)  # or else Streamlit would copy all of it on every rerun
    st.file_uploader(text.literal(label), key=key, on_change=keep)
    return session().uploads.get(key)
