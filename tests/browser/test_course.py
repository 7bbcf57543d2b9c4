"""The lessons, taken as a student takes them."""

import itertools
import re
from functools import cache, partial

import numpy as np
from playwright.sync_api import expect

from sgica.drawing import shading
from sgica.drawing.shading import mixing_scale
from sgica.features.lessons.catalogue import SHOW_ANSWER, lessons, next_label
from sgica.model.turning import rotate
from sgica.runs.link import link_from
from sgica.runs.run import run_scenario
from tests.browser.harness import stage

run_of = cache(partial(run_scenario, time_limit=60))

PIXELS = (
    "canvas => [...canvas.getContext('2d').getImageData(0, 0, canvas.width, canvas.height).data]"
)
SHOWS_SETTING = """({ label, setting, view, r }) => {
    const root = document.querySelector(".sgica-stage:not([data-waiting])");
    const shown = new URLSearchParams(root?.dataset.shown);
    const chosen = document.querySelector(".st-key-dial label:has(:checked)")?.textContent;
    const atSetting = chosen === label && +shown.get("dial") === setting;
    return atSetting && root?.stage?.run?.r === r && root.dataset.stage === view;
}"""


def option(scope, label):
    return scope.get_by_text(label, exact=True)


def picture(page):
    return page.locator(".st-key-lesson_picture")


def choose(scope, label):
    """Without Playwright's waits for a still page, which take most of a click's time."""
    option(scope, label).dispatch_event("click")


def expect_setting(page, lesson, setting):
    """Its control and its picture agree, and nothing has gone wrong on the way."""
    link = link_from(lesson.query(setting))
    if lesson.view is None:
        expect(picture(page)).to_contain_text(f"At {link.view.angle}°")
    else:
        state = {"label": list(lesson.settings)[setting], "setting": setting, "view": lesson.view}
        page.wait_for_function(SHOWS_SETTING, arg=state | {"r": link.scenario.r})
    assert page.get_by_test_id("stAlertContentWarning").all_inner_texts() == []


def choose_setting(page, lesson, setting):
    if lesson.view is None:
        angle = link_from(lesson.query(setting)).view.angle
        page.get_by_role("slider").fill(str(angle))
        expect(page).to_have_url(re.compile(f"turn={angle}"))
    else:
        choose(page.locator(".st-key-dial"), list(lesson.settings)[setting])
    expect_setting(page, lesson, setting)


def open_from_list(page, lesson):
    page.get_by_role("button", name="All lessons").click()
    page.get_by_role("menuitem", name=lesson.title).click()


def test_a_student_takes_every_lesson_answer_and_setting(page, address):
    page.emulate_media(reduced_motion="reduce")
    page.goto(f"{address}/lessons?tour=end")
    page.get_by_role("button", name="Go on to lesson 1").click()
    question = page.locator('[class*="st-key-guess"]')
    for number, lesson in enumerate(lessons(), 1):
        expect(page.locator("h1:focus")).to_have_text(f"{number}. {lesson.title}")
        expect_setting(page, lesson, 0)
        settings = [k for k in range(1, len(lesson.settings)) if k != lesson.answer_setting]
        for guess, setting in itertools.zip_longest(lesson.choices, settings):
            if guess:
                choose(question, guess)
                right = guess == lesson.choices[lesson.right]
                page.get_by_text("Yes." if right else "The answer is").wait_for()
                expect_setting(page, lesson, lesson.answer_setting)
            if setting is not None:
                choose_setting(page, lesson, setting)
        # The next lesson opens at its first setting too, so only the dial's labels will change.
        choose_setting(page, lesson, 0)
        if number % 4 == 0:
            open_from_list(page, lessons()[number])
        elif number < len(lessons()):
            page.get_by_role("button", name=next_label(number)).press("Enter")

    # An answer is never left beside the wrong picture without a way back.
    page.get_by_role("button", name=SHOW_ANSWER).click()
    expect_setting(page, lessons()[-1], lessons()[-1].answer_setting)
    open_from_list(page, lessons()[2])
    expect_setting(page, lessons()[2], lessons()[2].answer_setting)
    stage(page).get_by_role("button", name="Next", exact=True).click()
    expect(stage(page)).to_have_attribute("data-stage", "l_sets")
    choose(question, lessons()[2].choices[0])
    expect(stage(page)).to_have_attribute("data-stage", "cones")


def test_on_a_phone_the_rotation_follows_the_hand_and_comes_before_the_next_lesson(page, address):
    lesson = lessons()[0]
    page.set_viewport_size({"width": 390, "height": 1100})
    page.goto(f"{address}/lessons?dial=1")
    expect_setting(page, lesson, 1)
    box = page.locator(".matrices").bounding_box()
    assert box["y"] < page.get_by_role("button", name="Next lesson").bounding_box()["y"]

    canvases, first = page.locator(".matrices canvas"), lesson.all_facts(run_of)[0]
    covariance = canvases.nth(3).evaluate(PIXELS)
    page.mouse.move(box["x"] + 5, box["y"] + 100)
    page.mouse.down()
    for angle in (11, 37, 64):
        page.mouse.move(box["x"] + 5 + box["width"] * (angle - 10) / 90, box["y"] + 100)
        expect(picture(page)).to_contain_text(f"At {angle}°")
        rotated = rotate(first.truth.mixing, angle)
        cells = shading.signed_cells(rotated, mixing_scale(first.truth.mixing))
        drawn = np.reshape(canvases.nth(2).evaluate(PIXELS), (*rotated.shape, 4))
        wanted = shading.rgba(cells.colours)[cells.codes]
        assert (drawn[..., 3] == wanted[..., 3]).all()
        assert ((drawn[..., 0] > drawn[..., 2]) == (wanted[..., 0] > wanted[..., 2])).all()
        assert canvases.nth(3).evaluate(PIXELS) == covariance
    assert "turn" not in page.url  # the server hears nothing until the hand lets go
    page.mouse.up()
    expect(page).to_have_url(re.compile("turn=64"))
    page.get_by_role("slider").press("ArrowRight")
    expect(page).to_have_url(re.compile("turn=65"))
    option(page, "Neither").click()
    expect_setting(page, lesson, lesson.answer_setting)
