"""The workbench on a page, tied to the visitor's link."""

from itertools import cycle

import streamlit as st

from sgica.drawing.bundle import script
from sgica.drawing.matrix import values_figure
from sgica.features.verdict.panel import explanation_url, go_to_stage, open_requested
from sgica.features.workbench.frame import has_columns_to_find, pictures
from sgica.features.workbench.record import workbench_css, workbench_scene
from sgica.ui import routes, state
from sgica.ui.components import chart
from sgica.ui.mount import mount
from sgica.ui.page import Visit
from sgica.ui.reports import latest_report
from sgica.ui.session import widget_value

STILL_HEIGHT = 480


def workbench(visit: Visit) -> None:
    scene = workbench_scene(visit.run, state.link())
    explained = visit.scenario if has_columns_to_find(visit.run) else None
    bench = mount(
        "sgica_workbench",
        js=script("features/workbench/web/in_streamlit.js"),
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
