"""Buttons that take the run away. Each file is made only when it is asked for."""

from functools import partial

import streamlit as st

from sgica.export.formats import FORMATS, Export
from sgica.runs.link import scenario_query
from sgica.ui.components import text
from sgica.ui.shell.visit import Visit


def downloads(visit: Visit) -> None:
    text.section("Take it away", "Every still figure has PNG and SVG buttons in its corner.")
    link = scenario_query(visit.scenario) if visit.scenario else None
    export = Export(visit.run, visit.step, visit.scenario, link)
    with st.container(horizontal=True):
        for suffix, kind in FORMATS.items():
            if visit.scenario or not kind.needs_scenario:
                st.download_button(
                    kind.label,
                    partial(kind.make, export),
                    f"sgica-run{suffix}",
                    help=kind.purpose,
                    on_click="ignore",
                )
