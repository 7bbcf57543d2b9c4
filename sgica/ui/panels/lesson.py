"""The parts of a lesson's page: the list of lessons, the question, the picture, the ways out."""

from functools import cache, partial
from typing import Any

import streamlit as st

from sgica.figures.lesson_pictures import PICTURES
from sgica.figures.style import Spec
from sgica.lessons.catalogue import PARTS, SHOW_ANSWER, Words, lessons, lessons_of, next_label
from sgica.runs.link import link_from, read_value
from sgica.ui.background.runs import run_for
from sgica.ui.components import text
from sgica.ui.components.chart import chart
from sgica.ui.components.mount import mount
from sgica.ui.shell import state
from sgica.ui.shell.session import show, widget_value
from sgica.widgets.bundle import asset, script
from sgica.widgets.rotation.record import rotation_record


@cache
def words_of(number: int, dial: int) -> Words:
    """These and the pictures are the same for every visitor."""
    lesson = lessons()[number - 1]
    return lesson.words(lesson.moments(run_for), dial)


@cache
def _figures(number: int, dial: int) -> list[Spec]:
    lesson = lessons()[number - 1]
    moment = lesson.moments(run_for)[dial]
    return [PICTURES[name].draw(moment) for name in lesson.figures]


@cache
def _rotation_record(number: int) -> dict[str, Any]:
    lesson = lessons()[number - 1]
    moments = lesson.moments(run_for)
    return rotation_record(moments, lesson.dial, lesson.captions_by_angle(moments))


def _guess_key(number: int) -> str:
    return f"guess: {lessons()[number - 1].title}"


def is_answered(number: int) -> bool:
    return widget_value(_guess_key(number)) is not None


def open_lesson(number: int) -> None:
    """One that has been answered still shows its answer, so it opens at the answer's picture."""
    dial = lessons()[number - 1].answer_setting if is_answered(number) else 0
    state.change(lesson=number, dial=dial)


def contents(number: int) -> None:
    def open_chosen(key: str) -> None:
        if (chosen := widget_value(key)) is not None:
            open_lesson(chosen)

    for part, name in PARTS.items():
        numbers = list(lessons_of(part))
        key = show(f"lessons of {part}", number if number in numbers else None)
        st.radio(
            f"**{text.literal(name)}**",
            numbers,
            index=None,
            format_func=lambda k: f"**{k:d}** &nbsp;{text.own_words(lessons()[k - 1].title)}",
            key=key,
            on_change=partial(open_chosen, key),
        )


def question(number: int, words: Words) -> None:
    """A prediction brings out the answer, and moves the picture to what the answer describes."""
    lesson, view = lessons()[number - 1], state.link().view

    def show_answer() -> None:
        if state.link().view.lesson == number:
            state.change(dial=lesson.answer_setting, turn=None)

    with st.container(border=True):
        guess = st.radio(
            text.own_words(lesson.ask(words)),
            lesson.choices,
            index=None,
            format_func=text.own_words,
            horizontal=True,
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
    """The one thing to change, what it changes, and the sentence about it."""
    lesson = lessons()[number - 1]
    if lesson.widget == "rotation":
        _rotation(number, dial)
        return
    settings = dict(enumerate(lesson.settings))
    st.radio(text.own_words(lesson.dial_label()), horizontal=True, **state.choice("dial", settings))
    shown = [PICTURES[name] for name in lesson.figures]
    for place, column in enumerate(st.columns([each.width for each in shown])):
        with column:
            chart(f"lesson_{place}", _figures(number, dial)[place], shown[place].description)
    text.caption(words.caption)


def _rotation(number: int, dial: int) -> None:
    def keep_angle() -> None:
        if (turn := (widget_value("rotation") or {}).get("turn")) is not None:
            link, _ = read_value(state.link(), "turn", str(turn))
            state.open_link(link)

    mount(
        "sgica_rotation",
        js=script("rotation/in_streamlit.js"),
        html='<div class="rotation-slot"></div>',
        css=asset("rotation/rotation.css"),
        key="rotation",
        data={
            "record": _rotation_record(number),
            "dial": dial,
            "turn": state.link().view.turn,
            "guess": widget_value(_guess_key(number)),  # a new one always moves the picture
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
