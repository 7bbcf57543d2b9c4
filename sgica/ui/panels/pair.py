"""Picking a pair by hand, with the pointer or the keyboard."""

import streamlit as st

from sgica.runs.notice import Notice
from sgica.solvers.move import Move
from sgica.ui.shell import state
from sgica.ui.shell.session import widget_value


def pick_pair(earlier: tuple[Move, ...], i1: int, i2: int) -> None:
    """Make (i₁, i₂) the move after the `earlier` ones."""
    if i1 == i2:
        state.change()
        state.correct(Notice("A pair is two different rows. Pick an entry off the diagonal."))
    else:
        state.change(moves=(*earlier, Move((i1, i2))), step=None)


def pair_form(earlier: tuple[Move, ...], r: int) -> None:
    def submit() -> None:
        pick_pair(earlier, widget_value("typed_i1"), widget_value("typed_i2"))

    with st.form("pair", border=False), st.container(horizontal=True, vertical_alignment="bottom"):
        st.number_input("Row i₁", 0, r - 1, 0, key="typed_i1", width=80)
        st.number_input("Row i₂", 0, r - 1, min(1, r - 1), key="typed_i2", width=80)
        st.form_submit_button("Pick", on_click=submit)
