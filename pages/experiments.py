"""Many runs at once: where the methods work, and where they stop."""

import streamlit as st

from sgica.features.sweeps import panel
from sgica.features.sweeps.form.panel import sweep_form, sweep_in_form
from sgica.features.sweeps.notation import Design, command
from sgica.features.sweeps.panel import SweepState, show_results, take_away
from sgica.features.sweeps.ready_made import READY_MADE
from sgica.features.sweeps.summary import MEASURES
from sgica.features.sweeps.sweep import Sweep
from sgica.runs.parameters import Choice
from sgica.ui import navigation, state, text
from sgica.ui.session import remembered
from sgica.ui.uploads import upload_field, uploads
from sgica.wording import counted

REDRAW_EVERY = 0.7  # seconds

navigation.enter()
name = state.narrow("sweep", Choice(tuple(READY_MADE)))
state.narrow("design", Design())
measure = state.narrow("measure", Choice(tuple(MEASURES))) or READY_MADE[name].measure
navigation.page_without_run()
ready = READY_MADE[name]
unchanged = ready.sweep_text.sweep()

with st.sidebar:
    st.selectbox(
        "Start from",
        READY_MADE,
        format_func=lambda key: READY_MADE[key].title,
        **state.bound("sweep"),
    )
    sweep_form()
    with st.expander("Open a sweep file", expanded=bool(uploads("sweep"))):
        file = next(iter(upload_field("A file that “sgica sweep” wrote", "sweep")), None)

try:
    with st.container():
        saved = panel.opened(file.content) if file else None
    sweep = saved.sweep if saved else sweep_in_form()
except ValueError as error:
    text.heading("Experiments", "")
    st.error(f"This sweep cannot be {'opened' if file else 'run'}: {text.literal(str(error))}.")
    st.stop()

if saved:
    text.heading("Experiments", f"The file holds {len(saved.outcomes):,} of {len(sweep):,} runs.")
    if saved.damaged:
        lines = counted(saved.damaged, "damaged line")
        st.warning(f"Skipped {text.literal(lines)}. The command below mends it.")
elif sweep == unchanged:
    text.heading(ready.title, ready.claim)
else:
    text.heading(
        "Your own sweep", "Each seed draws a new A. c and ε affect only the paper's method."
    )

if not saved and (reason := panel.too_large(sweep)):
    st.warning(
        f"This sweep is too large for the app: {text.literal(reason)}. "
        "Run it in a terminal, and open its file here."
    )
    st.code(command(sweep), "bash", wrap_lines=True)
    st.stop()

# A ready-made sweep starts by itself, once. Any other waits for its button.
if not saved and remembered(SweepState).shown != sweep:
    remembered(SweepState).shown, remembered(SweepState).error = sweep, None
    panel.stop()
    if sweep == unchanged and len(panel.outcomes_of(sweep)) < len(sweep):
        panel.start(sweep)
running = not saved and panel.is_running(sweep)

# It stands outside the fragment, since only a whole rerun changes the address.
st.selectbox(
    "Measure",
    MEASURES,
    format_func=lambda key: MEASURES[key].name,
    label_visibility="collapsed",
    width=190,
    **state.bound("measure", measure),
)


@st.fragment(run_every=REDRAW_EVERY if running else None)
def results(sweep: Sweep) -> None:
    standing = panel.keep_going(sweep) if panel.is_running(sweep) else None
    if running and standing is None:
        st.rerun()  # the whole page, which ends the redrawing
    outcomes = saved.outcomes if saved else panel.outcomes_of(sweep)
    with st.container(horizontal=True, vertical_alignment="center"):
        if standing:
            st.button("Stop", on_click=panel.stop)
            st.progress(len(outcomes) / len(sweep), text.literal(standing))
        elif not saved and len(outcomes) < len(sweep):
            label = f"Run {'the other ' if outcomes else ''}{len(sweep) - len(outcomes):,} runs"
            if st.button(text.literal(label), type="primary"):
                panel.start(sweep)
                st.rerun()
        if failure := remembered(SweepState).error:
            st.error(text.literal(failure))
    show_results(sweep, outcomes, MEASURES[measure])
    if not running:
        take_away(sweep, outcomes)


results(sweep)
with st.expander("The same sweep in a terminal"):
    st.code(command(sweep), "bash", wrap_lines=True)
    st.caption(
        f"The app makes at most {panel.MAX_RUNS} runs in a sweep, and fewer of large matrices. "
        "The command takes far more, uses every core, and resumes if it is stopped."
    )
