"""The workbench on a page, tied to the visitor's link."""

from itertools import cycle

import streamlit as st

from sgica.figures.matrix import values_figure
from sgica.ui import routes
from sgica.ui.components.chart import chart
from sgica.ui.components.mount import mount
from sgica.ui.panels.outcome import explanation_url, go_to_stage, open_requested
from sgica.ui.shell import state
from sgica.ui.shell.reports import latest_report
from sgica.ui.shell.session import widget_value
from sgica.ui.shell.visit import Visit
from sgica.views.frame import has_columns_to_find, pictures
from sgica.widgets.bundle import script
from sgica.widgets.workbench.scene import workbench_css, workbench_scene

STILL_HEIGHT = 480


def workbench(visit: Visit) -> None:
    scene = workbench_scene(visit.run, state.link())
    explained = visit.scenario if has_columns_to_find(visit.run) else None
    bench = mount(
        "sgica_workbench",
        js=script("workbench/in_streamlit.js"),
        html='<div class="workbench-slot"></div>',
        css=workbench_css(),
        key="workbench",
        data={
            "scene": scene,
            "ahead": routes.url("ahead") if scene["sliders"] else None,
            "explanation": explained and explanation_url(explained),
            "answered": latest_report().get("at", 0),
        },
        on_open_change=lambda: open_requested(widget_value("workbench").get("open")),
    )
    go_to_stage(bench.open)


def still_figures(visit: Visit) -> None:
    """The same pictures, to zoom into and to save. They are made only when unfolded."""
    fold = st.expander("These pictures, to zoom into or save", key="stills", on_change="rerun")
    if not fold.open:
        return
    run, columns = visit.run, cycle(fold.columns(2))
    for name, (title, values, scale) in pictures(run, steady=not visit.view.own).items():
        across = run.labels if name == "covariance" else None
        with next(columns):
            if values.size:
                figure = values_figure(
                    values, scale, title, STILL_HEIGHT, row_labels=run.labels, column_labels=across
                )
                chart(f"still_{name}", figure, title)
