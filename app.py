"""The explorer. Start it with `streamlit run app.py`."""

from sgica.ui.shell import run_app

run_app()
