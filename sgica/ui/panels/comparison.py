"""One method's panel on the Compare page."""

import streamlit as st

from sgica.compare.contest import Entry, enter
from sgica.compare.peers import PEERS
from sgica.figures.estimate import matched_figure
from sgica.runs.scenario import Scenario
from sgica.ui.background.waiting import known, wait_for
from sgica.ui.background.worker import silent
from sgica.ui.components import text
from sgica.ui.components.chart import chart
from sgica.wording import number

LARGEST_UNASKED = 120 * 120  # r · max(r, s): past this, every peer takes seconds
HEIGHT = 330

NAMES = {"paper": "Paper", "refined": "Refined"} | {key: peer.name for key, peer in PEERS.items()}
NAMES["varimax"] = "Varimax"  # its full name is wider than a panel


def panel(method: str, at: Scenario, limit: float) -> None:
    large = at.r * max(at.r, at.s) > LARGEST_UNASKED
    slow = method in PEERS and (large or PEERS[method].slow)
    key = ("entry", method, at)
    if slow and known(key) is None and st.session_state.get(f"asked {method}") != at:
        text.paragraph(f"{NAMES[method]} can take a while.")
        st.button("Run it", f"run {method}", on_click=_ask, args=(method, at))
        return
    entry: Entry = wait_for(
        key,
        silent(enter, method, at),
        # A peer does not say how far it has got, so the bar only shows that time passes.
        lambda _, age: (age / (age + 5), f"{NAMES[method]}: {age:.0f} s"),
        lane="peers" if slow else "runs" if large else None,
    )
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
    st.session_state[f"asked {method}"] = at
