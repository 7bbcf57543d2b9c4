"""Plotly figures on a page, through a small component that updates in place."""

from collections.abc import Callable
from functools import cache
from importlib.resources import files
from typing import Any, NamedTuple

import streamlit as st
from plotly.offline import get_plotlyjs

from sgica.figures.style import Spec, to_json
from sgica.ui.shell.session import widget_value
from sgica.views import palette


class Click(NamedTuple):
    x: float
    y: float
    tag: Any  # the point's `customdata`

    @property
    def cell(self) -> tuple[int, int]:
        """The row and column, in a picture of a matrix."""
        return round(self.y), round(self.x)


@cache
def static_text(name: str) -> str:
    return (files("sgica.ui.components") / "static" / name).read_text(encoding="utf-8")


def mount(
    name: str, js: str, html: str | None = None, css: str | None = None, **arguments: Any
) -> Any:
    """Register a component and place it. Registering each time also serves a new runtime."""
    return st.components.v2.component(name, html=html, css=css, js=js, isolate_styles=False)(
        **arguments
    )


@cache
def _library_module() -> str:
    """The first chart in view starts the library, which holds up the page for about a second."""
    start = f"window.startPlotly = () => {{\n{get_plotlyjs()}\n}};"
    return f'{start}\ndispatchEvent(new Event("plotly-sent"));\nexport default () => {{}};'


def load_library() -> None:
    """plotly.js is 4.8 MB. In a component of its own that never changes, it is sent once."""
    mount("sgica_plotly", _library_module(), key="plotly_library")


def chart(
    name: str,
    figure: Spec,
    description: str,
    on_click: Callable[[Click], None] | None = None,
) -> None:
    """Show a figure. `description` is for screen readers."""
    key = f"chart_{name}"

    def clicked() -> None:
        if on_click is not None and (point := (widget_value(key) or {}).get("click")):
            on_click(Click(*point))

    data = {
        "name": name,
        "figure": to_json(figure),
        "height": figure["layout"]["height"],
        "ink": palette.INK,
        "description": description,
        "clickable": on_click is not None,
    }
    mount("sgica_chart", static_text("chart.js"), key=key, data=data, on_click_change=clicked)
