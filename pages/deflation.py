"""The whole run, in the player."""

from functools import partial

import streamlit as st

from sgica.export.formats import FORMATS, Export
from sgica.figures.estimate import estimate_figure
from sgica.figures.progress import progress_figure
from sgica.ui.components import text
from sgica.ui.components.chart import chart
from sgica.ui.components.player import player
from sgica.ui.panels.outcome import show_failure
from sgica.ui.panels.subtraction import subtraction_panels
from sgica.ui.shell import state
from sgica.ui.shell.visit import current_visit

visit = current_visit()
run, step = visit.run, visit.step

text.heading(
    "Deflation",
    "SCIP proposes one column â at a time. Each that is accepted takes its block ââᵀ out of the "
    "residual. The aim is to leave only the diagonal."
    if run.started.method == "paper"
    else "Each column â in Â takes its block ââᵀ out of the residual, as in the paper's deflation "
    "with SCIP. The aim is to leave only the diagonal.",
)
player(run, step)
show_failure(run, visit.scenario)

text.section("Take it away", "Every still figure has PNG and SVG buttons in its corner.")
export = Export(run, step, visit.scenario)
with st.container(horizontal=True):
    for suffix, kind in FORMATS.items():
        if visit.scenario or not kind.needs_scenario:
            make = partial(kind.make, export)  # a file is made only when it is asked for
            st.download_button(
                kind.label, make, f"sgica-run{suffix}", help=kind.purpose, on_click="ignore"
            )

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
