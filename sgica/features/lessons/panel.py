"""Lessons in the app: the tour, the list of lessons, and the parts of a lesson's page."""

from dataclasses import dataclass, field
from functools import cache
from typing import Any

import streamlit as st

from sgica.drawing.bundle import asset
from sgica.features.lessons.catalogue import PARTS, SHOW_ANSWER, Words, lessons, next_label
from sgica.features.lessons.tour import TITLE, WEB, tour_leading_to, written_steps
from sgica.features.player.record import css_in_app
from sgica.features.stage.panel import show_stage
from sgica.features.stage.recording import prepare_recording
from sgica.runs.link import CURSOR, SCENARIO, Link, link_from
from sgica.runs.parameters import Choice, Number
from sgica.runs.run import Run
from sgica.runs.scenario import OPENING, Scenario
from sgica.ui import state, text
from sgica.ui.components import Widget, mount
from sgica.ui.session import remembered, session, watched, widget_value
from sgica.ui.waiting import run_for

TOUR = 0  # its place in the list of lessons
PLAYER = Widget("tour", f"{WEB}/mount.js", css=css_in_app())
ROTATION = Widget("rotation", f"{WEB}/rotation.js", css=asset(f"{WEB}/rotation.css"))
FOCUS = Widget("lesson_focus", f"{WEB}/focus.js", css=asset(f"{WEB}/lessons.css"))
# These bring a picture back to where its lesson puts it.
_UNTOUCHED = {name: Link()[name] for name in (*CURSOR, "turn")}


@dataclass
class LessonState:
    guesses: dict[int, int | None] = field(default_factory=dict)  # by the lesson's number


def number_in_link() -> int:
    """A lesson's number, or TOUR.

    Released links to lesson 1 name no lesson. They have its dial or its turn, or else are links
    that the app wrote in full, as their `v` and `method` show. The tour's links name a step.
    """
    view, query = state.link().view, session().opened
    released = view.dial or view.turn is not None or "dial" in query or {"v", "method"} <= {*query}
    if view.lesson is None and view.tour is None and released:
        state.correct(lesson=1)
    number: int | None = state.narrow("lesson", Number(1, len(lessons()), whole=True))
    if number is None:
        state.narrow("tour", Choice(tuple(written_steps())))
        state.correct(tour=state.link().view.tour or next(iter(written_steps())))
    else:
        lesson = lessons()[number - 1]
        state.narrow("dial", Number(0, len(lesson.settings) - 1, whole=True))
        guess = state.narrow("guess", Number(0, len(lesson.choices) - 1, whole=True))
        remembered(LessonState).guesses[number] = guess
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


def open_lesson(number: int) -> None:
    """One that has been answered still shows its answer, so it opens at the answer's picture."""
    if number == TOUR:
        first = next(iter(written_steps()))
        state.change(lesson=None, dial=0, guess=None, tour=first, **_UNTOUCHED)
    else:
        guess = remembered(LessonState).guesses.get(number)
        dial = 0 if guess is None else lessons()[number - 1].answer_setting
        state.change(lesson=number, dial=dial, guess=guess, tour=None, **_UNTOUCHED)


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
    mount(FOCUS, {"lesson": number})


def tour() -> None:
    opening = {name: Link(OPENING).text(name) or None for name in SCENARIO}
    home = {"page": "home", "values": opening | {"own": None}}
    record = tour_leading_to(home, lesson={"values": {"lesson": "1", "tour": None}})
    mount(PLAYER, record, follows=["tour"])


def question(number: int, words: Words) -> None:
    """A prediction brings out the answer, and moves the picture to what the answer describes."""
    lesson, view = lessons()[number - 1], state.link().view

    def show_answer(guess: int) -> None:
        if state.link().view.lesson == number:
            state.change(guess=guess, dial=lesson.answer_setting, **_UNTOUCHED)

    with st.container(border=True):
        guess = None if view.guess is None else lesson.choices[view.guess]
        st.radio(
            text.own_words(lesson.ask(words)),
            lesson.choices,
            index=None,
            format_func=text.own_words,
            key=watched(
                f"guess: {lesson.title}", guess, lambda it: show_answer(lesson.choices.index(it))
            ),
        )
        if guess is not None:
            right = guess == lesson.choices[lesson.right]
            (st.success if right else st.info)(text.own_words(lesson.reply(words, guess)))
            if (view.dial, view.turn) != (lesson.answer_setting, None):
                st.button(SHOW_ANSWER, on_click=show_answer, args=(view.guess,))


def picture(number: int, dial: int, words: Words) -> None:
    """The one thing to change, the sentence about it, and what it changes."""
    lesson = lessons()[number - 1]
    if lesson.view is None:
        mount(ROTATION, _rotation_record(number))
        return
    settings = dict(enumerate(lesson.settings))
    st.radio(text.own_words(lesson.dial_label()), horizontal=True, **state.choice("dial", settings))
    text.caption(words.caption)
    run = _run_of(link_from(lesson.query(dial)).scenario)
    show_stage(run, lesson.opening(dial, run), lesson.view, rules={"fixed": True})


def ways_out(number: int, dial: int) -> None:
    """Each keeps the lesson in the link, so that Lessons opens where it was left."""
    lesson, turn, guess = lessons()[number - 1], state.link()["turn"], state.link()["guess"]
    if label := next_label(number):
        st.button(text.own_words(label), type="primary", on_click=open_lesson, args=(number + 1,))
    query = lesson.query(dial) + ("" if turn is None else f"&angle={turn}")
    targets = {"Open in the explorer": f"{lesson.page}?{query}"} | lesson.further
    for label, target in targets.items():
        if st.button(text.own_words(label)):
            place = {"lesson": number, "dial": dial, "guess": guess, "turn": turn}
            state.open_link(link_from(target).with_values(**place))
            state.go_to(target.partition("?")[0])
