"""Be the algorithm: the student decides, and the real solver carries out each decision."""

from dataclasses import replace

import streamlit as st

from sgica.runs.by_hand import Position, decide, position, scene_so_far, undo
from sgica.ui.components import text
from sgica.ui.panels import boards
from sgica.ui.panels.other_method import offer_attempts, offer_paper
from sgica.ui.panels.outcome import show_verdict
from sgica.ui.shell import state
from sgica.ui.shell.visit import current_visit, run_with
from sgica.views.hints import hint, prompt, tally

visit = current_visit()
run, solver = visit.run, state.link().scenario
moves = solver.moves

text.heading(
    "Be the algorithm",
    "You give SCIP its pair, pick its cone, and judge its column. Bad choices are allowed.",
)
if solver.method != "paper":
    if run.turned:
        offer_attempts("cones to pick")
    else:
        st.info("The refined method has no cones to pick. This page plays the paper's method.")
        offer_paper()
    st.stop()

at = position(run, moves)
if visit.view.finished:
    at = Position("none", len(run.trace) - 1, None)
state.correct(step=at.step)
state.write_address()

controls, counts = st.columns([3, 2], vertical_alignment="center")
with controls, st.container(horizontal=True):
    if at.decision == "verdict":
        for label, accept in (("Accept â", True), ("Decline", False)):
            decided = {"moves": decide(moves, accept=accept)}
            st.button(label, type="primary", on_click=state.change, kwargs=decided)
    back = {"finished": False} if visit.view.finished else {"moves": undo(moves) if moves else ()}
    st.button(
        "Undo", on_click=state.change, kwargs=back, disabled=not (moves or visit.view.finished)
    )
    over = at.decision == "none"
    wants_hint = st.button("Hint", disabled=over)
    st.button("Finish for me", on_click=lambda: state.change(finished=True), disabled=over)
with counts:
    text.facts(tally(run, at, unaided=run_with(replace(solver, moves=()))))
text.caption(f"Hint: {hint(run, at)}" if wants_hint else prompt(run, at))

scene = scene_so_far(run, at)
if scene and at.decision == "cone":
    boards.cone_board(scene, moves)
elif scene and at.decision == "verdict":
    boards.verdict_board(run, at, scene)
else:
    boards.pair_board(run, at, moves)
if over and not visit.empty:
    show_verdict(run, visit.scenario)
