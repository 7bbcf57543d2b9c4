"""The whole run, step by step."""

import streamlit as st

from sgica.events import ColumnVerified
from sgica.figures.estimate import estimate_figure, truth_figure
from sgica.figures.progress import progress_figure, verification_figure
from sgica.figures.subtraction import subtraction, subtraction_figures
from sgica.ui import state, text
from sgica.ui.chart import chart
from sgica.ui.cursor import step_controls
from sgica.ui.shell import current_visit
from sgica.wording.pseudocode import line_of, pseudocode
from sgica.wording.steps import step_sentence

visit = current_visit()
run, step = visit.run, visit.step

text.heading(
    "Deflation",
    "Each accepted column â takes its block ââᵀ out of the residual, until only the "
    "diagonal is left.",
)
step_controls(run, step)
text.caption(step_sentence(run, step))

*panels, code = st.columns([1, 1, 1, 1.15], gap="xsmall")
names = {"residual": "The residual", "removed": "The block ââᵀ", "next": "The next residual"}
figures = subtraction_figures(subtraction(run, step), 260)
for panel, (name, description), figure in zip(panels, names.items(), figures, strict=True):
    with panel:
        chart(name, figure, description)
with code:
    lines = pseudocode(run.started)
    text.pseudocode(lines, line_of(run.trace[step], lines))

mixings, progress, test = st.columns([2.2, 2.2, 0.8], gap="xsmall")
# A matrix with few columns gets larger cells lying on its side.
sideways = run.started.r > 3 * (run.truth.mixing if run.truth else run.result.mixing).shape[1]
height = 128 if sideways else 260
first, second = (mixings, mixings) if sideways else mixings.columns(2, gap="xsmall")
if run.truth:
    with first:
        chart("truth", truth_figure(run, height, sideways=sideways), "The true A")
with second:
    chart("estimate", estimate_figure(run, step, height, sideways=sideways), "The columns so far")
with progress:
    figure = progress_figure(run, step, 260)
    chart("progress", figure, "Nonzeros by step", on_click=lambda x, _: state.change(step=x))
with test:
    chart("test", verification_figure(run.known_at(step, ColumnVerified), 260), "The two counts")
