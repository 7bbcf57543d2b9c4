"""The tour, taken as a student takes it."""

import re

from playwright.sync_api import expect

from sgica.features.lessons.tour import written_steps
from tests.browser.harness import stage, stage_cell, workbench


def expect_step(page, name):
    expect(page.locator(".sgica-player")).to_have_attribute("data-scene", name)
    stage(page)
    expect(page).to_have_url(re.compile(f"tour={name}"))


def drag(page, region, start, end):
    """Between two places, each given as shares of the region's width and height."""
    box = page.locator(f'[data-region="{region}"]').bounding_box()
    first, last = (
        (box["x"] + x * box["width"], box["y"] + y * box["height"]) for x, y in (start, end)
    )
    page.mouse.move(*first)
    page.mouse.down()
    page.mouse.move(*last, steps=3)
    page.mouse.up()


def act(page, name):
    words = page.locator("[data-caption]")
    readout = page.locator("[data-readout]")
    if name == "clouds":
        expect(readout).to_contain_text("rotated 35°")
        drag(page, "square cloud", (0.8, 0.5), (0.2, 0.5))
        expect(readout).to_contain_text("rotated 0°")
    elif name == "reject":
        expect(readout).to_contain_text("Σ(10, 11) = (−2)(1) + (−2)(−3) = 4")
    elif name == "double":
        expect(readout).to_contain_text("slopes 0.3 to 0.55, and misses 2 points at 0.59")
        expect(stage(page)).to_have_attribute("data-l", "5,6,7,8,9,10,11")
    elif name == "pair":
        for cell, reply in {(0, 9): "share no source", (6, 8): "one line", (10, 11): "Two"}.items():
            page.mouse.click(*stage_cell(page, *cell, 15))
            expect(words).to_contain_text(reply)
    elif name == "median":
        page.get_by_role("button", name="The average").click()
        expect(words).to_contain_text("pull the average away")
        expect(readout).to_contain_text("the median of −2, −1")
    elif name == "scale":
        drag(page, "scale", (0.2, 0.5), (0.43, 0.5))
        expect(readout).to_contain_text("t = 1.5, rows 7 and 4 multiply")
        drag(page, "scale", (0.43, 0.5), (0.76, 0.5))
        expect(words).to_contain_text("It fits")
    elif name == "cone":
        drag(page, "plane", (0.8, 0.8), (0.8, 0.2))
        expect(readout).to_contain_text("holds 1 of the 9")
        expect(words).to_contain_text("Your turn")
        page.mouse.down()
        page.locator('[data-point="6"]').hover(force=True)
        page.mouse.up()
        expect(words).to_contain_text("5 votes")
    elif name == "samples":
        page.locator('[data-slider="n"]').press("End")
        expect(stage(page)).to_have_attribute("data-l", "5,6,7,8,9,10,11")


def test_a_student_takes_the_tour_with_no_rerun_and_ends_at_home(page, address):
    sent = []
    page.on("websocket", lambda socket: socket.on("framesent", lambda frame: sent.append(frame)))
    page.emulate_media(reduced_motion="reduce")
    page.goto(f"{address}/lessons")
    expect_step(page, "mix")
    reruns = len(sent)
    for place, name in enumerate(written_steps()):
        if place % 2:
            page.get_by_role("button", name="Next").click()
        elif place:
            page.keyboard.press("ArrowRight")
        expect_step(page, name)
        act(page, name)
    assert len(sent) == reruns > 0
    page.get_by_role("button", name="Open Home").click()
    workbench(page)
    page.go_back()
    expect_step(page, "end")


def test_a_link_opens_a_step_which_wheel_keys_and_present_go_on_from(page, address):
    page.goto(f"{address}/lessons?tour=scale")
    expect_step(page, "scale")
    page.locator('[data-region="scale"]').focus()
    for _ in range(10):
        page.keyboard.press("ArrowRight")
    expect(page.locator("[data-caption]")).to_contain_text("It fits")
    page.mouse.move(600, 400)
    page.mouse.wheel(0, 120)
    expect_step(page, "subtract")
    page.get_by_role("button", name="Present").click()
    page.keyboard.press("PageDown")
    expect_step(page, "repeat")
    expect(page.locator(".presenting [data-caption]")).to_be_in_viewport()
