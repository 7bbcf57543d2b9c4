"""Controls that move the shared cursor."""

from bisect import bisect_left, bisect_right

import streamlit as st

from sgica.analysis.run import Run
from sgica.ui import state


def attempt_controls(run: Run, step: int) -> None:
    """Move from one attempt to another, for the pages that show an attempt whole."""
    attempts = run.trace.attempts
    numbers = [attempt.chosen.attempt for attempt in attempts]
    _controls(
        [attempt.last_step for attempt in attempts], run.attempt_index(step), "Attempt", numbers
    )


def step_controls(run: Run, step: int) -> None:
    """Move by event, or by accepted column."""
    with st.container(horizontal=True, vertical_alignment="center"):
        by = st.segmented_control(
            "Step by",
            ["event", "column"],
            format_func="by {}".format,
            required=True,
            label_visibility="collapsed",
            **state.bound("by"),
        )
        stops = list(range(len(run.trace)))
        if by == "column":
            accepted = [attempt.last_step for attempt in run.trace.attempts if attempt.accepted]
            stops = [0, *accepted, len(run.trace) - 1]
        _controls(stops, bisect_right(stops, step) - 1, "Step", None)


def _controls(stops: list[int], at: int, noun: str, names: list[int] | None) -> None:
    last = len(stops) - 1

    def go(index: int) -> None:
        state.change(step=stops[min(max(index, 0), last)])

    def move(by: int) -> None:
        # From the link and not from `at`: a fast second press may come before the page redraws.
        step = state.link().view.step or 0
        here = bisect_right(stops, step) - 1 if names is None else bisect_left(stops, step)
        go(min(here, last) + by)

    with st.container(horizontal=True, vertical_alignment="center", gap="small"):
        st.button("First", on_click=go, args=(0,), disabled=at == 0)
        st.button("Back", on_click=move, args=(-1,), disabled=at == 0, shortcut="Left")
        st.button("Next", on_click=move, args=(1,), disabled=at == last, shortcut="Right")
        st.button("Last", on_click=go, args=(last,), disabled=at == last)
        if last > 0:
            key = state.show(f"cursor_{noun}", at)
            st.slider(
                noun,
                0,
                last,
                format=f"{noun.lower()} %d",
                key=key,
                on_change=lambda: go(st.session_state[key]),
                label_visibility="collapsed",
            )
