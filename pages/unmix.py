"""The cocktail party: pictures or sounds go in, and each method tries to bring them back."""

import streamlit as st

from sgica.features.unmix.panel import (
    explanation_url,
    own_files,
    result_for,
    unmix_figure,
    upload_form,
)
from sgica.features.verdict.panel import verdict_box
from sgica.runs.parameters import Number
from sgica.ui import navigation, state, text
from sgica.ui.settings import signal_settings

navigation.enter()
signal_settings()
# One container, however many notices there are: the widget below keeps its place.
with st.container():
    own = own_files()
    result = result_for(state.link(), own)
    state.narrow("stage", Number(0, len(result.view["steps"]) - 1, whole=True))
    navigation.publish_link()
    if state.own_data():
        st.info("Your own matrix holds no signals, so this page mixes through a simulated A.")

unmix_figure(result)
verdict_box(result.view["verdict"], explanation_url(state.link(), own))
for column, (title, note) in zip(st.columns(3), result.view["notes"].items(), strict=True):
    with column:
        text.section(title, note)
upload_form(own)
