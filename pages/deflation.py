"""The whole run, in the player."""

import streamlit as st

from sgica.figures.estimate import estimate_figure
from sgica.figures.progress import progress_figure
from sgica.ui.components import text
from sgica.ui.components.chart import chart
from sgica.ui.components.player import player
from sgica.ui.panels.downloads import downloads
from sgica.ui.panels.outcome import show_failure
from sgica.ui.panels.subtraction import subtraction_panels
from sgica.ui.shell import state
from sgica.ui.shell.visit import current_visit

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
