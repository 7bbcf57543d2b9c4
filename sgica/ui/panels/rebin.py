"""Sliders that bin one attempt again, without changing the run."""

import numpy as np
import streamlit as st

from sgica.runs.scene import Scene
from sgica.ui.shell import state
from sgica.ui.shell.session import show, widget_value
from sgica.views.captions import thresholds_caption
from sgica.wording import number

C_STOPS = [0.001, 0.003, 0.01, 0.02, 0.03, 0.05, 0.07, 0.1, 0.15, 0.2, 0.3, 0.5, 0.7, 1.0, 1.5, 2.0]
EPSILON_STOPS = [0.0, 0.01, 0.02, 0.03, 0.05, 0.07, 0.1, 0.15, 0.2, 0.3, 0.4, 0.5, 0.7, 1.0]


def rebin_controls(recorded: Scene, shown: Scene) -> None:
    own, now = recorded.started, shown.started
    _slider("c: drop points this near an axis", "try_c", C_STOPS, own.c, now.c)
    _slider("ε: a cone's half-width", "try_eps", EPSILON_STOPS, own.epsilon, now.epsilon)
    st.caption(thresholds_caption(now.c, now.epsilon))
    if shown is not recorded:
        view = state.link().view
        tried = {"c": view.try_c, "epsilon": view.try_eps}
        with st.container(horizontal=True, vertical_alignment="center"):
            st.button(
                "Use for the whole run",
                help="So far only this picture is binned again.",
                on_click=state.change,
                kwargs={name: value for name, value in tried.items() if value is not None}
                | {"try_c": None, "try_eps": None},
            )
            st.button("Reset", on_click=lambda: state.change(try_c=None, try_eps=None))


def _slider(label: str, name: str, stops: list[float], own: float, now: float) -> None:
    """The run's own value is one of the stops, and choosing it ends the trial."""

    def apply() -> None:
        chosen = widget_value(name)
        state.change(**{name: None if chosen == own else chosen})

    st.select_slider(
        label,
        np.unique([*stops, own, now]).tolist(),
        format_func=lambda value: number(value) + (" (this run)" if value == own else ""),
        key=show(name, now),
        on_change=apply,
    )
