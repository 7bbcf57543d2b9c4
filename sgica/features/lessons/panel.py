"""Lessons in the app: the tour, the list of lessons, and the parts of a lesson's page."""

from dataclasses import dataclass
from functools import cache
from typing import Any

import streamlit as st

from sgica.drawing.bundle import asset, script
from sgica.features.lessons.catalogue import PARTS, SHOW_ANSWER, Words, lessons, next_label
from sgica.features.lessons.tour import TITLE, WEB, tour_record, written_steps
from sgica.features.stage.panel import show_stage
from sgica.features.stage.recording import prepare_recording
from sgica.features.stage.standalone import stage_css, stage_html
from sgica.runs.link import Link, link_from, read_value
from sgica.runs.parameters import Choice, Number
from sgica.runs.run import Run
from sgica.runs.scenario import OPENING, Scenario
from sgica.ui import state, text
from sgica.ui.components import mount
from sgica.ui.session import remembered, widget_value
from sgica.ui.waiting import run_for

TOUR = 0  # its place in the list of lessons


@dataclass
class LessonState:
    picture_cue: int = 0  # raised to bring a picture back to where its lesson puts it


def number_in_link() -> int:
    """A lesson's number, or TOUR.

    Released links to lesson 1 name no lesson. They have its dial or its turn, or else are links
    that the app wrote in full, as their `v` and `method` show. The tour's links name a step.
    """
    view, query = state.link().view, st.query_params
    released = view.dial or view.turn is not None or "dial" in query or {"v", "method"} <= {*query}
    if view.lesson is None and view.tour is None and released:
        state.correct(lesson=1)
    number: int | None = state.narrow("lesson", Number(1, len(lessons()), whole=True))
    if number is None:
        state.narrow("tour", Choice(tuple(written_steps())))
        state.correct(tour=state.link().view.tour or next(iter(written_steps())))
    return number or TOUR


def _run_of(scenario: Scenario) -> Run:
    return run_for(scenario, prepare_recording, pinned=True)


@cache
def words_of(number: int, dial: int) -> Words:
    """They are the same for every visitor."""
    lesson = lessons()[number - 1]
    return lesson.words(lesson.all_facts(_run_of), dial)


@cache
def _rotation_record(number: int) -> dict[str, Any]:
    lesson = lessons()[number - 1]
    all_facts = lesson.all_facts(_run_of)
    return lesson.rotation_record(all_facts)


def _guess_key(number: int) -> str:
    return f"guess: {lessons()[number - 1].title}"


def is_answered(number: int) -> bool:
    return widget_value(_guess_key(number)) is not None


def open_lesson(number: int) -> None:
    """One that has been answered still shows its answer, so it opens at the answer's picture."""
    remembered(LessonState).picture_cue += 1
    if number == TOUR:
        state.change(lesson=None, dial=0, turn=None, tour=next(iter(written_steps())))
    else:
        dial = lessons()[number - 1].answer_setting if is_answered(number) else 0
        state.change(lesson=number, dial=dial, tour=None)


def contents(number: int) -> None:
    """The list stands in the header, and leaves the whole width to the stage."""

    def label(item: int) -> str:
        if item == TOUR:
            return f"**{TITLE}**: a five-minute tour"
        lesson = lessons()[item - 1]
        part = "" if lesson.part == "course" else f"*{PARTS[lesson.part]}:* "
        return f"**{item}** &nbsp;{part}{lesson.title}"

    st.menu_button(
        "All lessons",
        range(len(lessons()) + 1),
        format_func=lambda item: text.own_words(label(item)),
        key="contents",
        on_click=lambda: open_lesson(widget_value("contents")),
    )
    # After another lesson is opened, its heading takes the focus from the button that has gone.
    css, js = asset(f"{WEB}/lessons.css"), script(f"{WEB}/focus.js")
    mount("sgica_lessons", js, css=css, key="lesson_focus", data={"lesson": number})


def tour() -> None:
    data = {
        "record": tour_record(),
        "step": state.link().view.tour,
        "cue": remembered(LessonState).picture_cue,
    }
    left_for = mount(
        "sgica_tour",
        js=script(f"{WEB}/tour_in_streamlit.js"),
        html=stage_html(),
        css=stage_css() + asset(f"{WEB}/tour.css"),
        key="tour",
        data=data,
        on_leave_change=lambda: None,
    ).get("leave")
    if left_for == "home":
        state.open_link(Link(OPENING))
        st.switch_page("pages/home.py")
    elif left_for == "lesson":
        open_lesson(1)
        st.rerun()


def question(number: int, words: Words) -> None:
    """A prediction brings out the answer, and moves the picture to what the answer describes."""
    lesson, view = lessons()[number - 1], state.link().view

    def show_answer() -> None:
        if state.link().view.lesson == number:
            remembered(LessonState).picture_cue += 1
            state.change(dial=lesson.answer_setting, turn=None)

    with st.container(border=True):
        guess = st.radio(
            text.own_words(lesson.ask(words)),
            lesson.choices,
            index=None,
            format_func=text.own_words,
            key=_guess_key(number),
            on_change=show_answer,
            persist_state="session",
        )
        if guess is not None:
            right = guess == lesson.choices[lesson.right]
            (st.success if right else st.info)(text.own_words(lesson.reply(words, guess)))
            if (view.dial, view.turn) != (lesson.answer_setting, None):
                st.button(SHOW_ANSWER, on_click=show_answer)


def picture(number: int, dial: int, words: Words) -> None:
    """The one thing to change, the sentence about it, and what it changes."""
    lesson = lessons()[number - 1]
    if lesson.view is None:
        _rotation(number, dial)
        return
    settings = dict(enumerate(lesson.settings))
    st.radio(text.own_words(lesson.dial_label()), horizontal=True, **state.choice("dial", settings))
    text.caption(words.caption)
    link = link_from(lesson.query(dial))
    run = _run_of(link.scenario)
    # A new cue brings the stage back from wherever the student has taken it.
    opening = lesson.stage_state(dial, run) | {"cue": [dial, remembered(LessonState).picture_cue]}
    show_stage(run, link.scenario, lesson.view, link, rules={"fixed": True}, state=opening)


def _rotation(number: int, dial: int) -> None:
    def keep_angle() -> None:
        if (turn := (widget_value("rotation") or {}).get("turn")) is not None:
            link, _ = read_value(state.link(), "turn", str(turn))
            state.open_link(link)

    mount(
        "sgica_rotation",
        js=script("features/lessons/web/rotation_in_streamlit.js"),
        html='<div class="rotation-slot"></div>',
        css=asset("features/lessons/web/rotation.css"),
        key="rotation",
        data={
            "record": _rotation_record(number),
            "dial": dial,
            "turn": state.link().view.turn,
            "cue": remembered(LessonState).picture_cue,  # a new one always moves the picture
        },
        on_turn_change=keep_angle,
    )


def ways_out(number: int, dial: int) -> None:
    """Each keeps the lesson in the link, so that Lessons opens where it was left."""
    lesson, turn = lessons()[number - 1], state.link().view.turn
    if label := next_label(number):
        st.button(text.own_words(label), type="primary", on_click=open_lesson, args=(number + 1,))
    query = lesson.query(dial) + ("" if turn is None else f"&angle={turn}")
    targets = {"Open in the explorer": f"{lesson.page}?{query}"} | lesson.further
    for label, target in targets.items():
        if st.button(text.own_words(label)):
            state.open_link(link_from(target).with_values(lesson=number, dial=dial, turn=turn))
            st.switch_page(f"pages/{target.partition('?')[0]}.py")
