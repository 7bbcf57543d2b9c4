"""A visitor's own matrix or table, or a trace that they saved."""

from functools import partial

import streamlit as st

from sgica.figures.covariance import correlation_figure
from sgica.figures.estimate import estimate_figure
from sgica.io.results import results_for_excel
from sgica.ui.components import text
from sgica.ui.components.chart import chart
from sgica.ui.panels.data_form import bring, choose_source, explain_refusal, read_options
from sgica.ui.panels.own_data import reading_of
from sgica.ui.shell import frame, state
from sgica.ui.shell.visit import run_with
from sgica.views.names import METHOD_NAMES
from sgica.wording import counted, percent

VIEWS = {"covariance": "Covariance", "cones": "Cones", "l_sets": "L sets", "deflation": "Deflation"}

frame.page_without_run()
text.heading(
    "Your data",
    "Bring a covariance matrix, a correlation matrix or a table of samples. Only you can see it, "
    "and no link includes it.",
)
source = choose_source()
brought = bring(source)
try:
    with st.sidebar:
        if source != "trace":
            st.caption("How to read it, if the guess is wrong:")
        options = None if source == "trace" else read_options(source)
    if brought is None:
        st.stop()
    reading = reading_of(brought, options)
except ValueError as error:
    explain_refusal(error, source)
    st.stop()

data = reading.data
for warning in reading.warnings:
    st.warning(text.literal(warning))
text.paragraph(f"{data.name}: {reading.description}", terms=False)
left, right = st.columns(2, gap="medium")
with left:
    figure = correlation_figure(data.covariance, data.labels, 430)
    chart("own_covariance", figure, "The correlations, as they were read")
    for note in reading.notes:
        st.caption(text.literal(note))
    if reading.columns:
        with st.expander("The columns that can be chosen"):
            st.text(", ".join(reading.columns))

with right:
    if state.own_data() is not data:
        st.button(
            "Open this trace" if source == "trace" else "Find the sources",
            type="primary",
            on_click=state.show_own_data,
            args=(data, reading.solver),
        )
        st.caption("The run then shows in the four views, with your labels.")
        st.stop()

    run = run_with(state.link().scenario)
    fit, columns = run.assessment, counted(run.result.mixing.shape[1], "column")
    explained = (
        f"Â has {columns}, and explains {percent(fit.explained)} of the squared correlations."
    )
    (st.success if fit.is_sparse else st.warning)(text.literal(f"{fit.sentence} {explained}"))
    with st.container(horizontal=True, gap="xsmall"):
        for page, label in VIEWS.items():
            st.page_link(f"pages/{page}.py", label=label, icon="➡️")
    with st.container() if fit.is_sparse else st.expander("Show the columns all the same"):
        chart("own_estimate", estimate_figure(run, -1, 340), "The estimated mixing matrix")
    with st.container(horizontal=True, vertical_alignment="center"):
        labels = data.labels or tuple(map(str, range(run.started.r)))
        table = partial(results_for_excel, run.result, labels)
        st.download_button("Â and D as CSV", table, "sgica-result.csv", on_click="ignore")
        st.selectbox(
            "Method",
            METHOD_NAMES,
            format_func=METHOD_NAMES.__getitem__,
            label_visibility="collapsed",
            width=240,
            **state.bound("method"),
        )
