"""The layout that every Plotly figure shares."""

import base64
import json
from typing import Any, TypeAlias

import numpy as np
from numpy.typing import ArrayLike
from plotly.utils import PlotlyJSONEncoder

from sgica.drawing import palette

# Figures are plain dicts. Plotly's validation would double their cost, so the tests do it.
Spec: TypeAlias = dict[str, Any]

TRANSPARENT = "rgba(0,0,0,0)"
LEGEND_ABOVE: Spec = {"orientation": "h", "x": 0, "y": 1, "yanchor": "bottom", "font": {"size": 12}}


def figure(traces: list[Spec], *, title: str, height: int, **layout: Any) -> Spec:
    shared: Spec = {
        "title": {
            "text": title,
            "x": 0,
            "y": 1,
            "yanchor": "top",
            "pad": {"t": 6, "l": 2},
            "font": {"size": 15},
        },
        "height": height,
        "margin": {"l": 48, "r": 10, "t": 30, "b": 42},
        "font": {"size": 13, "color": palette.INK},
        "paper_bgcolor": TRANSPARENT,
        "plot_bgcolor": TRANSPARENT,
        "showlegend": False,
        "hovermode": "closest",
    }
    return {"data": traces, "layout": shared | layout}


def chart(
    traces: list[Spec], height: int, xaxis: Spec, yaxis: Spec, title: str = "", **layout: Any
) -> Spec:
    """The usual figure: two axes, with a legend above them."""
    margin = {"l": 52, "r": 12, "t": 52 if title else 40, "b": 42}
    usual = {"showlegend": True, "legend": LEGEND_ABOVE, "margin": margin}
    axes = {"xaxis": xaxis, "yaxis": yaxis | {"automargin": True}}
    return figure(traces, title=title, height=height, **axes | usual | layout)


def bare_axis(title: str = "", **options: Any) -> Spec:
    return axis(title, showgrid=False, zeroline=False, **options)


def axis(title: str = "", **options: Any) -> Spec:
    return {
        "title": {"text": title, "standoff": 7, "font": {"size": 13}},
        "gridcolor": palette.GRID,
        "zerolinecolor": palette.MUTED,
        "tickfont": {"size": 11},
    } | options


def points(
    x: ArrayLike, y: ArrayLike, name: str, colour: str, symbol: str, size: float, **options: Any
) -> Spec:
    marker = {"color": colour, "symbol": symbol, "size": size}
    if symbol.endswith("-open"):
        marker["line"] = {"width": 1.5}
    return {"type": "scatter", "mode": "markers", "x": x, "y": y, "name": name} | {
        "marker": marker,
        **options,
    }


def line(x: Any, y: Any, name: str, colour: str, width: float, dash: str = "solid") -> Spec:
    """A polyline without hover. A None in x and y lifts the pen."""
    return {
        "type": "scatter",
        "mode": "lines",
        "x": x,
        "y": y,
        "name": name,
        "showlegend": bool(name),
        "line": {"color": colour, "width": width, "dash": dash},
        "hoverinfo": "skip",
    }


def area(x: Any, y: Any, name: str, colour: str, alpha: float) -> Spec:
    """Filled polygons without an outline. A None in x and y starts the next one."""
    fill = {"fill": "toself", "fillcolor": palette.translucent(colour, alpha)}
    return line(x, y, name, colour, 0) | fill


def log_axis(title: str, **options: Any) -> Spec:
    return axis(title, type="log", exponentformat="power", **options)


def to_json(figure: Spec) -> str:
    return json.dumps(figure, cls=_Encoder, separators=(",", ":"))


def chart_data(
    name: str, figure: Spec, description: str, library: str, clickable: bool = False
) -> dict[str, Any]:
    """What web/chart.js draws. `library` is the address of Plotly's script."""
    return {
        "name": name,
        "figure": to_json(figure),
        "height": figure["layout"]["height"],
        "ink": palette.INK,
        "tones": palette.CHART_TONES,
        "library": library,
        "description": description,
        "clickable": clickable,
    }


class _Encoder(PlotlyJSONEncoder):  # type: ignore[misc]
    def default(self, value: Any) -> Any:
        if isinstance(value, np.ndarray) and value.dtype == np.float32:  # a matrix, as bytes
            data = base64.b64encode(value.tobytes()).decode()
            return {"dtype": "f4", "bdata": data, "shape": ",".join(map(str, value.shape))}
        return value.tolist()
