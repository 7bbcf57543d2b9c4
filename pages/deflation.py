"""The whole run, in the player."""

import streamlit as st

from sgica.figures.estimate import estimate_figure
from sgica.figures.progress import progress_figure
from sgica.ui import state, text
from sgica.ui.chart import chart
from sgica.ui.downloads import downloads
from sgica.ui.outcome import show_failure
from sgica.ui.player import player
from sgica.ui.subtraction import subtraction_panels
from sgica.ui.visit import current_visit

visit = current_visit()
run, step = visit.run, visit.step

text.heading(
    "Deflation",
    "Each accepted column â takes its block ââᵀ out of the residual, until only the "
    "diagonal is left.",
)
player(run, step)
show_failure(run, visit.scenario)
downloads(visit)

text.section(f"Step {step}, in still figures", "They follow the player whenever it pauses.")
subtraction_panels(run, step, 340)

left, right = st.columns([1, 2])
with left:
    chart("estimate", estimate_figure(run, step, 320), "The columns so far")
with right:
    chart(
        "progress",
        progress_figure(run, step, 320),
        "Nonzeros by step",
        on_click=lambda click: state.change(step=round(click.x)),
    )
