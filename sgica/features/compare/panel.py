"""The Compare page's grid: A and this project's methods, over their peers."""

import streamlit as st
from streamlit.delta_generator import DeltaGenerator

from sgica.drawing.estimate import matched_figure
from sgica.features.compare.comparison import OWN_METHODS, Entry
from sgica.features.compare.peers import PEERS
from sgica.features.compare.text import NAMES, score_lines, standing, standing_sentence, title
from sgica.runs.scenario import Scenario
from sgica.ui import text
from sgica.ui.background import contest
from sgica.ui.components import chart
from sgica.ui.session import session

HEIGHT = 262


def grid(at: Scenario, limit: float) -> dict[str, Entry]:
    """Lay out every panel at once, fill each as its method answers, and return the answers."""
    truth, *own, summary = st.columns(len(PEERS), gap="xsmall")
    columns = [*own, *st.columns(len(PEERS), gap="xsmall")]
    slots = {method: column.empty() for method, column in zip(NAMES, columns, strict=True)}
    with truth:
        figure = matched_figure(at.true_mixing(), at.s, limit, "A: the truth", HEIGHT, bar=True)
        chart("truth", figure, "The true mixing matrix")

    def waiting(method: str, age: float | None) -> None:
        # Drawing is also where Streamlit ends the wait, if the visitor has moved on.
        slots[method].caption(f"{NAMES[method]}: {'waiting…' if age is None else f'{age:.0f} s'}")

    wanted = []
    for method, slot in slots.items():
        if contest.waits_for_a_button(method, at) and session().asked_peers.get(method) != at:
            _offer(slot, method, at)
        else:
            wanted.append(method)
            if contest.known(method, at) is None:
                waiting(method, None)

    entries = {}
    for method, entry in contest.entries(wanted, at, waiting):
        entries[method] = entry
        session().asked_peers.pop(method, None)  # one that was stopped does not start again
        with slots[method].container(gap=None):
            _panel(method, entry, at.s, limit)
    if outcome := standing(entries):
        with summary:
            text.paragraph(standing_sentence(outcome))
    return entries


def doubts(entries: dict[str, Entry]) -> None:
    for method in OWN_METHODS:
        if entries[method].doubts:
            text.paragraph(f"{NAMES[method]} doubts its result. {' '.join(entries[method].doubts)}")


def _offer(slot: DeltaGenerator, method: str, at: Scenario) -> None:
    with slot.container():
        text.paragraph(f"{NAMES[method]} is slow, and gets {contest.PEER_SECONDS:g} s at most.")
        st.button("Run it", f"run {method}", on_click=_ask, args=(method, at))


def _ask(method: str, at: Scenario) -> None:
    session().asked_peers[method] = at


def _panel(method: str, entry: Entry, s: int, limit: float) -> None:
    if entry.matched is None:
        st.info(text.literal(entry.note))
        return
    figure = matched_figure(entry.matched, s, limit, title(method, entry), HEIGHT)
    chart(method, figure, f"The estimate of {NAMES[method]}")
    score, detail = score_lines(entry)
    st.markdown(f"**{text.literal(score)}**  \n{text.literal(detail)}", text_alignment="center")
    if entry.note:
        st.caption(text.literal(entry.note), text_alignment="center")
