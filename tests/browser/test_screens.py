"""Screens that are not a laptop's: forced colours, a phone on its side, and a sharper one."""

import numpy as np
import pytest
from playwright.sync_api import expect

from sgica.runs.link import scenario_query
from sgica.runs.scenario import OPENING
from tests.browser.harness import slider, stage, workbench
from tests.browser.test_save import picture

CONES = f"cones?{scenario_query(OPENING)}"
# The canvas has been painted, and no matrix on it is crushed.
HAS_A_PICTURE = """() => {
    const { scene, onScreen } = document.querySelector(".sgica-stage").stage;
    const matrices = scene.shapes.filter(({ kind }) => kind === "grid");
    return onScreen === scene.shapes && scene.shapes.length > 5
        && matrices.every(({ rows, columns }) => rows.size > 0.5 && columns.size > 0.5);
}"""
BUTTONS = ("Exit", "Next →")


def inked_share(element):
    pixels = np.array(picture(element.screenshot()).convert("L"), float)
    return np.mean(np.abs(pixels - np.median(pixels)) > 40)


def test_sliders_and_bars_show_in_forced_colours(page, address):
    page.emulate_media(forced_colors="active")
    page.goto(address)
    workbench(page)
    assert inked_share(slider(page, "theta")) > 0.08
    assert inked_share(page.locator(".sharing .meter")) > 0.15
    expect(page.locator(".curve span").first).to_have_css("forced-color-adjust", "none")


def test_present_on_a_phones_side_keeps_the_picture_large_and_undistorted(page, address):
    page.set_viewport_size({"width": 844, "height": 390})
    page.goto(f"{address}/{CONES}")
    stage(page).get_by_role("button", name="Present").click()
    canvas = page.locator('[data-part="canvas"]')
    page.wait_for_function(
        """({ width, height, clientWidth, clientHeight }) =>
            document.querySelector(".presenting") && clientHeight > 220 &&
            Math.abs(width / height - clientWidth / clientHeight) < 0.03""",
        arg=canvas.element_handle(),
    )
    expect(page.get_by_role("button", name="Exit")).to_be_in_viewport(ratio=1)


@pytest.mark.parametrize("link", ["lessons", "lessons?lesson=6", "guarantees"])
def test_on_a_phones_side_the_player_presents_its_words_beside_a_large_picture(page, address, link):
    page.set_viewport_size({"width": 844, "height": 390})
    page.goto(f"{address}/{link}")
    stage(page)
    page.get_by_role("button", name="Present").click()
    canvas = page.locator('[data-part="canvas"]')
    page.wait_for_function(
        "canvas => document.querySelector('.presenting') && canvas.clientHeight > 280",
        arg=canvas.element_handle(),
    )
    words = page.locator("[data-caption]")
    beside = words.bounding_box()
    assert beside["x"] + beside["width"] <= canvas.bounding_box()["x"]
    for part in (words, canvas, *(page.get_by_role("button", name=name) for name in BUTTONS)):
        expect(part).to_be_in_viewport(ratio=0.99)


@pytest.mark.parametrize("link", ["lessons", "guarantees"])
def test_on_a_small_phones_side_every_scene_has_its_picture(page, address, link):
    page.set_viewport_size({"width": 667, "height": 331})
    page.emulate_media(reduced_motion="reduce")
    page.goto(f"{address}/{link}")
    stage(page)
    page.get_by_role("button", name="Present").click()
    count = page.locator(".player-count")
    scenes = int(count.inner_text().split()[-1])
    for number in range(1, scenes):
        expect(count).to_have_text(f"{number} of {scenes}")
        stage(page)
        page.wait_for_function(HAS_A_PICTURE)
        page.keyboard.press("PageDown")


@pytest.mark.parametrize(("width", "has_room"), [(390, False), (1366, True)])
def test_numbers_says_so_where_the_cells_are_too_small(page, address, width, has_room):
    page.set_viewport_size({"width": width, "height": 844})
    page.goto(f"{address}/deflation?{scenario_query(OPENING)}")
    stage(page)
    numbers = page.get_by_role("button", name="Numbers")
    numbers.click()
    expect(numbers).to_have_attribute("aria-pressed", "true")
    readout = page.locator("[data-readout]")
    assert ("too small" not in readout.inner_text()) == has_room
    numbers.click()
    expect(readout).not_to_contain_text("too small")


@pytest.mark.parametrize("width", [1024, 1366])
def test_a_long_sentence_moves_no_control(page, address, width):
    page.set_viewport_size({"width": width, "height": 768})
    # The held row is missing, which adds a sentence to those that compare the two runs.
    run = "r=40&s=9&n=20000&noise=0.1&seed=1479&draw=nested&step=2"
    page.goto(f"{address}/cones?{run}&hold=109,85&pin=theta:0.08,n:1000000")
    expect(stage(page).locator('[data-part="lead"]')).to_contain_text("the whole run")
    theta = page.locator('[data-slider="theta"]')
    before = theta.bounding_box()
    assert before["width"] > 60
    page.get_by_role("button", name="Unpin").click()
    expect(page.locator('[data-part="lead"]')).not_to_contain_text("the whole run")
    assert theta.bounding_box() == before


def test_a_canvas_follows_a_move_to_a_sharper_screen(page, address):
    page.goto(f"{address}/{CONES}")
    canvas = stage(page).locator('[data-part="canvas"]')
    width = canvas.bounding_box()["width"]
    screen = {"width": 1366, "height": 768, "deviceScaleFactor": 2, "mobile": False}
    page.context.new_cdp_session(page).send("Emulation.setDeviceMetricsOverride", screen)
    page.wait_for_function("canvas => canvas.width > 2000", arg=canvas.element_handle())
    assert int(canvas.get_attribute("width")) == pytest.approx(2 * width, abs=2)
