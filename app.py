"""The explorer. Start it with `streamlit run app.py`."""

from sgica.ui.shell.frame import run_app

run_app()
