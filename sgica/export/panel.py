"""The run's files, offered on a page."""

from functools import partial

import streamlit as st

from sgica.export.formats import FORMATS, Export
from sgica.features.stage.panel import view_on_screen
from sgica.ui import state, text
from sgica.ui.page import PageContext


def downloads(page: PageContext) -> None:
    fold = st.expander("Take this run away as a file", key="exports", on_change="rerun")
    if not fold.open:
        return
    export = Export(page.run, state.link(), page.scenario, view_on_screen())
    with fold, st.container(horizontal=True):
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
