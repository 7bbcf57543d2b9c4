"""The parts of a lesson's page: its moments, its question and its symbols."""

import streamlit as st

from sgica.lessons.catalogue import Lesson, fill, symbol_meanings
from sgica.lessons.moment import Moment
from sgica.runs.link import link_from
from sgica.ui.background.runs import run_for
from sgica.ui.components import text


def moments_of(lesson: Lesson) -> list[Moment]:
    links = [link_from(lesson.query(setting)) for setting in range(len(lesson.settings))]
    return [Moment(it.scenario, run_for(it.scenario), it.view.angle, it.view.row) for it in links]


def question(lesson: Lesson, moments: list[Moment]) -> None:
    """The answer shows once a prediction is made."""
    with st.container(border=True):
        guess = st.radio(
            f"**Predict.** {fill(lesson.question, moments, 0)}",
            lesson.choices,
            index=None,
            horizontal=True,
            key=f"guess: {lesson.title}",
            persist_state="session",
        )
        if guess is not None:
            right = lesson.choices[lesson.right]
            opening = "**Yes.**" if guess == right else f"**No: {right.lower()}.**"
            (st.success if guess == right else st.info)(
                f"{opening} {fill(lesson.answer, moments, 0)}"
            )


def symbols(lesson: Lesson) -> None:
    meanings = symbol_meanings()
    text.glossary({symbol: meanings[symbol] for symbol in lesson.symbols})
