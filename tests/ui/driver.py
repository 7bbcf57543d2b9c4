"""Open pages through AppTest, and read what they show."""

import gzip
import html
import json
import re
import struct
from functools import cache
from pathlib import Path
from urllib.parse import parse_qsl

import plotly.graph_objects as go
from streamlit.components.v2.component_manager import BidiComponentManager
from streamlit.testing.v1 import AppTest

APP = Path(__file__).parents[2] / "app.py"

# Each AppTest would search every installed package for components, which takes longer than most
# pages do. The app has none but its own.
BidiComponentManager.discover_and_register_components = lambda *_, **__: None


def open_page(page="home", **query):
    """What the query leaves out has a link's defaults. `v=None` alone makes a new visit."""
    query = {name: value for name, value in ({"v": 1} | query).items() if value is not None}
    app = AppTest.from_file(str(APP), default_timeout=120)
    app.query_params.update({name: str(value) for name, value in query.items()})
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


def address(app):
    """The link of Python's last answer to the browser."""
    answers = [sent for sent in _sent(app) if "serial" in sent]
    return dict(parse_qsl(answers[-1]["query"]))


def link_value(app, name):
    return address(app)[name]


def gesture(app, page=None, typed=False, **values):
    """Send what the browser would. A value of None asks for the default."""
    change = {"values": {name: it if it is None else str(it) for name, it in values.items()}}
    change |= ({"page": page} if page else {}) | ({"typed": True} if typed else {})
    return _send(app, change)


def _send(app, change):
    number = app.session_state["session"].heard + 1
    app.session_state["shell"] = {"changes": [change | {"number": number}]}
    return checked(app.run())


def form_field(app, label):
    """The field of a form that has this label, with the form's key as "form"."""
    forms = [payload for payload in _payloads(app) if "form" in payload]
    fields = [it | {"form": form["form"]} for form in forms for row in form["rows"] for it in row]
    return next(field for field in fields if field["label"] == label)


def edit_field(app, label, value):
    message = {"label": label, "value": value}
    return _send(app, {"to": form_field(app, label)["form"], "message": message})


def setting(app, label):
    """The control of the settings menu that has this label."""
    menu = next(payload for payload in _payloads(app) if "controls" in payload)
    return next(control for control in menu["controls"] if control["label"] == label)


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
    data = next(payload for payload in _payloads(app) if "embed" in payload)
    content = gzip.decompress(data.pop("bytes"))
    floats, size, indices, _ = struct.unpack("<4I", content[:16])
    return data | {"run": json.loads(content[16 + floats * size + 2 * indices :])}


def check_of(app):
    """What Check my matrix is given, or None while the proof is at another scene."""
    return next(payload["check"] for payload in _payloads(app) if "check" in payload)


def player_of(app):
    """What the player is given."""
    return next(payload for payload in _payloads(app) if "scenes" in payload)


def unmix_of(app):
    content = next(payload["bytes"] for payload in _payloads(app) if "bytes" in payload)
    return json.loads(gzip.decompress(content))["view"]


def pictures(app):
    """The stage, the charts and the workbench's pictures, by their names."""
    frames = [workbench_of(app)["frame"] for payload in _payloads(app) if "setup" in payload]
    stages = {"stage": stage_of(app)} if any("embed" in data for data in _payloads(app)) else {}
    return (stages | components(app)) | {
        name: picture | {"labels": frame["labels"]}
        for frame in frames
        for name, picture in frame["pictures"].items()
    }


def _sent(app):
    for element in app.get("bidi_component"):
        header, _, content = element.proto.bytes.partition(b"\n")
        sent = json.loads(header or element.proto.json or "{}")
        yield sent | {"data": sent["data"] | {"bytes": content}} if content else sent


def _payloads(app):
    """What each widget is given."""
    return [sent["data"] for sent in _sent(app) if "follows" in sent]


def upload(app, name, content):
    return checked(app.file_uploader[0].upload(name, content).run())
