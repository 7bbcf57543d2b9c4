"""What the player and the workbench report, through the one component that is on every page."""

from typing import Any
from urllib.parse import parse_qsl

from sgica.runs.challenges import CHALLENGES
from sgica.runs.drawing import drawing
from sgica.runs.link import read_link, read_value
from sgica.runs.notice import Notice
from sgica.runs.stops import moved, sliders_of
from sgica.ui.shell import state
from sgica.ui.shell.session import session, widget_value


def latest_report() -> dict[str, Any]:
    report = (widget_value("shell") or {}).get("report")
    return report if isinstance(report, dict) else {}


def follow_report() -> None:
    if session().address:
        follow(latest_report())


def follow(report: dict[str, Any]) -> None:
    link = state.link()
    notices: list[Notice] = []
    if isinstance(step := report.get("step"), int):
        link = link.changed(step=max(step, 0))
    if isinstance(query := report.get("link"), str):
        opened, notices = read_link(dict(parse_qsl(query)))
        link = link.changed(**vars(opened.scenario))
    if "mixing" in report:
        try:
            link = link.changed(mixing=drawing(report["mixing"]))
        except ValueError as error:
            notices.append(Notice(f"The drawing was not used: {error}."))
    if report.get("challenge", "") in (None, *CHALLENGES):
        link = link.changed(challenge=report["challenge"])
    match report.get("typed"):
        case [str(name), str(text)] if name in sliders_of(link.scenario):
            checked, more = read_value(link, name, text.replace(",", "") if name == "n" else text)
            link, notices = moved(link, name, checked[name]), notices + more
    state.open_link(link)
    state.correct(*notices)
