"""The run's files, offered on a page."""

from functools import partial

import streamlit as st

from sgica.export.formats import FORMATS, Export
from sgica.features.stage.panel import view_on_screen
from sgica.runs.labels import PARAMETER_NAMES
from sgica.runs.sliders import sliders_of
from sgica.ui import state, text
from sgica.ui.page import PageContext


def _slider(page: PageContext) -> str:
    if page.scenario is None:
        return "n"
    names = sorted(sliders_of(page.scenario), key=lambda name: name != "n")
    return st.selectbox(
        "The live slider in the HTML", names, format_func=PARAMETER_NAMES.__getitem__, width=220
    )


def downloads(page: PageContext) -> None:
    fold = st.expander("Take this run away as a file", key="exports", on_change="rerun")
    if not fold.open:
        return
    with fold, st.container(horizontal=True, vertical_alignment="bottom"):
        export = Export(page.run, state.link(), page.scenario, view_on_screen(), _slider(page))
        for suffix, kind in FORMATS.items():
            if page.scenario or not kind.needs_scenario:
                make = partial(kind.make, export)  # a file is made only when it is asked for
                st.download_button(
                    text.literal(kind.label),
                    make,
                    f"sgica-run{suffix}",
                    help=text.own_words(kind.purpose),
                    on_click="ignore",
                )
