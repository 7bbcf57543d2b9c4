"""From the set L to a whole column."""

import streamlit as st

from sgica.figures.all_sets import all_sets_figure
from sgica.figures.column import column_figure
from sgica.figures.ratios import row_figure, table_figure
from sgica.figures.sets import sets_figure
from sgica.ui.components import text
from sgica.ui.components.chart import chart
from sgica.ui.panels.cursor import attempt_controls
from sgica.ui.panels.outcome import show_failure
from sgica.ui.shell import state
from sgica.ui.shell.visit import current_visit
from sgica.views.captions import all_sets_lead, column_caption, ratios_lead, sets_caption
from sgica.views.ratios import ratios, table_rows

visit = current_visit()
run = visit.run
refined = run.started.method == "refined"

text.heading(
    "L sets",
    "Step 1 of SCIP keeps the indices L where rows i₁ and i₂ look proportional. Step 2 estimates â "
    f"from each k in L, and takes {'a consensus, in place of the' if refined else 'the'} median.",
)
scene = visit.scene(lacking="L sets")
attempt_controls(run, visit.step)
text.caption(sets_caption(scene))
chart("sets", sets_figure(scene, 230), "Rows i₁ and i₂, with K, L and the true support")

if (step_two := ratios(scene, visit.view.row)) is not None:
    rows = table_rows(step_two).tolist()
    left, right = st.columns([3, 2])
    with left:
        chart(
            "ratios",
            table_figure(step_two, 260),
            "The table of ratios",
            on_click=lambda click: state.change(row=rows[click.cell[1]]),
        )
    with right:
        chart("row", row_figure(step_two, 200), "One row's ratios, with their median")
        with st.container(horizontal=True, vertical_alignment="center"):
            st.caption("Click the table, or type a row i:")
            st.number_input(
                "Row i",
                0,
                run.started.r - 1,
                width=130,
                label_visibility="collapsed",
                **state.bound("row", step_two.row),
            )

text.section("The column", ratios_lead(run.started))
text.caption(column_caption(scene))
if scene.column is not None:
    chart("column", column_figure(scene, 230), "The estimated column against the true one")

text.section("All attempts", all_sets_lead(run))
last_steps = [attempt.last_step for attempt in run.trace.attempts]
chart(
    "all_sets",
    all_sets_figure(run, run.attempt_index(visit.step), min(102 + 18 * len(last_steps), 480)),
    "The L sets of all attempts",
    on_click=lambda click: state.change(step=last_steps[click.cell[0]]),
)
show_failure(run, visit.scenario)
