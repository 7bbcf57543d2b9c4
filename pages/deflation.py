"""The whole run, in the player."""

from functools import partial

import streamlit as st

from sgica.export.formats import FORMATS, Export
from sgica.ui.background.runs import recording_of
from sgica.ui.components import text
from sgica.ui.components.player import player
from sgica.ui.panels.other_method import offer_attempts
from sgica.ui.panels.outcome import show_failure, show_verdict
from sgica.ui.panels.stills import deflation_stills, rotation_stills
from sgica.ui.shell.visit import current_visit
from sgica.views.leads import player_lead

visit = current_visit()
run, step = visit.run, visit.step

text.heading(*player_lead(run))
player(recording_of(run, None if visit.view.own else visit.scenario), step)
if run.turned:
    offer_attempts("cones, L sets or deflation")
if run.doubts:
    show_verdict(run, visit.scenario)
else:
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
if run.turned:
    rotation_stills(run, step)
else:
    deflation_stills(run, step)
