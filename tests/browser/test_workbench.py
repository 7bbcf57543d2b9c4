"""Home's sliders and its drawing, by mouse, keyboard and touch."""

import re

import numpy as np
from playwright.sync_api import expect

from sgica.features.workbench.patterns import BLOCKS, pen
from sgica.runs.drawn_matrix import Drawn, drawing
from sgica.runs.link import link_from, scenario_query
from tests.browser.harness import (
    cell_of,
    figure_of_home,
    go_to,
    slider,
    stage,
    stop_of,
    workbench,
)

SMALL = "r=40&s=3&theta=0.2&n=inf&noise=0.5&seed=1&draw=nested"
THETA_AT, THETA_END = 7, 15  # places among θ's stops


def shown(page):
    return link_from(workbench(page).get_attribute("data-shown")).scenario


def expect_shown(page, part):
    expect(workbench(page)).to_have_attribute("data-shown", re.compile(part))


def test_a_drag_repaints_without_python_and_back_undoes_it(page, address):
    sent = []
    page.on("websocket", lambda socket: socket.on("framesent", lambda frame: sent.append(frame)))
    page.goto(f"{address}/?{SMALL}")
    theta = slider(page, "theta")
    expect(theta).to_have_attribute("data-ready", re.compile("^1+$"), timeout=120_000)
    assert workbench(page).bounding_box()["y"] + workbench(page).bounding_box()["height"] < 768

    page.mouse.move(*stop_of(theta, THETA_AT))
    page.mouse.down()
    sent.clear()
    thetas = []
    for place in range(THETA_AT + 1, THETA_END + 1):
        page.mouse.move(*stop_of(theta, place))
        thetas.append(shown(page).theta)
    assert thetas == [0.25, 0.3, 0.35, 0.4, 0.5, 0.6, 0.8, 1]
    expect(page.locator(".sgica-verdict")).to_contain_text("Found 0 of 3 columns")
    expect(page.locator(".meter")).to_contain_text(re.compile("^0 clean.*780 contaminated"))
    expect(page.locator(".statuses")).to_contain_text("3 missed")
    assert sent == []

    page.mouse.up()
    expect(page).to_have_url(re.compile("theta=1&"))
    expect(page.get_by_label("Type θ")).to_have_value("1")
    page.go_back()
    expect_shown(page, "theta=0.2&")
    expect(theta).to_have_value(str(THETA_AT))


def test_keys_and_typed_values_reach_the_other_pages(page, address):
    page.goto(f"{address}/?{SMALL}")
    slider(page, "s").press("ArrowRight")
    expect(page).to_have_url(re.compile("s=4&"))
    field = page.get_by_label("Type r")
    field.fill("many")
    page.go_back()  # a setup that arrives leaves what is being typed
    expect_shown(page, "s=3&")
    page.go_forward()
    expect_shown(page, "s=4&")
    expect(field).to_have_value("many", timeout=1000)
    field.press("Enter")
    expect(page.get_by_role("alert")).to_contain_text("Using r = 40")
    field.fill("43")
    field.press("Enter")
    expect_shown(page, "r=43&s=4&")
    go_to(page, "Cones")
    stage(page)
    expect(page).to_have_url(re.compile("r=43&s=4&"))


def test_a_finger_drags_a_slider_and_draws(browser, address):
    page = browser.new_page(viewport={"width": 390, "height": 1100}, has_touch=True)
    screen = page.context.new_cdp_session(page)

    def swipe(*points):
        kinds = ["touchStart", *["touchMove"] * (len(points) - 1)]
        for kind, (x, y) in zip(kinds, points, strict=True):
            screen.send(
                "Input.dispatchTouchEvent", {"type": kind, "touchPoints": [{"x": x, "y": y}]}
            )
        screen.send("Input.dispatchTouchEvent", {"type": "touchEnd", "touchPoints": []})

    page.goto(f"{address}/?{scenario_query(BLOCKS)}")
    workbench(page)
    swipe(*(stop_of(slider(page, "n"), place) for place in (11, 9, 7)))
    expect(page).to_have_url(re.compile("n=100000&"))
    swipe(*(cell_of(page, "truth", i, 1) for i in (0, 1, 2)))
    expect(page).to_have_url(re.compile("theta=0.389&n=100000&"))  # 21 entries of 54
    page.close()


def test_a_slider_says_when_its_runs_are_too_large(page, address):
    page.goto(f"{address}/?r=400&s=2&theta=0.1&n=inf&noise=0&seed=1107")
    expect(page.locator('.slider[data-name="s"]')).to_contain_text("Too large: updates on release")
    page.mouse.move(*stop_of(slider(page, "s"), 0))
    page.mouse.down()
    expect(page.locator("[data-shown]")).to_have_attribute("data-waiting", "Release to run this")
    page.mouse.up()
    expect_shown(page, "r=400&s=1&")


def test_a_drawing_is_edited_undone_and_carried_by_the_link(page, address):
    def expect_drawn(A):
        written = re.escape(f"mixing={Drawn().write(drawing(A))}&")
        expect_shown(page, written)
        expect(page).to_have_url(re.compile(written))

    page.goto(f"{address}/?r=70&s=2&n=inf")
    page.get_by_role("button", name="Draw A").click()
    A = BLOCKS.true_mixing()
    expect_drawn(A)
    expect(page.locator('[data-picture="truth"] canvas')).to_be_focused()
    page.keyboard.press("ArrowDown")
    expect(page.locator(".toolbar").get_by_role("status")).to_contain_text(f"Row 1 of {len(A)}")

    page.mouse.move(*cell_of(page, "truth", 3, 1))
    page.mouse.down()
    page.mouse.move(*cell_of(page, "truth", 7, 1))  # over two entries that are set already
    expect(page.locator(".pictures")).to_have_attribute("data-waiting", "Release to run this")
    page.mouse.up()
    A[3:6, 1] = [pen(i, 1) for i in range(3, 6)]
    expect_drawn(A)

    page.mouse.move(*cell_of(page, "covariance", 3, 4))
    expect(page.locator(".reading")).to_contain_text("Sensors 3 and 4 share 2 sources")
    expect(page.locator(".reading")).to_contain_text(
        f"≈ {round(A[3] @ A[4], 2)}.".replace("-", "−")
    )
    page.mouse.move(*cell_of(page, "truth", 3, 1))
    expect(page.locator(".reading")).to_contain_text("the 17 lit entries of Σ")

    for key in ("ArrowLeft", "Enter", *"99", "Enter"):
        page.keyboard.press(key)
    value = page.get_by_label("Value of the selected entry")
    assert "±30" in value.evaluate("field => field.validationMessage")
    value.fill("-2.5")
    value.press("Enter")
    A[7, 0] = -2.5
    expect_drawn(A)

    for name in ("− row 7", "+ column"):
        page.get_by_role("button", name=name).click()
    expect_drawn(np.pad(np.delete(A, 7, axis=0), ((0, 0), (0, 1))))
    for name in ("Undo", "Undo", "Undo", "Redo"):
        page.get_by_role("button", name=name).click()
    expect_drawn(A)
    page.get_by_role("button", name="Back to the sliders").click()
    expect_shown(page, "r=70&s=2&")
    expect(page.get_by_role("button", name="Draw A")).to_be_focused()


def test_a_challenge_is_judged_as_it_is_drawn(page, address):
    page.goto(f"{address}/?{scenario_query(BLOCKS)}")
    page.get_by_label("Take a challenge").select_option("Break it")
    expect(page.locator(".task")).to_contain_text("0 entries added")
    for cell in ((15, 0), (16, 0)):
        page.mouse.click(*cell_of(page, "truth", *cell))
    expect(page.locator(".task")).to_contain_text("Solved with 2 entries added")
    page.get_by_label("Start from a pattern").select_option("One hub sensor")
    expect(page.locator(".task")).to_contain_text("Sensor 0 hears every source")
    assert "challenge" not in page.url


def test_the_pictures_unfold_as_figures_to_save(page, address):
    page.goto(f"{address}/?{SMALL}")
    figure = figure_of_home(page, "error")
    expect(figure).to_contain_text("Â − A")
    for name, start in {"PNG": b"\x89PNG", "SVG": b"<svg"}.items():
        with page.expect_download() as download:
            figure.get_by_role("button", name=name).click()
        assert download.value.path().read_bytes().startswith(start)
