"""The problem on a workbench: drag a parameter and watch, or draw A yourself."""

import streamlit as st

from sgica.features.lessons.panel import TOUR, open_lesson
from sgica.features.lessons.tour import suggestion_at_home
from sgica.features.unmix.welcome import welcome_pictures
from sgica.features.workbench.frame import detailed_frame
from sgica.features.workbench.panel import still_figures, why_it_is_hard, workbench
from sgica.features.workbench.text import HOW_IT_WORKS, welcome_words
from sgica.ui import state, text
from sgica.ui.page import page_context
from sgica.wording import PAPER, PAPER_URL

STEPS = {
    "covariance": "**1. Covariance:** sparse blocks",
    "cones": "**2. Cones:** two rows, one line",
    "l_sets": "**3. L sets:** line to column",
    "deflation": "**4. Deflation:** subtract, repeat",
    "unmix": "**Unmix:** the pictures above",
}

page = page_context(with_verdict=True, with_sliders=True, prepare=detailed_frame)

with st.container(key="welcome"):
    st.html(welcome_words())
    if st.button("Start here", type="primary"):
        open_lesson(TOUR)
        state.go_to("lessons")
    st.html(text.Verbatim(welcome_pictures()))
workbench(page, suggestion_at_home())

with st.expander(HOW_IT_WORKS.title):
    text.paragraph(HOW_IT_WORKS.words)
    with st.container(horizontal=True):
        for route, label in STEPS.items():
            st.page_link(f"pages/{route}.py", label=text.own_words(label), icon="➡️")
    st.markdown(f"The paper is [{PAPER}]({PAPER_URL}).")
why_it_is_hard(page)
still_figures(page)
