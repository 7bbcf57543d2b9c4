"""The stage, used as a visitor uses it: by mouse, by keyboard and by touch."""

import math
import re
from dataclasses import replace

import pytest
from playwright.sync_api import expect

import sgica
from sgica.events import SetChosen
from sgica.features.stage.standalone import standalone_page
from sgica.runs.link import Link, View, link_from, scenario_query
from sgica.runs.run import run_scenario
from sgica.runs.scenario import WORKED_EXAMPLE, Scenario
from tests.browser.harness import figure_of_home, go_to, stage, stage_cell, workbench

WORKED = scenario_query(WORKED_EXAMPLE)


def open_file(page, folder, run, scenario, title="A run"):
    html = standalone_page(run, Link(scenario, View(step=0, own=run.truth is None)), title)
    (folder / "run.html").write_text(html, encoding="utf-8")
    page.goto((folder / "run.html").as_uri())
    return stage(page)


def expect_at(page, view, step):
    expect(stage(page)).to_have_attribute("data-step", str(step))
    expect(stage(page)).to_have_attribute("data-stage", view)


def readout(page):
    return expect(page.locator("[data-readout]"))


def middle_of(element):
    box = element.bounding_box()
    return box["x"] + box["width"] / 2, box["y"] + box["height"] / 2


def solver_L(covariance, pair, n, **thresholds):
    heard = []
    sgica.scip(covariance, pair, n, on_event=heard.append, **thresholds)
    return ",".join(str(k) for event in heard if isinstance(event, SetChosen) for k in event.L)


def count_reruns(page):
    sent = []
    page.on("websocket", lambda socket: socket.on("framesent", sent.append))
    return sent


def test_the_worked_example_from_a_click_to_a_subtraction_costs_one_rerun(page, address):
    sent = count_reruns(page)
    page.goto(f"{address}/covariance")
    stage(page).get_by_role("button", name="Worked example").click()
    readout(page).to_contain_text("Σ(7, 4) = (2)(1) = 2.")
    page.mouse.move(*stage_cell(page, 3, 4, 15))
    readout(page).to_contain_text("Σ(3, 4) = (−1)(3) + (−2)(1) = −5. Sources 0 and 1 meet")
    page.wait_for_timeout(300)
    sent.clear()

    for view, step in [("cones", 2), ("cones", 3), ("cones", 4)]:
        page.keyboard.press("ArrowRight")
        expect_at(page, view, step)
    expect(stage(page)).to_have_attribute("data-l", "5,6,7,8,9,10,11")
    for k, sum_ in [(3, "(−2) × (2, 1) from source 1 + (−1) × (0, 3)"), (10, "(−4, −2)")]:
        page.locator(f'[data-point="{k}"]').hover()
        readout(page).to_contain_text(re.compile(f"k = {k}: .*{re.escape(sum_)}"))
    page.keyboard.press("ArrowRight")
    expect(page).to_have_url(re.compile(r"/l_sets\?.*step=5&"))
    page.get_by_role("button", name="Scale").click()
    page.mouse.move(*stage_cell(page, 12, 0, 15))
    readout(page).to_contain_text("Row 12: the median of −1.5, 0, 0, 0, 0, 0, 4.5 is 0.")
    go_to(page, "Deflation")
    expect_at(page, "deflation", 5)
    readout(page).to_contain_text("2 − (2)(1) = 0.")
    page.wait_for_timeout(400)
    assert sent == []

    link = page.url
    page.reload()
    expect_at(page, "deflation", 5)
    assert page.url == link


def test_the_cursor_outlives_a_visit_to_another_page_and_back_undoes_a_view(page, address):
    page.goto(f"{address}/deflation?step=15")
    stage(page)
    page.keyboard.press("Space")
    expect(page.locator('.sgica-stage:not([data-step="15"]):not([data-step="16"])')).to_be_visible()
    page.keyboard.press("Space")
    step = stage(page).get_attribute("data-step")
    go_to(page, "Home")
    workbench(page)
    go_to(page, "L sets")
    expect_at(page, "l_sets", step)
    go_to(page, "Covariance")
    expect(page).to_have_url(re.compile(r"/covariance\?"))
    page.go_back()
    expect_at(page, "l_sets", step)

    # A rerun for another reason leaves the view and the cursor alone.
    go_to(page, "Cones")
    page.get_by_role("button", name="Settings").click()
    page.get_by_text("Show the truth").click()
    expect(page).to_have_url(re.compile(rf"/cones\?.*truth=0.*step={step}&"))
    page.get_by_label("Seed", exact=True).press("Home")
    readout(page).not_to_contain_text("source")
    expect_at(page, "cones", step)


def test_l_follows_c_and_epsilon_as_the_solver_has_it(page, address):
    scenario = link_from("r=48&s=3&theta=0.25&noise=0.1&seed=1&draw=nested").scenario
    run = run_scenario(scenario, 60)
    pair, covariance = run.trace.attempts[0].pair, run.trace.covariance
    page.goto(f"{address}/cones?{scenario_query(scenario)}")
    root = stage(page)
    expect(root).to_have_attribute("data-trials", "done")

    page.locator('[data-slider="c"]').fill("0")
    page.locator('[data-slider="epsilon"]').fill("1")
    expect(page).to_have_url(re.compile("try_c=.*try_eps=0.02"))
    tried = solver_L(covariance, pair, scenario.n, c=link_from(page.url).view.try_c, epsilon=0.02)
    expect(root).to_have_attribute("data-l", tried)
    root.get_by_role("button", name="Reset").click()
    expect(root).to_have_attribute("data-l", solver_L(covariance, pair, scenario.n))


def test_a_cone_in_the_hand_counts_its_points(page, tmp_path):
    root = open_file(page, tmp_path, run_scenario(WORKED_EXAMPLE, 60), WORKED_EXAMPLE)
    root.get_by_role("button", name="Cones").click()
    page.mouse.move(*middle_of(page.locator('[data-point="6"]')))
    page.mouse.down()
    page.mouse.move(*middle_of(page.locator('[data-point="4"]')), steps=3)
    page.mouse.up()
    readout(page).to_contain_text("at slope 5, holds 1 of the 9 points in K: k = 4.")
    expect(root).to_have_attribute("data-l", "5,6,7,8,9,10,11")


def test_a_keyboard_reaches_cells_and_points_and_keeps_its_place(page, address):
    page.emulate_media(reduced_motion="reduce")
    page.goto(f"{address}/covariance?{WORKED}")
    root = stage(page)
    live = page.locator("[data-readout]").element_handle()
    cells = page.locator('[data-matrix="covariance"]')
    cells.focus()
    for _ in range(4):
        page.keyboard.press("ArrowUp")
    readout(page).to_contain_text("Σ(3, 4) =")
    page.keyboard.press("Enter")
    expect(page).to_have_url(re.compile("moves=3%2C4&"))
    expect(root).to_contain_text("(i₁, i₂) = (3, 4)")
    page.keyboard.press("PageDown")
    expect_at(page, "cones", 2)
    assert root.get_attribute("data-moving") is None
    expect(cells).to_be_focused()
    page.keyboard.press("Tab")
    before = live.inner_text()
    page.keyboard.press("ArrowRight")
    assert live.inner_text().split(":")[0] != before.split(":")[0]
    expect_at(page, "cones", 2)

    page.get_by_role("button", name="Test it").click()
    page.keyboard.press("End")
    expect_at(page, "cones", 2)


def test_a_tap_reads_the_cell_under_the_finger_and_a_second_starts_from_it(browser, address):
    page = browser.new_page(viewport={"width": 390, "height": 844}, has_touch=True, is_mobile=True)
    page.goto(f"{address}/covariance?r=100&s=4&theta=0.15&reorder=0")
    root = stage(page)
    assert root.bounding_box()["y"] + root.bounding_box()["height"] <= 844
    page.touchscreen.tap(*stage_cell(page, 55, 60, 100))
    readout(page).to_contain_text("(55, 60)")
    assert "moves" not in page.url
    page.touchscreen.tap(*stage_cell(page, 55, 60, 100))
    expect(page).to_have_url(re.compile("moves=55%2C60"))

    # In Plotly too, where a tap used to rescale the axes.
    page.goto(f"{address}/?v=1")
    figure = figure_of_home(page, "covariance")
    axes = "root => `${root.firstChild.layout.xaxis.range} ${root.firstChild.layout.yaxis.range}`"
    before = figure.evaluate(axes)
    figure.tap()
    page.wait_for_timeout(400)
    assert figure.evaluate(axes) == before
    page.close()


def test_a_rotation_plays_to_its_end_and_offers_the_method_that_has_cones(page, address):
    page.goto(f"{address}/deflation?s=12&theta=0.5&method=auto")
    root = stage(page)
    expect_at(page, "deflation", 2)
    root.get_by_text("More").click()
    root.get_by_label("Speed").select_option("300")
    root.get_by_role("button", name="Play").click()
    expect_at(page, "deflation", root.get_by_label("Step", exact=True).get_attribute("max"))
    page.get_by_role("button", name="Switch to the paper's method").click()
    expect(root.get_by_role("heading")).to_have_text("Deflation")


@pytest.mark.parametrize("view", ["Covariance", "L sets"])
def test_the_file_presents_in_a_sandboxed_frame(page, tmp_path, view):
    scenario = Scenario(n=math.inf)
    html = standalone_page(run_scenario(scenario, 60), Link(scenario, View(step=3)), "A run")
    (tmp_path / "run.html").write_text(html, encoding="utf-8")
    (tmp_path / "slide.html").write_text(
        '<iframe sandbox="allow-scripts" src="run.html" width=1200 height=700>'
    )
    page.goto((tmp_path / "slide.html").as_uri())
    root = stage(page.frame_locator("iframe"))
    root.get_by_role("button", name=view).click()
    root.get_by_role("button", name="Present").click()
    expect(root).to_have_class(re.compile("presenting"))
    assert root.bounding_box()["height"] == 700
    root.get_by_role("button", name="Next").click()
    expect(root).to_have_attribute("data-step", "4")


def test_labels_stay_text_in_the_file(page, tmp_path):
    labels = tuple(f"</script><b id=bold>{k}</b>" for k in range(60))
    run = replace(run_scenario(Scenario(), 60).without_truth, labels=labels)
    open_file(page, tmp_path, run, Scenario(), "<i>")
    page.keyboard.press("ArrowRight")
    readout(page).to_contain_text("</script><b")
    expect(page.locator("#bold, .note i")).to_have_count(0)


def test_the_page_hands_out_the_run(page, address):
    page.goto(f"{address}/deflation?v=1")
    stage(page)
    page.get_by_text("Take this run away").click()
    with page.expect_download() as download:
        page.get_by_test_id("stDownloadButton").first.get_by_role("button").first.click()
    assert download.value.path().read_bytes().startswith(b"<!doctype")
