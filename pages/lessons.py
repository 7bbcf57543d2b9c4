"""Seven short lessons: read, predict, then change one thing."""

import streamlit as st

from sgica.lessons.catalogue import fill, lessons
from sgica.runs.link import link_from
from sgica.runs.parameters import Number
from sgica.ui.components import text
from sgica.ui.components.chart import chart
from sgica.ui.panels.lesson import moments_of, question, symbols
from sgica.ui.panels.lesson_pictures import PICTURES
from sgica.ui.shell import frame, state

frame.enter()
number = state.narrow("lesson", Number(1, len(lessons()), whole=True))
lesson = lessons()[number - 1]
dial = state.narrow("dial", Number(0, len(lesson.settings) - 1, whole=True))
frame.page_without_run()

with st.sidebar:
    st.radio(
        "Lessons, of about three minutes each",
        range(1, len(lessons()) + 1),
        format_func=lambda at: f"**{at}** &nbsp;{lessons()[at - 1].title}",
        **state.bound("lesson"),
    )

text.heading(f"{number}. {lesson.title}", "")
moments = moments_of(lesson)
words, picture = st.columns([5, 6], gap="medium")
with words:
    st.markdown(fill(lesson.text, moments, dial))
    question(lesson, moments)
    with st.container(horizontal=True):
        if number < len(lessons()):
            st.button(
                "Next lesson", type="primary", on_click=lambda: state.change(lesson=number + 1)
            )
        if st.button("Open in the explorer"):
            state.open_link(link_from(lesson.query(dial)).with_values(lesson=number, dial=dial))
            st.switch_page(f"pages/{lesson.page}.py")
    symbols(lesson)

with picture:
    labels = list(lesson.settings)
    st.radio(
        f"**Then try it.** {lesson.dial}:",
        range(len(labels)),
        format_func=labels.__getitem__,
        horizontal=True,
        **state.bound("dial"),
    )
    shown = [PICTURES[name] for name in lesson.figures]
    for place, column in enumerate(st.columns([each.width for each in shown])):
        with column:
            chart(f"lesson_{place}", shown[place].draw(moments[dial]), shown[place].description)
    text.caption(fill(lesson.caption, moments, dial))
