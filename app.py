"""The explorer. Start it with `streamlit run app.py`."""

import streamlit as st

from sgica.features.stage.stream import trials
from sgica.ui.background.scheduler import scheduler
from sgica.ui.server import app_options
from sgica.ui.shell.frame import run_app

if __name__ == "__main__":  # a rerun, for one visitor
    with scheduler.rerun():
        run_app()
else:  # once, when the server imports this file
    app = st.App(__file__, **app_options(trials=trials))
