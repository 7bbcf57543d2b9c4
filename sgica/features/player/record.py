"""What web/player.js is given. That file describes each field."""

from collections.abc import Mapping, Sequence
from functools import cache
from typing import Any
from urllib.parse import urlencode

from sgica.drawing import palette
from sgica.drawing.bundle import asset
from sgica.features.player.scene_file import Record
from sgica.features.stage.holding import Frame
from sgica.features.stage.standalone import stage_css, stage_html
from sgica.runs.link import Link, write_link

TEMPLATE = "features/player/web/page.jinja"


def player_record(
    title: str,
    scenes: Sequence[Record],
    exhibits: Mapping[str, Record],
    *,
    parameter: str,
    **more: Any,
) -> Record:
    """The link's `parameter` names the scene on show. A scene without a name has its number.

    A scene `shows` one of the exhibits, and by default the first.
    """
    usual = {"shows": next(iter(exhibits), "")}
    named = [{"name": str(number)} | usual | scene for number, scene in enumerate(scenes, 1)]
    return {"title": title, "scenes": named, "exhibits": exhibits, "parameter": parameter} | more


def leading_on(record: Record, onward: Record | None, ways: Sequence[Record]) -> Record:
    """With the ways out of its last scene. `onward` takes the place of Next there."""
    *scenes, last = record["scenes"]
    return record | {"scenes": [*scenes, last | {"ways": ways}], "onward": onward}


def scene_link(page: str, link: Link) -> str:
    return f"{page}?{urlencode(write_link(link))}"


def exhibit(widget: str, data: Record, html: str = "") -> Record:
    """A widget that the feature's script hands to the player, with its data and its markup."""
    return {"widget": widget, "data": data, "html": html}


def drawn_exhibit(widget: str, frames: Sequence[Frame], **more: Any) -> Record:
    """For a widget that is built on web/drawn_stage.js. A scene's link picks one of the frames."""
    return exhibit(widget, {"frames": frames} | more, stage_html())


def stage_exhibit(record: Record) -> Record:
    """The stage with its own controls. A scene's link gives its `view` and its cursor."""
    return exhibit("stage", record | {"embed": "scene", "openings": []}, stage_html())


@cache
def player_css() -> str:
    """Without the stage's own sheet, which a page of the site has already."""
    tones = " ".join(f"--{name}: {palette.css_tone(name)};" for name in palette.TONES)
    return f".sgica-player {{ {tones} }}\n{asset('features/player/web/player.css')}"


def css_in_app() -> str:
    return stage_css() + player_css() + asset("features/player/web/in_app.css")
