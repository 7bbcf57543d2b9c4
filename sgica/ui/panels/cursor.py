"""Moving the shared cursor from attempt to attempt, on the pages that show an attempt whole."""

import streamlit as st

from sgica.runs.run import Run
from sgica.ui.shell import state
from sgica.ui.shell.session import show, widget_value


def attempt_controls(run: Run, step: int) -> None:
    stops = [attempt.last_step for attempt in run.trace.attempts]
    at, last = run.attempt_index(step), len(stops) - 1
    all_kept = len(stops) == run.result.attempts

    def go(index: int) -> None:
        state.change(step=stops[min(max(index, 0), last)])

    def move(by: int) -> None:
        # From the link and not from `at`: a fast second press may come before the page redraws.
        go(run.attempt_index(state.link().view.step or 0) + by)

    with st.container(horizontal=True, vertical_alignment="center", gap="small"):
        st.button("First", on_click=go, args=(0,), disabled=at == 0)
        st.button("Back", on_click=move, args=(-1,), disabled=at == 0, shortcut="Left")
        st.button("Next", on_click=move, args=(1,), disabled=at == last, shortcut="Right")
        st.button("Last", on_click=go, args=(last,), disabled=at == last)
        if last > 0:
            st.slider(
                "Attempt",
                0,
                last,
                format="attempt %d" if all_kept else "%d of the attempts kept",
                key=show("attempt", at),
                on_change=lambda: go(widget_value("attempt")),
                label_visibility="collapsed",
            )
