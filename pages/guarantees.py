"""The paper's argument, claim by claim, held against the matrix at hand."""

import streamlit as st

from sgica.features.guarantees import panel
from sgica.features.guarantees.panel import theory_check_for
from sgica.features.guarantees.text import (
    LEAD,
    case_of,
    claims_of,
    first_break,
    open_problem,
    standings,
)
from sgica.features.lessons.panel import open_lesson
from sgica.features.verdict.panel import explain_if_empty
from sgica.ui import navigation, state, text
from sgica.ui.page import page_context
from sgica.wording import PAPER, PAPER_URL

NEIGHBOURS = {
    "Classical ICA": "It assumes independent sources, at most one of them Gaussian, and allows a "
    "dense A. It reads higher moments, most often the fourth, so it fails as the sources come "
    "near to Gaussian.",
    "Dictionary learning": "It factors the samples themselves, and also assumes a sparse, random "
    "A. The paper notes that its classical results need more sensors than sources.",
    "This paper": "It assumes a sparse, random A, and of the sources only that they are "
    "uncorrelated. It reads the covariance alone, and the sources may outnumber the sensors.",
}

page = page_context()
navigation.style_page("features/guarantees/web/guarantees.css")
explain_if_empty(page)
scenario = page.scenario
if scenario is None or page.run.truth is None:
    text.heading("Guarantees", "The paper's argument, claim by claim.")
    st.info(
        "The theorems are about the true A. "
        + ("Switch on “Show the truth”." if scenario else "Only a simulation has one.")
    )
    st.stop()

case = case_of(scenario, page.run, theory_check_for(scenario), page.view)
claims = claims_of(case)
opened = page.view.claim or first_break(claims)

text.heading("Guarantees", LEAD)
panel.overview(case, claims)
left, right = st.columns([3, 7], gap="medium")
with left:
    panel.chain(claims, standings(case, claims), opened)
with right:
    panel.show_claim(claims[opened])
    panel.picture(opened, case)

st.divider()
panel.half_test(case)
text.section("The paper's place", "Three ways to find A from mixed signals.")
for place, (name, words) in zip(st.columns(3, border=True), NEIGHBOURS.items(), strict=True):
    place.markdown(text.own_words(f"**{name}.** {words}"))
text.section("Its open problem", open_problem(case))
if st.button("Open lesson 9"):
    open_lesson(9)
    state.go_to("lessons")
st.caption(f"Theorems are numbered as in [{PAPER}]({PAPER_URL}).")
