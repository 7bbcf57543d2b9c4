"""What the paper's theorems say about the matrix at hand."""

import streamlit as st

from sgica.figures import bounds
from sgica.figures.overlap import condition_figure, overlap_figures
from sgica.lessons.presets import OVERLAP_HOLDS
from sgica.theory.overlap import overlap_set
from sgica.theory.theorems import expected_attempts
from sgica.ui.background.runs import theory_for
from sgica.ui.components import text
from sgica.ui.components.chart import chart
from sgica.ui.shell import state
from sgica.ui.shell.visit import current_visit
from sgica.views import guarantees as say

MARGINS = {"chance": "measured, at 2ε", "theorem": "rθ/10", "none": "0"}

visit = current_visit()
run, scenario, view, truth = visit.run, visit.scenario, visit.view, visit.run.truth

text.heading(
    "Guarantees",
    "What the paper's theorems say about this matrix. Their constants are unknown, so a dashed "
    "line is a shape and never a promise.",
)
if scenario is None or truth is None:
    st.info(
        "The theorems are about the true A. "
        + ("Switch on “Show the truth”." if scenario else "Only a simulation has one.")
    )
    st.stop()

theory = theory_for(scenario)
found = truth.score.found
j = int(theory.overlaps.m.argmax()) if view.source is None else view.source
i = int(theory.overlaps.worst_row[j]) if view.row is None else view.row
members = overlap_set(truth.mixing, j, i)

left, right = st.columns(2, gap="medium")
with left:
    text.statement(say.overlap(theory, j, i, members))
    whole, close_up = overlap_figures(truth.mixing != 0, j, i, members, 370)
    whole_place, close_place = st.columns(2)
    with whole_place:
        chart(
            "pattern",
            whole,
            "The pattern of A",
            on_click=lambda click: state.change(row=click.cell[0], source=click.cell[1]),
        )
    with close_place:
        chart("close_up", close_up, "The rows of column j and the columns of row i")
    with st.container(horizontal=True):
        st.number_input("Column j", 0, scenario.s - 1, width=130, **state.bound("source", j))
        st.number_input("Row i", 0, scenario.r - 1, width=130, **state.bound("row", i))
with right:
    text.statement(say.condition(theory, view.margin, j, found))
    chart(
        "condition",
        condition_figure(theory.overlaps, theory.h(view.margin), found, j, 320),
        "The overlap condition, column by column",
        on_click=lambda click: state.change(source=round(click.x), row=None),
    )
    with st.container(horizontal=True, vertical_alignment="bottom"):
        st.selectbox(
            "Margin h", MARGINS, format_func=MARGINS.__getitem__, width=190, **state.bound("margin")
        )
        st.button("Show an A where it holds", on_click=lambda: state.change(**vars(OVERLAP_HOLDS)))

st.divider()
left, right = st.columns(2, gap="medium")
with left:
    text.statement(say.alignment(theory))
    chart("alignment", bounds.alignment_figure(theory, 260), "Chance points against ε")
with right:
    text.statement(say.window(theory))
    chart("window", bounds.window_figure(theory, 260), "The scenario in the window for θ")

st.divider()
left, right = st.columns(2, gap="medium")
with left:
    if theory.exponents is None:
        st.info("The (α, β) diagram writes θ and n as powers of s, so it needs s above 1.")
    else:
        alpha, beta = theory.exponents
        text.statement(say.exponents(theory, alpha, beta))
        chart("exponents", bounds.exponents_figure(alpha, beta, 260), "The (α, β) diagram")
with right:
    text.statement(say.error(theory, truth.distance))
    if theory.error_shape and truth.distance:
        chart("error", bounds.error_figure(theory, truth.distance, 260), "The error against n")

st.divider()
left, right = st.columns(2, gap="medium")
with left:
    text.statement(say.sampling(theory))
    measured, allowed = theory.sampling_error, theory.allowed_error
    figure = bounds.versus_figure(("|Σ̄ − Σ|∞", measured), ("cε/4", allowed), 90)
    chart("sampling", figure, "The sampling error against its allowance")
with right:
    text.statement(say.attempts(theory, run))
    figure = bounds.versus_figure(
        ("made", run.result.attempts), ("6s/5", expected_attempts(scenario.s)), 90
    )
    chart("attempts", figure, "The attempts made against their bound")
