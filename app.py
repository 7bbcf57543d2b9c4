"""The explorer. Start it with `streamlit run app.py`."""

import streamlit as st

from sgica.features.stage.stream import trials
from sgica.ui.navigation import run_app
from sgica.ui.scheduler import scheduler
from sgica.ui.server import app_options

if __name__ == "__main__":  # a rerun, for one visitor
    with scheduler.rerun():
        run_app()
else:  # once, when the server imports this file
    app = st.App(__file__, **app_options(trials=trials))
