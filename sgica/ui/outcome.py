"""The verdict on a run, and the way out when it failed."""

import streamlit as st

from sgica.analysis.remedy import nearest_success
from sgica.analysis.run import Run
from sgica.analysis.scenario import Scenario
from sgica.ui import state
from sgica.wording.numbers import listing, number
from sgica.wording.verdict import verdict

SEARCH_SECONDS = 8.0
_NAMES = {"r": "r", "s": "s", "theta": "θ", "n": "n", "c": "c", "epsilon": "ε"}


def show_verdict(run: Run, scenario: Scenario) -> None:
    level, text = verdict(run, scenario)
    {"success": st.success, "warning": st.warning, "info": st.info}[level](text)
    if level == "warning":
        offer_remedy(scenario)


def offer_remedy(scenario: Scenario) -> None:
    if not st.button("Find the nearest setting that works"):
        return
    with st.spinner("Trying nearby settings…"):
        remedy = nearest_success(scenario, SEARCH_SECONDS)
    if remedy is None:
        st.info(
            f"None worked in {SEARCH_SECONDS:g} s of trying. Start from r = 100, s = 5, θ = 0.2."
        )
        return
    changes = [
        f"{symbol} from {_value(getattr(scenario, name))} to {_value(getattr(remedy, name))}"
        for name, symbol in _NAMES.items()
        if getattr(scenario, name) != getattr(remedy, name)
    ]
    state.change(**vars(remedy))
    state.correct(f"Changed {listing(changes) or 'the first pair to a random one'}.")
    st.rerun()


def _value(value: float | None) -> str:
    return "automatic" if value is None else number(value)
