"""The verdict on a run, and the way out when it failed."""

from functools import partial

import streamlit as st

from sgica.runs.notice import Notice
from sgica.runs.remedy import nearest_success
from sgica.runs.run import Run
from sgica.runs.scenario import Scenario
from sgica.ui.background import lanes
from sgica.ui.background.waiting import wait_for
from sgica.ui.shell import state
from sgica.views.verdict import nothing_to_show, verdict
from sgica.wording import listing, number

SEARCH_SECONDS = 8.0
_NAMES = {"r": "r", "s": "s", "theta": "θ", "n": "n", "c": "c", "epsilon": "ε"}


def show_verdict(run: Run, scenario: Scenario | None) -> None:
    level, text = verdict(run, scenario)
    {"success": st.success, "warning": st.warning, "info": st.info}[level](text)
    if level == "warning" and scenario:
        with st.container(horizontal=True):
            if scenario.method == "paper":
                st.button(
                    "Try the refined method, this project's own",
                    type="primary",
                    on_click=lambda: state.change(method="refined"),
                )
            offer_remedy(scenario)


def show_failure(run: Run, scenario: Scenario | None) -> None:
    """For the foot of a page that shows only a part of the run."""
    if run.truth and not run.succeeded and nothing_to_show(run, scenario) is None:
        show_verdict(run, scenario)


def offer_remedy(scenario: Scenario) -> None:
    if not st.button("Find the nearest setting that works"):
        return
    remedy = wait_for(
        ("remedy", scenario),
        partial(nearest_success, scenario, SEARCH_SECONDS),
        lanes.SLOW,
        "Trying nearby settings",
        private=True,
    )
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
    state.correct(Notice(f"Changed {listing(changes) or 'the choices made by hand'}."))
    st.rerun()


def _value(value: float | None) -> str:
    return "automatic" if value is None else number(value)
