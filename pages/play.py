"""Be the algorithm: the student decides, and the real solver carries out each decision."""

from dataclasses import replace

import streamlit as st

from sgica.features.game.panel import dealt_game, level_in_link, show_game, stop_unless_playable
from sgica.features.game.record import Game
from sgica.features.verdict.panel import explain_if_empty, show_verdict
from sgica.ui import navigation, state
from sgica.ui.page import page_context, run_with

navigation.enter()
level, page = level_in_link(), None
# One container, whatever is played: the stage below keeps its place, and goes on presenting.
with st.container():
    if level == "own":
        page = page_context()
        explain_if_empty(page)
        stop_unless_playable(page.run)
        game = Game(state.link(), page.run, run_with(replace(state.link().scenario, moves=())))
    else:
        game = dealt_game(level)

show_game(game)
if page and not page.empty and game.now.decision == "none":
    show_verdict(page.run, page.scenario)
