"""The same samples, given to this project's methods and to their peers."""

import streamlit as st

from sgica.drawing.shading import colour_limit
from sgica.features.compare.comparison import compared_scenario
from sgica.features.compare.panel import doubts, grid
from sgica.features.compare.text import EXAMPLES, rules, what_is_told
from sgica.runs.labels import LAW_NAMES, sizes
from sgica.ui import navigation, state, text
from sgica.ui.session import watched
from sgica.ui.settings import problem_settings

navigation.page_without_run()
navigation.style_page("features/compare/web/compare.css")
problem_settings()
scenario = state.link().scenario
compared = compared_scenario(scenario)
limit = colour_limit(compared.true_mixing())

text.heading(
    "Compare",
    "FastICA needs sources that are not Gaussian. The methods that read the covariance need a "
    "sparse A, and work for any distribution of the sources.",
)
example = next((name for name in EXAMPLES if EXAMPLES[name].scenario == scenario), None)


def open_example(chosen: str | None) -> None:
    if chosen:
        state.change(**vars(EXAMPLES[chosen].scenario))


with st.container(horizontal=True, vertical_alignment="center", gap="medium"):
    st.pills(
        "Example",
        EXAMPLES,
        key=watched("example", example, open_example),
        label_visibility="collapsed",
    )
    st.radio(
        "Sources",
        dict.fromkeys(["gaussian", "laplace", compared.sources]),
        format_func=lambda law: f"{LAW_NAMES[law]} sources",
        horizontal=True,
        label_visibility="collapsed",
        **state.bound("sources"),
    )
if state.own_data():
    st.info("A comparison needs the true A, so this page shows a simulation and not your data.")
with st.container(key="comparison"):
    text.caption(EXAMPLES[example].point if example else f"{sizes(compared)}.")
    entries = grid(compared, limit)
text.paragraph(rules(compared, scenario.n))
doubts(entries)
with st.expander("What each method was told"):
    text.glossary(what_is_told(compared))
    text.paragraph(
        "A standard method's columns also get their best scale. Every Â is drawn in the order and "
        "signs that match A best. Seconds are processor time."
    )
