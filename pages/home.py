"""The problem on a workbench: drag a parameter and watch, or draw A yourself."""

import streamlit as st

from sgica.ui.components import text
from sgica.ui.panels.rotation import why_it_is_hard
from sgica.ui.panels.workbench import still_figures, workbench
from sgica.ui.shell.visit import current_visit
from sgica.views.leads import HOME, HOW_IT_WORKS, INVITATION
from sgica.wording import PAPER, PAPER_URL

STEPS = {
    "covariance": "**1. Covariance:** sparse blocks",
    "cones": "**2. Cones:** two rows, one line",
    "l_sets": "**3. L sets:** line to column",
    "deflation": "**4. Deflation:** subtract, repeat",
}

visit = current_visit(with_verdict=True)

text.heading(HOME.title, HOME.words if visit.view.own else f"{HOME.words} {INVITATION}")
workbench(visit)

text.section(*HOW_IT_WORKS)
st.caption(f"The paper is [{PAPER}]({PAPER_URL}).")
for column, (page, label) in zip(st.columns(len(STEPS)), STEPS.items(), strict=True):
    column.page_link(f"pages/{page}.py", label=text.own_words(label), icon="➡️")
st.page_link("pages/lessons.py", label="Or be guided: **nine short lessons**", icon="➡️")
why_it_is_hard(visit)
still_figures(visit)
