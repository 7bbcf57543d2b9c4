"""The game in the app: on a matrix that is dealt for it, or on the visitor's own problem."""

from dataclasses import replace
from functools import partial

import streamlit as st

from sgica.drawing.bundle import asset
from sgica.features.game.levels import LEVELS, dealt
from sgica.features.game.record import Game, game_record
from sgica.features.stage.panel import offer_attempts, offer_paper, recording_of
from sgica.features.stage.recording import prepare_recording
from sgica.features.stage.standalone import stage_css, stage_html
from sgica.runs.link import SCENARIO, read_value
from sgica.runs.parameters import Moves
from sgica.runs.run import Run
from sgica.ui import navigation, state, text
from sgica.ui.components import Widget, mount
from sgica.ui.jobs import PAGES, Job
from sgica.ui.session import session
from sgica.ui.waiting import run_for, wait_for

WEB = "features/game/web"
GAME = Widget("game", f"{WEB}/mount.js", stage_html(), stage_css() + asset(f"{WEB}/game.css"))


def level_in_link() -> str:
    """Released links name no level, and are played on the problem that they name."""
    if state.link().view.level is None:
        names_a_problem = not session().opened.keys().isdisjoint(SCENARIO)
        state.correct(level="own" if names_a_problem else next(iter(LEVELS)))
    return str(state.link().view.level)


def dealt_game(level: str) -> Game:
    view = state.link().view
    if view.plays:
        link = state.link()
        checked, notices = read_value(link, "plays", link.text("plays"), Moves(LEVELS[level].r))
        state.correct(*notices, plays=checked.view.plays)
    with st.container(key="notices"):
        navigation.publish_link()
        job = Job(("deal", level, view.deal), partial(dealt, level, view.deal), PAGES, short=True)
        scenario = wait_for(job, "Dealing")
        played = replace(scenario, moves=state.link().view.plays)
        return Game(state.link(), run_for(played, prepare_recording), run_for(scenario))


def stop_unless_playable(run: Run) -> None:
    if run.method.as_published:
        return
    text.heading("Be the algorithm", "You pick an entry, choose a cone, and judge the column.")
    if run.is_rotation:
        offer_attempts("cones to pick")
    else:
        lacking = f"{run.method.phrase.capitalize()} has no cones to pick."
        if run.method.replaced:
            lacking = "Your steps make their own choices."
        st.info(text.literal(f"{lacking} This page plays the paper's method."))
        offer_paper()
    st.stop()


def show_game(game: Game) -> None:
    with st.container():
        recording = recording_of(game.run)
    mount(GAME, game_record(game), gzipped=recording, follows=["cone", "numbers", "zoom"])
