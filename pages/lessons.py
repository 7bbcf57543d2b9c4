"""Short lessons: read, predict, then change one thing."""

import streamlit as st

from sgica.figures.lesson_pictures import PICTURES
from sgica.lessons.catalogue import LESSONS_LABEL, lessons
from sgica.runs.parameters import Number
from sgica.ui.components import text
from sgica.ui.components.chart import chart
from sgica.ui.panels.lesson import contents, question, ways_out
from sgica.ui.shell import frame, state

frame.enter()
number = state.narrow("lesson", Number(1, len(lessons()), whole=True))
lesson = lessons()[number - 1]
dial = state.narrow("dial", Number(0, len(lesson.settings) - 1, whole=True))
frame.page_without_run()

with st.sidebar:
    st.radio(
        LESSONS_LABEL,
        range(1, len(lessons()) + 1),
        format_func=lambda at: f"**{at}** &nbsp;{lessons()[at - 1].title}",
        **state.bound("lesson"),
    )

text.heading(f"{number}. {lesson.title}", "")
words, figures = contents(number, dial)
reading, picture = st.columns([5, 6], gap="medium")
with reading:
    st.markdown(words.text)
    question(lesson, words)
    with st.container(horizontal=True):
        if number < len(lessons()):
            st.button(
                "Next lesson", type="primary", on_click=lambda: state.change(lesson=number + 1)
            )
        ways_out(lesson, number, dial)

with picture:
    labels = list(lesson.settings)
    st.radio(
        lesson.dial_label(),
        range(len(labels)),
        format_func=labels.__getitem__,
        horizontal=True,
        **state.bound("dial"),
    )
    shown = [PICTURES[name] for name in lesson.figures]
    for place, column in enumerate(st.columns([each.width for each in shown])):
        with column:
            chart(f"lesson_{place}", figures[place], shown[place].description)
    text.caption(words.caption)
    text.glossary(lesson.glossary())
