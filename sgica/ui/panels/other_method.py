"""For a page whose subject the rotation method does not have."""

import streamlit as st

from sgica.ui import state, text


def offer_attempts(lacking: str) -> None:
    auto = state.link().scenario.method == "auto"
    subject = "Auto chose the rotation method here. It" if auto else "The rotation method"
    st.info(text.literal(f"{subject} turns all columns at once, so it has no {lacking}."))
    offer_paper()


def offer_paper() -> None:
    st.button(
        "Switch to the paper's method",
        type="primary",
        on_click=lambda: state.change(method="paper"),
    )
