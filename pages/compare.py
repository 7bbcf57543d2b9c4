"""The same samples, given to this project's methods and to their peers."""

import streamlit as st

from sgica.compare.contest import contest
from sgica.runs.scenario import Scenario
from sgica.ui.components import text
from sgica.ui.panels.comparison import doubts, grid
from sgica.ui.shell import frame, state
from sgica.ui.shell.session import session
from sgica.ui.shell.sidebar import problem_sidebar
from sgica.views.comparison import rules, what_is_told
from sgica.views.names import LAW_NAMES
from sgica.views.shading import colour_limit

DENSE = Scenario(r=20, s=5, theta=1.0, noise=0.1, seed=0, sources="laplace")

frame.page_without_run()
problem_sidebar()
scenario = state.link().scenario
at = contest(scenario)
limit = colour_limit(at.true_mixing())

text.heading(
    "Compare",
    "FastICA needs sources that are not Gaussian. The methods that read the covariance need a "
    "sparse A, and do not care about the sources' law.",
)
with st.container(horizontal=True, vertical_alignment="center"):
    st.radio(
        "Sources",
        dict.fromkeys(["gaussian", "laplace", at.sources]),
        format_func=lambda law: f"{LAW_NAMES[law]} sources",
        horizontal=True,
        label_visibility="collapsed",
        **state.bound("sources"),
    )
    if scenario.theta < 1:
        session().sparse_scenario = scenario
        st.button("Try a dense A, with Laplace sources", on_click=state.change, kwargs=vars(DENSE))
    else:
        sparse = session().sparse_scenario
        st.button("Back to a sparse A", on_click=state.change, kwargs=vars(sparse))
if state.own_data():
    st.info("A comparison needs the true A, so this page shows a simulation and not your data.")
text.caption(rules(at, scenario.n))

entries = grid(at, limit)
doubts(entries)
with st.expander("What each method was told"):
    text.glossary(what_is_told(at))
    text.paragraph(
        "Each column of a peer is also granted its best scale. Every Â is drawn in the order and "
        "signs that match A best. Seconds are processor time."
    )
