"""The same samples, given to this project's methods and to their peers."""

import streamlit as st

from sgica.drawing.bundle import asset
from sgica.features.compare.record import page_record
from sgica.features.compare.text import NAMES, RULES, what_is_told
from sgica.runs.parameters import Choice
from sgica.ui import navigation, routes, state, text
from sgica.ui.components import Widget, mount
from sgica.ui.settings import problem_settings

WEB = "features/compare/web"
COMPARE = Widget("compare", f"{WEB}/mount.js", css=asset(f"{WEB}/compare.css"))

navigation.enter()
state.narrow("estimate", Choice(tuple(NAMES)))
problem_settings()
with st.container():
    navigation.publish_link()
    if state.own_data():
        st.info("A comparison needs the true A, so this page shows a simulation and not your data.")

scenario = state.link().scenario
streams = {name: routes.url(name) for name in ("ranking", "estimate", "last_step")}
mount(COMPARE, page_record(scenario) | {"routes": streams}, follows=["example", "estimate"])
with st.expander("What each method was told"):
    text.glossary(what_is_told(scenario))
    text.paragraph(RULES)
