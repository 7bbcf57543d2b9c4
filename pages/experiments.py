"""Many runs at once: where the methods work, and where they stop."""

from dataclasses import replace
from itertools import chain

import streamlit as st

from sgica.features.sweeps import corollary, panel
from sgica.features.sweeps.form.panel import Form, axis_menus, other_fields
from sgica.features.sweeps.notation import command
from sgica.features.sweeps.own_map import OWN
from sgica.features.sweeps.panel import SweepState
from sgica.features.sweeps.ready_made import READY_MADE
from sgica.features.sweeps.results.panel import show_corollary, show_results, take_away
from sgica.features.sweeps.search import task_count
from sgica.features.sweeps.start.panel import FIELD, FILE, name_in_link, start_menu, start_named
from sgica.features.sweeps.summary import MEASURES
from sgica.features.sweeps.sweep import Sweep
from sgica.ui import navigation, state, text
from sgica.ui.form import Field, show_form
from sgica.ui.session import remembered
from sgica.ui.settings import setting_for_sweeps
from sgica.ui.uploads import upload_field, uploads
from sgica.wording import counted

REDRAW_EVERY = 0.7  # seconds
EDITED_LEAD = "Each seed draws a new A. c and ε affect only the paper's method."

navigation.enter()
name = name_in_link()
navigation.page_without_run()
is_edited = state.link().view.design is not None
is_own_map = name == OWN and not is_edited
with st.container():
    if is_own_map:
        setting_for_sweeps()

# Each part has its place from the start, so that a sweep that cannot run leaves its controls.
heading = st.container()
menu_row = st.container()
figures = st.container()
is_figure_1 = name == corollary.NAME and not is_edited
fields = st.empty() if is_figure_1 else st.expander("Values, seeds and methods")
with st.expander("Open a sweep file", expanded=bool(uploads(FIELD))):
    upload_field("A file that “sgica sweep” wrote", FIELD)
menus = [start_menu(name)]


def show_menus() -> None:
    with menu_row:
        show_form("sweep menus", menus)


if is_figure_1:
    show_menus()
    with heading:
        text.heading(READY_MADE[name].title, READY_MADE[name].claim)
    with figures:
        show_corollary()
    st.stop()

try:
    with figures.container():
        start = start_named(name)
    with heading:
        text.heading(*(("Your own sweep", EDITED_LEAD) if is_edited else (start.title, start.lead)))
    form = Form(start.sweep)
    menus += axis_menus(form, of_own_map=is_own_map)
    with fields:
        other_fields(form)
    sweep = form.sweep()
except ValueError as error:
    show_menus()
    verb = "opened" if name == FILE and not is_edited else "run"
    figures.error(text.literal(f"This sweep cannot be {verb}: {error}."))
    st.stop()

saved = None if is_edited else start.saved
if saved and saved.damaged:
    lines = counted(saved.damaged, "damaged line")
    figures.warning(f"Skipped {text.literal(lines)}. The command below mends it.")


def measure_menu(sweep: Sweep) -> Field:
    """A search needs a measure that has an edge, and a file's search has settled which."""
    offered = [key for key, measure in MEASURES.items() if measure.goal or not sweep.goal]
    usual = "works" if sweep.goal == "all" else start.measure
    named = state.link().view.measure
    chosen = named if named in offered and not (saved and sweep.goal) else usual
    return Field(
        "Measure",
        chosen,
        lambda key: state.change(measure=key),
        {key: MEASURES[key].name for key in offered},
        disabled=bool(saved and sweep.goal),
    )


menus.append(measure_menu(sweep))
show_menus()
measure = MEASURES[str(menus[-1].value)]
sweep = replace(sweep, goal=sweep.goal and measure.goal)
if not saved and (reason := panel.too_large(sweep)):
    figures.warning(
        f"This sweep is too large for the app: {text.literal(reason)}. "
        "Run it in a terminal, and open its file here."
    )
    figures.code(command(sweep), "bash", wrap_lines=True)
    st.stop()

# A sweep that the visitor has edited waits for its button. Any other starts by itself, once.
if not saved and remembered(SweepState).shown != sweep:
    remembered(SweepState).shown, remembered(SweepState).error = sweep, None
    panel.stop()
    if not is_edited and len(panel.finished_tasks(sweep)) < task_count(sweep):
        panel.start(sweep)
running = not saved and panel.is_running(sweep)


@st.fragment(run_every=REDRAW_EVERY if running else None)
def results(sweep: Sweep) -> None:
    standing = panel.keep_going(sweep) if panel.is_running(sweep) else None
    if running and standing is None:
        st.rerun()  # the whole page, which ends the redrawing
    finished = {} if saved else panel.finished_tasks(sweep)
    outcomes = saved.outcomes if saved else list(chain(*finished.values()))
    left = 0 if saved else task_count(sweep) - len(finished)
    with st.container():
        if left and not standing:
            label = f"Run {'the other ' if finished else ''}{left:,} {panel.units(sweep)}"
            if st.button(text.literal(label), type="primary"):
                panel.start(sweep)
                st.rerun()
        if failure := remembered(SweepState).error:
            st.error(text.literal(failure))
    with st.container():
        own = state.link().scenario if is_own_map else None
        rough = bool(standing) and len(finished) < panel.tasks_of_a_seed(sweep)
        show_results(sweep, outcomes, measure, own, rough=rough)
    if standing:
        with st.container(horizontal=True, vertical_alignment="center"):
            st.button("Stop", on_click=panel.stop)
            st.progress(len(finished) / task_count(sweep), text.literal(standing))
    elif not running:
        take_away(sweep, outcomes)


with figures:
    results(sweep)
with st.expander("The same sweep in a terminal"):
    st.code(command(sweep), "bash", wrap_lines=True)
    st.caption(
        f"The app makes at most {panel.MAX_RUNS:,} runs in a sweep, and fewer of large matrices. "
        "The command takes far more, uses every core, and resumes if it is stopped."
    )
