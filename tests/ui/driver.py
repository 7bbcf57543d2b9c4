"""Open pages through AppTest, and read what they show."""

import gzip
import html
import json
import re
import struct
from functools import cache
from pathlib import Path
from unittest.mock import patch

import plotly.graph_objects as go
from streamlit.testing.v1 import AppTest

from sgica.ui.reports import follow_report

APP = Path(__file__).parents[2] / "app.py"


def open_page(page="home", unfolded=False, **query):
    """What the query leaves out has a link's defaults. `v=None` alone makes a new visit."""
    query = {name: value for name, value in ({"v": 1} | query).items() if value is not None}
    app = AppTest.from_file(str(APP), default_timeout=120)
    app.query_params.update({name: str(value) for name, value in query.items()})
    if unfolded:
        app.session_state["figures"] = True
    if page != "home":
        app.switch_page(f"pages/{page}.py")
    return checked(app.run())


def checked(app):
    assert [error.value for error in app.exception] == []
    for chart in components(app).values():
        _validate(chart["figure"])
    return app


@cache
def _validate(figure):
    """The app builds figures as plain dicts, so Plotly checks them here."""
    go.Figure(json.loads(figure), layout_template="none")


def press(app, label):
    return checked(next(button for button in app.button if button.label == label).click().run())


def link_value(app, name):
    value = app.query_params[name]
    return value[0] if isinstance(value, list) else value


def prose(app):
    """The headings, captions and tables, without their markup."""
    bodies = [element.proto.body for element in app.get("html")]
    return html.unescape(re.sub("<[^>]+>", "", " ".join(bodies)))


def components(app):
    """The data of each chart, by its name."""
    return {payload["name"]: payload for payload in _payloads(app) if "name" in payload}


def verdict_of(app):
    """The data of the verdict's box, if there is one."""
    return next((payload for payload in _payloads(app) if "verdict" in payload), None)


def workbench_of(app):
    """What Home's workbench is given."""
    setup = next(payload["setup"] for payload in _payloads(app) if "setup" in payload)
    return setup | {"frame": json.loads(setup["frame"])}


def stage_of(app):
    """What the stage is given: its data, and as "run" the JSON part of its recording."""
    data = next(payload for payload in _payloads(app) if "checksum" in payload)
    packed = next(e.proto.bytes for e in app.get("bidi_component") if e.proto.bytes)
    content = gzip.decompress(packed)
    floats, size, indices, _ = struct.unpack("<4I", content[:16])
    return data | {"run": json.loads(content[16 + floats * size + 2 * indices :])}


def report(app, **request):
    """Send what the stage or the workbench would."""
    app.session_state["shell"] = {"report": request}
    with patch("sgica.ui.state.read_address", follow_report):
        return checked(app.run())


def pictures(app):
    """The stage, the charts and the workbench's pictures, by their names."""
    frames = [workbench_of(app)["frame"] for payload in _payloads(app) if "setup" in payload]
    stages = {"stage": stage_of(app)} if any("checksum" in data for data in _payloads(app)) else {}
    return (stages | components(app)) | {
        name: picture | {"labels": frame["labels"]}
        for frame in frames
        for name, picture in frame["pictures"].items()
    }


def _payloads(app):
    return [json.loads(e.proto.json) for e in app.get("bidi_component") if e.proto.json]


def upload(app, name, content):
    return checked(app.file_uploader[0].upload(name, content).run())
