"""Short lessons: read, predict, then change one thing."""

import streamlit as st

from sgica.lessons.catalogue import lead, lessons
from sgica.runs.parameters import Number
from sgica.ui.components import text
from sgica.ui.panels import lesson as panel
from sgica.ui.shell import frame, state

frame.enter()
number = state.narrow("lesson", Number(1, len(lessons()), whole=True))
lesson = lessons()[number - 1]
dial = state.narrow("dial", Number(0, len(lesson.settings) - 1, whole=True))
frame.page_without_run()

with st.sidebar:
    panel.contents(number)

text.heading(f"{number}. {lesson.title}", lead(number))
words = panel.words_of(number, dial)
# In the order of a narrow screen. On a wide one, page.css puts the picture beside the other two.
with st.container(key="lesson_parts"):
    with st.container():
        st.markdown(text.own_words(words.text))
        panel.question(number, words)
    with st.container(key="lesson_picture"):
        panel.picture(number, dial, words)
        text.glossary(lesson.glossary())
    with st.container():
        if words.afterword and panel.is_answered(number):
            st.markdown(text.own_words(words.afterword))
        with st.container(horizontal=True):
            panel.ways_out(number, dial)
