"""The paper's proof, one picture at a time, and then its claims held against the matrix at hand."""

import streamlit as st

from sgica.features.guarantees import panel
from sgica.features.verdict.panel import explain_if_empty
from sgica.ui import navigation
from sgica.ui.page import page_context
from sgica.ui.settings import run_settings

navigation.enter()
check = None
if panel.is_at_check():
    page = page_context()
    explain_if_empty(page)
    check = panel.check_of(page)
else:
    # The same two elements as `page_context` makes, so that the player keeps its place.
    run_settings(with_sizes=True)
    with st.container(key="notices"):
        navigation.publish_link()
panel.show_proof(check)
