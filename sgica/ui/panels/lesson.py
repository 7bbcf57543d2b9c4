"""The parts of a lesson's page: its contents, its question, and its ways out."""

from functools import cache

import streamlit as st

from sgica.figures.lesson_pictures import PICTURES
from sgica.figures.style import Spec
from sgica.lessons.catalogue import Lesson, Words, lessons
from sgica.runs.link import link_from
from sgica.ui.background.runs import run_for
from sgica.ui.shell import state


@cache
def contents(number: int, dial: int) -> tuple[Words, list[Spec]]:
    """They are the same for every visitor."""
    lesson = lessons()[number - 1]
    moments = lesson.moments(run_for)
    figures = [PICTURES[name].draw(moments[dial]) for name in lesson.figures]
    return lesson.words(moments, dial), figures


def question(lesson: Lesson, words: Words) -> None:
    """The answer shows once a prediction is made."""
    with st.container(border=True):
        guess = st.radio(
            lesson.ask(words),
            lesson.choices,
            index=None,
            horizontal=True,
            key=f"guess: {lesson.title}",
            persist_state="session",
        )
        if guess is not None:
            right = guess == lesson.choices[lesson.right]
            (st.success if right else st.info)(lesson.reply(words, guess))


def ways_out(lesson: Lesson, number: int, dial: int) -> None:
    """Each keeps the lesson in the link, so that Lessons opens where it was left."""
    targets = {"Open in the explorer": f"{lesson.page}?{lesson.query(dial)}"} | lesson.further
    for label, target in targets.items():
        if st.button(label):
            state.open_link(link_from(target).with_values(lesson=number, dial=dial))
            st.switch_page(f"pages/{target.partition('?')[0]}.py")
