"""The workbench on a page, tied to the visitor's link."""

from urllib.parse import urlencode

import streamlit as st

from sgica.ui import routes
from sgica.ui.components.mount import mount
from sgica.ui.panels.outcome import explanation_url, open_requested
from sgica.ui.shell import state
from sgica.ui.shell.reports import latest_report
from sgica.ui.shell.session import widget_value
from sgica.ui.shell.visit import Visit
from sgica.views.frame import has_columns_to_find
from sgica.widgets.bundle import script
from sgica.widgets.workbench.scene import workbench_css, workbench_scene


def workbench(visit: Visit) -> None:
    scene = workbench_scene(visit.run, state.link())
    ahead = f"{routes.url('ahead')}?{urlencode({'link': scene['frame']['link']})}"
    explained = visit.scenario if has_columns_to_find(visit.run) else None
    bench = mount(
        "sgica_workbench",
        js=script("workbench/in_streamlit.js"),
        html='<div class="workbench-slot"></div>',
        css=workbench_css(),
        key="workbench",
        data={
            "scene": scene,
            "ahead": ahead if scene["sliders"] else None,
            "explanation": explained and explanation_url(explained),
            "answered": latest_report().get("at", 0),
        },
        on_open_change=lambda: open_requested(widget_value("workbench").get("open")),
    )
    if bench.open:
        st.switch_page("pages/l_sets.py")
