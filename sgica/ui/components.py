"""The app's own widgets on a page. Each is a script with a `mount`: see drawing/web/host.js."""

import json
from collections.abc import Callable, Sequence
from functools import cache
from typing import Any, NamedTuple

import streamlit as st

from sgica.drawing.bundle import script
from sgica.drawing.style import Spec, chart_data
from sgica.ui import routes
from sgica.ui.session import session


class Widget(NamedTuple):
    name: str
    script: str  # the path of the module that exports its `mount`
    html: str | None = None
    css: str | None = None


def mount(
    widget: Widget,
    data: dict[str, Any] | str,
    *,
    key: str | None = None,
    gzipped: bytes | None = None,
    follows: Sequence[str] = (),
    on_message: Callable[[Any], None] | None = None,
) -> None:
    """The widget gets `data`, which may be JSON already, and with them `gzipped` as "bytes".

    A change needs no rerun if some widget `follows` all that it touches: parameters by their
    names, and pages as "/name".
    """
    key = key or widget.name
    if on_message:
        session().listeners[key] = on_message
    as_json = data if isinstance(data, str) else json.dumps(data)
    envelope = f'{{"key":{json.dumps(key)},"follows":{json.dumps(follows)},"data":{as_json}}}'
    # Streamlit would encode a dict twice at each rerun, but it takes bytes as they are.
    _component_of(widget)(key=key, data=b"\n".join([envelope.encode(), gzipped or b""]))


@cache
def _component_of(widget: Widget) -> Any:
    js = script(widget.script) + stub("mount")
    return component(f"sgica_{widget.name}", js, widget.html, widget.css)


@cache
def component(name: str, js: str, html: str | None = None, css: str | None = None) -> Any:
    return st.components.v2.component(name, html=html, css=css, js=js, isolate_styles=False)


def stub(function: str) -> str:
    """The end of a component's script, which hands a function to web/host.js once that is there."""
    meeting = "(window.sgicaHost ??= Promise.withResolvers()).promise"
    handing_over = f"{meeting}.then((host) => host({function}, component))"
    return f"export default (component) =>\n  {handing_over};\n"


class Click(NamedTuple):
    x: float
    y: float
    tag: Any  # the point's `customdata`


CHART = Widget("chart", "drawing/web/chart.js")


def chart(
    name: str,
    figure: Spec,
    description: str,
    on_click: Callable[[Click], None] | None = None,
    *,
    rough: bool = False,
) -> None:
    """Show a figure. `description` is for screen readers.

    A `rough` scatter chart is only sketched, so that its first marks need not wait for Plotly.
    """
    data = chart_data(name, figure, description, routes.url(routes.PLOTLY), on_click is not None)
    listener = (lambda point: on_click(Click(*point))) if on_click else None
    mount(CHART, data | {"rough": rough}, key=f"chart_{name}", on_message=listener)
