"""A visitor's own matrix or table, or a trace that they saved."""

from dataclasses import replace

import streamlit as st

from sgica.features.own_data import panel
from sgica.features.own_data.figures import correlation_figure
from sgica.features.own_data.panel import reading_of, show_findings, show_spectrum
from sgica.io.formats import foreign
from sgica.solvers.methods import METHOD_NAMES
from sgica.ui import navigation, state, text
from sgica.ui.components import chart
from sgica.ui.page import run_with

WIDTHS = (3, 2)

navigation.enter()
notices = st.container()
text.heading(
    "Your data",
    "Bring a covariance matrix, a correlation matrix or a table of samples. Only you can see it, "
    "and no link includes it.",
)
source = panel.choose_source()
upload = panel.bring(source)
with notices:
    panel.forget_what_has_gone(source, upload)
    panel.restore_after_reload(source, upload)
    navigation.publish_link()
if upload is None:
    st.stop()
owner = panel.owner_of(upload)
is_trace = source == "trace" or foreign.is_trace(upload.content)
try:
    with st.sidebar:
        if not is_trace:
            st.caption("How to read it, if the guess is wrong:")
        options = None if is_trace else panel.read_options(owner)
    with st.container():
        reading = reading_of(upload, options, built_in=source in ("example", "real"))
except ValueError as error:
    panel.explain_refusal(error, owner)
    st.stop()

data = reading.data
for warning in reading.warnings:
    st.warning(text.literal(warning))
is_running = state.own_data() is data

about, controls = st.columns(WIDTHS, gap="medium", vertical_alignment="bottom")
with about:
    text.paragraph(f"{data.name}: {reading.description}", terms=False)
    if reading.notes:
        st.caption("  \n".join(map(text.literal, reading.notes)))
with controls.container(horizontal=True, vertical_alignment="bottom", gap="xsmall"):
    solver = reading.solver
    if is_running or not is_trace:
        solver = replace(solver, n_sources=panel.sources_field(owner, is_running=is_running))
    if is_running:
        name_of = METHOD_NAMES.__getitem__
        st.selectbox("Method", METHOD_NAMES, format_func=name_of, **state.bound("method"))
    # Not by a callback, whose arguments would lack a number that was only just typed.
    elif st.button("Open this trace" if is_trace else "Find the sources", type="primary"):
        panel.run_on_data(reading, solver, source, upload)
        st.rerun()

main, side = st.columns(WIDTHS, gap="medium")
evidence_slot = side.container()  # filled later, since a large matrix makes it wait
with side if is_running else main:
    figure = correlation_figure(data.covariance, data.labels, 430)
    chart("own_covariance", figure, "The correlations, as they were read")
    if reading.columns:
        with st.expander("The columns that can be chosen"):
            st.text(", ".join(reading.columns))
with evidence_slot:
    evidence = show_spectrum(reading)
if is_running:
    with main:
        scenario = state.link().scenario
        with st.container():
            run = run_with(scenario)
        show_findings(run, scenario, evidence, reading)
