"""The lessons, taken as a student takes them."""

import re
from functools import cache

import numpy as np
from playwright.sync_api import expect

from sgica.features.lessons.catalogue import lessons, next_label
from sgica.features.lessons.record import lesson_record
from sgica.model.turning import rotate
from sgica.runs.link import link_from
from tests.browser.harness import slider, stage, workbench

record_of = cache(lesson_record)

SHOWS = """([caption, link]) => {
    const root = document.querySelector(".sgica-stage[data-step]:not([data-waiting])");
    const shown = new URLSearchParams(root?.dataset.shown ?? link);
    const wanted = [...new URLSearchParams(link)];
    const isShown = wanted.every(([name, text]) => shown.get(name) === text);
    return root && isShown && document.querySelector("[data-caption]").textContent === caption;
}"""
CELLS = "({ stage }, key) => [...stage.scene.shapes.find((one) => one.key === key).cells.values]"


def expect_scene(page, text, link):
    page.wait_for_function(SHOWS, arg=[re.sub("<.*?>", "", text), link.partition("?")[2]])


def choose(page, label):
    """Without Playwright's waits for a still page, which take most of a click's time."""
    page.get_by_role("button", name=label, exact=True).dispatch_event("click")


def take(page, scenes, rightly):
    """Every scene and every setting, with a right or a wrong prediction."""
    guess = None
    for scene, following in zip(scenes, [*scenes[1:], None], strict=True):
        for setting in scene.get("settings", ()):
            choose(page, setting["label"])
            expect_scene(page, setting["text"], setting["link"])
        if "settings" not in scene:
            expect_scene(page, scene.get("replies", {}).get(guess, scene["text"]), scene["link"])
        if "choices" in scene:
            (right,) = following["replies"]
            guess = right if rightly else (right + 1) % len(scene["choices"])
            choose(page, scene["choices"][guess])
        elif following:
            page.keyboard.press("PageDown")


def test_a_student_takes_every_lesson_in_present(page, address):
    page.emulate_media(reduced_motion="reduce")
    page.goto(f"{address}/lessons?tour=end")
    page.get_by_role("button", name="Present").click()
    page.get_by_role("button", name="Go on to lesson 1").click()
    for number, lesson in enumerate(lessons(), 1):
        expect(page.locator(".presenting h1:focus")).to_have_text(f"{number}. {lesson.title}")
        take(page, record_of(number)["scenes"], rightly=number % 2)
        assert page.get_by_test_id("stAlertContentWarning").all_inner_texts() == []
        if label := next_label(number):
            page.get_by_role("button", name=label).press("Enter")

    page.get_by_role("button", name="Watch it turn").click()
    expect(page).to_have_url(re.compile(r"/deflation\?.*method=rotation"))
    expect(page.locator('[data-embed="page"]')).to_have_attribute("data-step", "0")


def test_a_lessons_picture_is_in_the_link_until_the_next_scene(page, address):
    page.goto(f"{address}/lessons?lesson=5&dial=1&step=12")
    expect(page.get_by_role("button", name="Contaminated", pressed=True)).to_be_visible()
    expect(stage(page)).to_have_attribute("data-step", "12")
    page.keyboard.press("ArrowDown")
    expect(page).to_have_url(re.compile("step=13"))
    page.reload()
    expect(stage(page)).to_have_attribute("data-step", "13")
    page.keyboard.press("ArrowLeft")
    expect(page).not_to_have_url(re.compile("step="))
    page.get_by_role("button", name="All lessons").click()
    page.get_by_role("menuitem", name=lessons()[2].title).click()
    expect(page.locator("h1:focus")).to_contain_text(lessons()[2].title)


def test_on_a_phone_the_rotation_follows_the_hand_beside_its_settings(page, address):
    A = lessons()[0].link_at(0).scenario.true_mixing()
    page.set_viewport_size({"width": 390, "height": 844})
    page.emulate_media(reduced_motion="reduce")
    page.goto(f"{address}/lessons?dial=1")
    readout, picture = page.locator("[data-readout]"), page.locator('[data-region="product"]')
    expect(readout).to_contain_text("At 10°")
    for part in (picture, readout, page.get_by_role("button", name="45°")):
        expect(part).to_be_in_viewport(ratio=1)

    box, covariance = picture.bounding_box(), stage(page).evaluate(CELLS, "matrix")
    page.mouse.move(box["x"] + 5, box["y"] + 100)
    page.mouse.down()
    for angle in (21, 37, 64):
        page.mouse.move(box["x"] + 5 + box["width"] * (angle - 10) / 90, box["y"] + 100)
        expect(readout).to_contain_text(f"At {angle}°")
        assert np.allclose(stage(page).evaluate(CELLS, "AQ"), rotate(A, angle).ravel(), atol=1e-5)
        assert np.allclose(stage(page).evaluate(CELLS, "matrix"), covariance, atol=1e-5)
    page.mouse.up()
    slider(page, "turn").press("ArrowRight")
    expect(page).to_have_url(re.compile("turn=65"))
    page.get_by_role("button", name="Open in the explorer").click()
    workbench(page)
    opened = link_from(page.url)
    assert (opened.scenario, opened.view.angle) == (lessons()[0].link_at(0).scenario, 65)
