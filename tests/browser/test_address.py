"""No gesture is lost, a link is the whole picture, and Back undoes one gesture."""

import re
from urllib.parse import urlsplit

import pytest
from playwright.sync_api import expect

from sgica.runs.link import link_from, scenario_query
from sgica.runs.scenario import OPENING
from tests.browser.harness import (
    chart,
    enter,
    go_to,
    server,
    slider,
    stage,
    static_host,
    stop_of,
    workbench,
)

OWN = "r=70&s=4&theta=0.2&n=inf&noise=0.5&seed=3"


def shown(widget):
    return link_from(widget.get_attribute("data-shown"))


def opacity(element):
    """With that of everything around it."""
    return element.evaluate(
        """it => {
            let product = 1;
            for (; it; it = it.parentElement) product *= getComputedStyle(it).opacity;
            return product;
        }"""
    )


@pytest.mark.parametrize(("name", "widget"), [("", workbench), ("cones", stage)])
def test_changes_made_while_a_run_solves_all_hold_and_the_old_run_is_dimmed(
    page, address, name, widget
):
    page.goto(f"{address}/{name}?r=60&s=5&theta=0.25&n=1e5&seed={len(name)}&method=rotation")
    widget(page)
    enter(page, "Type r", "400")
    enter(page, "Type s", "150")
    expect(page.locator("[data-waiting]")).to_be_visible()
    page.wait_for_timeout(900)
    for old in page.locator("[data-shown] canvas:visible, .sgica-verdict").all()[:5]:
        assert opacity(old) < 0.6
    enter(page, "Type θ", "0,1")
    page.get_by_role("button", name="Settings").click()
    page.get_by_role("radio", name="Refined:").click()
    page.keyboard.press("Escape")
    enter(page, "Type s", "4")
    page.wait_for_timeout(300)
    enter(page, "Type r", "50")
    expect(widget(page)).to_have_attribute(
        "data-shown", re.compile("^r=50&s=4&theta=0.1&.*refined")
    )
    assert link_from(page.url).scenario == shown(widget(page)).scenario


def test_the_first_change_after_a_restart_of_the_server_holds(page):
    with server() as (address, _):
        page.goto(f"{address}/?{OWN}")
        workbench(page)
        enter(page, "Type s", "2")
        expect(workbench(page)).to_have_attribute("data-shown", re.compile("s=2&"))
    with server(port=urlsplit(address).port):
        page.locator('[data-test-connection-state="CONNECTED"]').wait_for(timeout=90_000)
        enter(page, "Type r", "33")
        expect(workbench(page)).to_have_attribute("data-shown", re.compile("^r=33&s=2&.*seed=3"))
        page.goto("about:blank")


def test_a_reload_keeps_the_switches_and_the_step_while_play_runs(page, address):
    page.goto(f"{address}/covariance?{OWN}")
    for view, name in [
        ("Covariance", "Pull apart"),
        ("Deflation", "Zoom"),
        ("L sets", "All attempts"),
    ]:
        go_to(page, view)
        button = stage(page).get_by_role("button", name=name, include_hidden=True)
        if name != "Pull apart":
            stage(page).get_by_text("More").click()
        button.click()
        pressed = button.get_attribute("aria-pressed")
        page.reload()
        expect(button).to_have_attribute("aria-pressed", pressed)
    page.goto(f"{address}/deflation?{OWN}&step=1")
    stage(page)
    page.keyboard.press("Space")
    expect(stage(page)).to_have_attribute("data-step", "3")
    page.reload()
    assert int(stage(page).get_attribute("data-step")) >= 3


def test_an_export_opens_on_the_view_and_the_step_that_it_was_made_on(page, address, tmp_path):
    page.goto(f"{address}/deflation?{OWN}&step=2")
    stage(page)
    page.get_by_text("Take this run away").click()
    button = page.get_by_role("button", name="Views as HTML").first
    button.wait_for()
    go_to(page, "Cones")
    stage(page).get_by_role("button", name="Next", exact=True).click()
    made_on = shown(stage(page))
    view = stage(page).get_attribute("data-stage")
    # The file is made by Python, which hears of a step a moment later.
    page.wait_for_timeout(1000)
    expect(page.get_by_test_id("stApp")).to_have_attribute("data-test-script-state", "notRunning")
    with page.expect_download() as download:
        button.click()
    download.value.save_as(tmp_path / "run.html")
    page.goto((tmp_path / "run.html").as_uri())
    expect(stage(page)).to_have_attribute("data-stage", view)
    assert view != "deflation"
    assert shown(stage(page)).view.step == made_on.view.step


def test_the_page_around_a_frame_is_told_of_the_step(page, address, tmp_path):
    (tmp_path / "index.html").write_text(
        f'<iframe src="{address}/cones?{OWN}&step=2" width=1300 height=740></iframe><script>'
        "onmessage = ({ data }) => data.type === 'SET_QUERY_PARAM' && data.stCommVersion === 1"
        " && history.replaceState(null, '', data.queryParams)</script>"
    )
    with static_host(tmp_path) as host:
        page.goto(host)
        stage(page.frame_locator("iframe")).get_by_role("button", name="Next").click()
        expect(page).to_have_url(re.compile(r"\?r=70&.*step=3&"))
        page.wait_for_timeout(500)
        assert "step=3&" in page.url


def test_a_prediction_outlives_a_reload(page, address):
    page.goto(f"{address}/lessons?lesson=2&scene=3")
    page.get_by_role("button", name="Most of it").click()
    expect(page).to_have_url(re.compile("guess=2"))
    page.reload()
    expect(page.locator("[data-caption]")).to_contain_text("Yes.")


def test_leaving_the_worked_example_or_a_drawing_returns_to_ones_own_problem(page, address):
    own = link_from(OWN).scenario
    page.goto(f"{address}/cones?{OWN}")
    example = stage(page).locator('[data-part="example"]')
    example.click()
    expect(stage(page)).to_have_attribute("data-shown", re.compile("mixing="))
    page.reload()
    example.click()
    expect(stage(page)).not_to_have_attribute("data-shown", re.compile("mixing="))
    assert shown(stage(page)).scenario == own
    go_to(page, "Home")
    page.get_by_role("button", name="Draw A").click()
    page.get_by_label("Start from a pattern").select_option("One hub sensor")
    page.get_by_role("button", name="Back to the sliders").click()
    expect(workbench(page)).to_have_attribute("data-shown", re.compile("^r=70&"))
    assert shown(workbench(page)).scenario == own


def test_a_clicker_steps_after_a_drag_and_a_slider_reached_by_tab_keeps_its_keys(page, address):
    page.goto(f"{address}/cones?{scenario_query(OPENING)}")
    root, theta = stage(page), slider(page, "theta")
    page.mouse.click(*stop_of(theta, 11))
    expect(page).to_have_url(re.compile("theta=0.4&"))
    step = int(stage(page).get_attribute("data-step"))
    for count, key in enumerate(["ArrowLeft", "PageUp"], 1):
        page.keyboard.press(key)
        expect(root).to_have_attribute("data-step", str(step - count))
    page.keyboard.press("Shift+Tab")
    page.keyboard.press("Tab")
    page.keyboard.press("ArrowRight")
    expect(page).to_have_url(re.compile("theta=0.5&"))

    go_to(page, "Unmix")
    page.get_by_label("Shuffle the samples").check()
    page.keyboard.press("PageDown")
    expect(page.locator(".sgica-unmix")).to_have_attribute("data-stage", "0")


def test_a_link_from_the_mail_opens_its_problem_and_is_mended(page, address):
    page.goto(f"{address}/cones?r=30&amp;s=2&amp;n=1e+06&utm_source=list&amp;seed=4).")
    assert shown(stage(page)).scenario == link_from("r=30&s=2&n=1e6&seed=4").scenario
    assert link_from(page.url).scenario.seed == 4
    expect(page.get_by_test_id("stAlertContentWarning")).to_have_count(0)


def test_back_undoes_an_edit_on_experiments_and_a_reload_keeps_the_measure(page, address):
    page.goto(f"{address}/experiments?sweep=sources&measure=distance")
    expect(chart(page, "sweep")).to_contain_text(re.compile("error", re.I))
    page.get_by_text("Values, seeds and methods").click()
    enter(page, "r", "30")
    expect(page).to_have_url(re.compile("design="))
    page.go_back()
    expect(page.get_by_label("r", exact=True)).to_have_value("60")
    assert "design" not in page.url


def test_the_menu_marks_the_view_that_a_tab_has_led_to(page, address):
    page.goto(f"{address}/cones?{OWN}")
    stage(page)
    go_to(page, "L sets")
    page.get_by_role("button", name="Watch it work").click()
    expect(page.locator('[role="menuitem"][aria-current="page"]')).to_have_text("L sets")
