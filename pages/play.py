"""Be the algorithm: the student decides, and the real solver carries out each decision."""

from dataclasses import replace

import streamlit as st

from sgica.features.game.position import Position, position, undo
from sgica.features.game.text import hint, prompt, tally
from sgica.features.stage.panel import offer_attempts, offer_paper, show_stage
from sgica.features.verdict.panel import explain_if_empty, show_verdict
from sgica.runs.link import Link, StageView, View
from sgica.ui import address, state, text
from sgica.ui.page import page_context, run_with

VIEWS: dict[str, StageView] = {
    "pair": "covariance",
    "cone": "cones",
    "verdict": "deflation",
    "none": "deflation",
}
VERDICTS = [
    {"label": "Accept â", "request": {"accept": True}, "primary": True},
    {"label": "Decline", "request": {"accept": False}, "primary": True},
]

page = page_context()
explain_if_empty(page)
run, solver = page.run, state.link().scenario
moves = solver.moves

text.heading(
    "Be the algorithm",
    "You pick an entry, choose a cone, and judge the column. Bad choices are allowed.",
)
if not run.method.as_published:
    if run.is_rotation:
        offer_attempts("cones to pick")
    else:
        lacking = f"{run.method.phrase.capitalize()} has no cones to pick."
        if run.method.replaced:
            lacking = "Your steps make their own choices."
        st.info(text.literal(f"{lacking} This page plays the paper's method."))
        offer_paper()
    st.stop()

now = position(run, moves)
if page.view.finished:
    now = Position("none", len(run.trace) - 1, None)
state.correct(step=now.step)
with st.container():
    address.answer(again=True)

controls, counts = st.columns([3, 2], vertical_alignment="center")
with controls, st.container(horizontal=True):
    back = {"finished": False} if page.view.finished else {"moves": undo(moves) if moves else ()}
    st.button(
        "Undo", on_click=state.change, kwargs=back, disabled=not (moves or page.view.finished)
    )
    over = now.decision == "none"
    wants_hint = st.button("Hint", disabled=over)
    st.button("Finish for me", on_click=lambda: state.change(finished=True), disabled=over)
with counts:
    text.facts(tally(run, now, unaided=run_with(replace(solver, moves=()))))
text.caption(f"Hint: {hint(run, now)}" if wants_hint else prompt(run, now))

show_stage(
    run,
    Link(solver, View(truth=page.view.truth, own=page.view.own)),
    VIEWS[now.decision],
    embed="rest",
    rules={"limit": now.step, "decision": None if over else now.decision, "fixed": over},
    actions=VERDICTS if now.decision == "verdict" else (),
)
if over and not page.empty:
    show_verdict(run, page.scenario)
