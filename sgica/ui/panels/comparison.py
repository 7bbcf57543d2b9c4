"""One method's panel on the Compare page."""

from functools import partial

import streamlit as st

from sgica.compare.contest import enter
from sgica.compare.peers import PEERS
from sgica.figures.estimate import matched_figure
from sgica.runs.scenario import Scenario
from sgica.ui.background import lanes
from sgica.ui.background.jobs import known
from sgica.ui.background.waiting import wait_for
from sgica.ui.components import text
from sgica.ui.components.chart import chart
from sgica.ui.shell.session import session
from sgica.wording import number

LARGEST_UNASKED = 120 * 120  # r · max(r, s): past this, every peer takes seconds
HEIGHT = 330

NAMES = {"paper": "Paper", "refined": "Refined"} | {key: peer.name for key, peer in PEERS.items()}
NAMES["varimax"] = "Varimax"  # its full name is wider than a panel


def panel(method: str, at: Scenario, limit: float) -> None:
    large = at.r * max(at.r, at.s) > LARGEST_UNASKED
    slow = method in PEERS and (large or PEERS[method].slow)
    key = ("entry", method, at)
    if slow and known(key) is None and session().asked_peers.get(method) != at:
        text.paragraph(f"{NAMES[method]} can take a while.")
        st.button("Run it", f"run {method}", on_click=_ask, args=(method, at))
        return
    lane = lanes.SLOW if slow else lanes.LARGE if large else lanes.RUNS
    entry = wait_for(key, partial(enter, method, at), lane, NAMES[method])
    if entry.matched is None:
        st.info(entry.note)
        return
    figure = matched_figure(entry.matched, at.s, limit, NAMES[method], HEIGHT)
    chart(method, figure, f"The estimate of {NAMES[method]}")
    st.markdown(
        f"**{entry.found} of {entry.identifiable}** found  \n"
        f"d = {number(entry.distance, 2)}, in {number(entry.seconds, 2)} s",
        text_alignment="center",
    )
    if entry.note:
        st.caption(entry.note, text_alignment="center")


def _ask(method: str, at: Scenario) -> None:
    session().asked_peers[method] = at
