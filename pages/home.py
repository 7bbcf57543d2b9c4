"""The problem on a workbench: drag a parameter and watch, or draw A yourself."""

import streamlit as st

from sgica.ui.components import text
from sgica.ui.panels.rotation import why_it_is_hard
from sgica.ui.panels.workbench import workbench
from sgica.ui.shell.visit import current_visit
from sgica.wording import PAPER, PAPER_URL

STEPS = {
    "covariance": "**1. Covariance:** sparse blocks",
    "cones": "**2. Cones:** two rows, one line",
    "l_sets": "**3. L sets:** line to column",
    "deflation": "**4. Deflation:** subtract, repeat",
}

visit = current_visit(with_verdict=True)

text.heading(
    "Sparse Gaussian ICA",
    "r sensors hear s Gaussian sources through a sparse matrix A. From nothing but their "
    "covariance Σ = AAᵀ + D, where D is the sensors' own noise, we read A back as Â."
    + ("" if visit.view.own else " Try to break it."),
)
workbench(visit)

text.section(
    "How it works",
    "The paper's method finds one column of A from two rows of Σ, by its Single Column "
    "Identification Procedure, SCIP. It subtracts that column's share of Σ, and repeats.",
)
for column, (page, label) in zip(st.columns(len(STEPS)), STEPS.items(), strict=True):
    column.page_link(f"pages/{page}.py", label=label, icon="➡️")
st.page_link("pages/lessons.py", label="Or be guided: **nine short lessons**", icon="➡️")
why_it_is_hard(visit)
st.caption(f"After [{PAPER}]({PAPER_URL}).")
