"""Guarantees in the app. Only its last scene needs the visitor's run, so only that waits for it."""

from functools import partial

from sgica.drawing.bundle import asset
from sgica.features.guarantees.check import check_record, without_truth
from sgica.features.guarantees.proof import CHECK, SCENE_NAMES, proof_record
from sgica.features.guarantees.text import case_of
from sgica.features.guarantees.theory_check import check_theory, checked_part
from sgica.features.player.record import css_in_app
from sgica.features.player.scene_file import Record
from sgica.runs.link import SCENARIO
from sgica.runs.parameters import Choice
from sgica.ui import state
from sgica.ui.components import Widget, mount
from sgica.ui.jobs import Job, is_short, queue_of
from sgica.ui.page import PageContext
from sgica.ui.session import session
from sgica.ui.waiting import wait_for

WEB = "features/guarantees/web"
PROOF = Widget("proof", f"{WEB}/mount.js", css=css_in_app() + asset(f"{WEB}/check.css"))


def is_at_check() -> bool:
    """A link that names no scene is asking about its own matrix, if it names one or a claim."""
    scene = state.narrow("proof", Choice(SCENE_NAMES))
    if scene is None:
        names_a_matrix = not session().opened.keys().isdisjoint(SCENARIO)
        scene = CHECK if names_a_matrix or state.link().view.claim else SCENE_NAMES[0]
        state.correct(proof=scene)
    return bool(scene == CHECK)


def check_of(page: PageContext) -> Record:
    if page.scenario is None or page.run.truth is None:
        return without_truth(is_simulation=page.scenario is not None)
    part = checked_part(page.scenario)
    job = Job(("check", part), partial(check_theory, part), queue_of(part), short=is_short(part))
    with page.notices:
        measured = wait_for(job, "Measuring overlaps")
    return check_record(case_of(page.scenario, page.run, measured, page.view))


def show_proof(check: Record | None) -> None:
    """Without a `check`, the browser asks for a rerun when it comes to that scene."""
    mount(PROOF, {"player": proof_record(), "check": check}, follows=["proof", "claim"])
