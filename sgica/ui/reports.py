"""What the stage and the workbench report, through the one component that is on every page."""

import math
from typing import Any, get_args
from urllib.parse import parse_qsl

from sgica.runs.by_hand import decide
from sgica.runs.drawn_matrix import drawing
from sgica.runs.link import CURSOR, ChallengeName, Link, View, read_link, read_value
from sgica.runs.parameters import Notice
from sgica.runs.sliders import moved, sliders_of
from sgica.ui import state
from sgica.ui.session import session, widget_value


def latest_report() -> dict[str, Any]:
    report = (widget_value("shell") or {}).get("report")
    return report if isinstance(report, dict) else {}


def follow_report() -> None:
    if session().address:
        follow(latest_report())


def follow(report: dict[str, Any]) -> None:
    link = state.link()
    notices: list[Notice] = []
    if isinstance(cursor := report.get("cursor"), dict):
        link = _at_cursor(link, cursor)
        session().view = session().page, str(report.get("view"))
    if isinstance(query := report.get("link"), str):
        opened, notices = read_link(dict(parse_qsl(query)))
        link = link.changed(**vars(opened.scenario))
    if "mixing" in report:
        try:
            link = link.changed(mixing=drawing(report["mixing"]))
        except ValueError as error:
            notices.append(Notice(f"The drawing was not used: {error}."))
    if report.get("challenge", "") in (None, *get_args(ChallengeName)):
        link = link.changed(challenge=report["challenge"])
    match report.get("typed"):
        case [str(name), str(text)] if name in sliders_of(link.scenario):
            checked, more = read_value(link, name, text.replace(",", "") if name == "n" else text)
            before, link, notices = link, moved(link, name, checked[name]), notices + more
            if isinstance(pairs := report.get("pairs"), str) and link != before:
                link = _with_pairs_held(link, before.view, pairs)
    link = _after_move(link, report)
    state.open_link(link)
    state.correct(*notices)


def _at_cursor(link: Link, cursor: dict[str, Any]) -> Link:
    for name in CURSOR:
        if isinstance(text := cursor.get(name), str):
            link = read_value(link, name, text)[0]
        else:
            link = link.with_values(**{name: Link()[name]})
    return link


def _with_pairs_held(link: Link, before: View, pairs: str) -> Link:
    """Another sample, tried from the same pairs, with the cursor on the last of them."""
    moves = read_value(link, "moves", pairs)[0].scenario.moves
    session().attempt_to_open = len(moves) - 1
    return link.with_values(moves=moves, try_c=before.try_c, try_eps=before.try_eps)


def _after_move(link: Link, report: dict[str, Any]) -> Link:
    """A decision that the visitor took in the solver's place."""
    moves = link.scenario.moves
    match report:
        case {"pair": [int(i1), int(i2)]}:
            earlier = moves if report.get("deciding") else ()
            picked = read_value(link, "moves", f"{i1},{i2}")
            if not picked[1]:
                return link.changed(moves=(*earlier, *picked[0].scenario.moves), step=None)
        case {"slope": float(slope) | int(slope)} if moves and math.isfinite(slope):
            return link.changed(moves=decide(moves, slope=float(f"{slope:.9g}")))
        case {"accept": bool(accept)} if moves:
            return link.changed(moves=decide(moves, accept=accept))
        case {"thresholds": True}:
            tried = {"c": link.view.try_c, "epsilon": link.view.try_eps}
            chosen = {name: value for name, value in tried.items() if value is not None}
            return link.changed(**chosen, try_c=None, try_eps=None)
    return link
