"""The tour, and then short lessons: read, predict, and change one thing."""

import streamlit as st

from sgica.features.lessons import panel
from sgica.features.lessons.catalogue import lead, lessons
from sgica.ui import navigation, state, text


def show_lesson(number: int, dial: int) -> None:
    lesson, words = lessons()[number - 1], panel.words_of(number, dial)
    text.heading(f"{number}. {lesson.title}", lead(number))
    # In the order of a narrow screen. On a wide one, lessons.css puts the picture beside the rest.
    with st.container(key="lesson_parts"):
        with st.container():
            st.markdown(text.own_words(words.text))
            panel.question(number, words)
        with st.container(key="lesson_picture"):
            panel.picture(number, dial, words)
        with st.container():
            if words.afterword and state.link().view.guess is not None:
                st.markdown(text.own_words(words.afterword))
            with st.container(horizontal=True):
                panel.ways_out(number, dial)
    text.glossary(lesson.glossary())


navigation.enter()
number = panel.number_in_link()
navigation.page_without_run()
panel.contents(number)
if number == panel.TOUR:
    panel.tour()
else:
    show_lesson(number, state.link().view.dial)
