"""The explorer. Start it with `streamlit run app.py`."""

import streamlit as st

from sgica.features.compare.stream import estimate, last_step, ranking
from sgica.features.stage.stream import recordings, trials
from sgica.features.unmix.stream import opening_job, unmix_explanation
from sgica.features.verdict.stream import explanation
from sgica.features.workbench.stream import prefetched_frames
from sgica.talks.stream import staged_scene
from sgica.ui.navigation import run_app
from sgica.ui.routes import Stream
from sgica.ui.scheduler import scheduler
from sgica.ui.server import app_options

# What the browser can fetch without a rerun, each at /sgica/<name>.
STREAMS: dict[str, Stream] = {
    "recordings": recordings,
    "trials": trials,
    "explanation": explanation,
    "ahead": prefetched_frames,
    "unmix": unmix_explanation,
    "ranking": ranking,
    "estimate": estimate,
    "last_step": last_step,
    "scene": staged_scene,
}

if __name__ == "__main__":  # a rerun, for one visitor
    with scheduler.rerun():
        run_app()
else:  # once, when the server imports this file
    app = st.App(__file__, **app_options(STREAMS, prefetch=[opening_job()]))
