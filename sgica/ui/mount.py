"""Placing the app's own JavaScript on a page."""

from functools import cache
from typing import Any

import streamlit as st


def mount(
    name: str, js: str, html: str | None = None, css: str | None = None, **arguments: Any
) -> Any:
    return _component(name, js, html, css)(**arguments)


@cache
def _component(name: str, js: str, html: str | None, css: str | None) -> Any:
    return st.components.v2.component(name, html=html, css=css, js=js, isolate_styles=False)
