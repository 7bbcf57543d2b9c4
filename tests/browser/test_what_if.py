"""The sliders of the four views, the pair that they hold, and a pinned run."""

import re
from dataclasses import replace

import pytest
from playwright.sync_api import expect

from sgica.cli import main
from sgica.runs.link import link_from, scenario_query
from sgica.runs.scenario import OPENING
from sgica.runs.sliders import stops
from tests.browser.harness import enter, go_to, slider, stage, stage_cell, stop_of, workbench
from tests.browser.test_stage import count_reruns, solver_L

PAIR = (43, 44)


def l_at(pair=PAIR, **changes):
    scenario = replace(OPENING, **changes)
    return solver_L(scenario.problem().covariance, pair, scenario.n)


def move(page, name, value):
    """Wherever the sliders stand, they keep the stops of the run from which they set out."""
    places = stops(OPENING, name)
    expect(slider(page, name)).to_have_attribute("max", str(len(places) - 1))
    page.mouse.move(*stop_of(slider(page, name), places.index(value)))


def grab(page, name, value=None):
    move(page, name, value or getattr(OPENING, name))
    page.mouse.down()


@pytest.mark.parametrize(
    ("view", "name", "values"),
    [
        ("covariance", "n", [10**4, 1000]),
        ("cones", "theta", [0.25, 0.35, 0.5]),
        ("l_sets", "s", [6, 12]),
        ("deflation", "r", [60, 100]),
    ],
)
def test_a_slider_moves_the_view_and_dragging_back_restores_the_run(
    page, address, view, name, values
):
    sent = count_reruns(page)
    page.goto(f"{address}/{view}?{scenario_query(OPENING)}&step=5")
    root = stage(page)
    steps = root.get_by_label("Step", exact=True).get_attribute("max")
    sent.clear()
    grab(page, name)
    for value in values:
        move(page, name, value)
        expect(stage(page)).to_have_attribute("data-shown", re.compile(rf"\b{name}={value}&"))
        assert root.get_attribute("data-pair") == "43,44"
        has_l = view != "covariance"
        assert root.get_attribute("data-l") == (l_at(**{name: value}) if has_l else "")
        assert root.get_attribute("data-stage") == view
    assert sent == []
    page.mouse.up()
    expect(root.get_by_role("button", name="Holding rows 43 and 44")).to_be_visible()
    assert link_from(page.url).scenario == replace(OPENING, **{name: values[-1]})

    grab(page, name, values[-1])
    move(page, name, getattr(OPENING, name))
    page.mouse.up()
    expect(root.get_by_label("Step", exact=True)).to_have_attribute("max", steps)
    expect(root).to_have_attribute("data-step", "5")
    go_to(page, "Home")
    assert link_from(workbench(page).get_attribute("data-shown")).scenario == OPENING


def test_a_picked_pair_is_held_in_present_and_can_be_let_go(page, address):
    page.goto(f"{address}/covariance?{scenario_query(OPENING)}&reorder=0&zoom=0")
    root = stage(page)
    page.mouse.click(*stage_cell(page, 0, 9, 48))
    expect(stage(page)).to_have_attribute("data-pair", "0,9")
    go_to(page, "Cones")
    root.get_by_role("button", name="Present").click()
    page.wait_for_timeout(300)
    grab(page, "theta")
    move(page, "theta", 0.4)
    page.mouse.up()
    expect(stage(page)).to_have_attribute("data-shown", re.compile("theta=0.4&"))
    expect(root).to_have_attribute("data-pair", "0,9")
    root.get_by_role("button", name="Holding rows 0 and 9").click()
    expect(page).not_to_have_url(re.compile("hold="))


def test_a_pair_that_is_gone_is_said_to_be_and_comes_back_with_its_rows(page, address):
    page.goto(f"{address}/cones")
    root = stage(page)
    enter(page, "Type r", "30")
    expect(root).to_contain_text("There is no row 44 at r = 30")
    enter(page, "Type r", "60")
    expect(root).to_have_attribute("data-pair", "43,44")


def test_a_slider_says_when_it_draws_a_new_a(page, address):
    page.goto(f"{address}/cones?v=1")
    root = stage(page)
    enter(page, "Type s", "4")
    expect(root).to_contain_text("has drawn a new A")


def test_at_the_end_of_a_run_the_cursor_stays_at_the_end(page, address):
    page.goto(f"{address}/deflation")
    root = stage(page)
    before = root.get_by_label("Step", exact=True).get_attribute("max")
    page.keyboard.press("End")
    grab(page, "s")
    move(page, "s", 6)
    page.mouse.up()
    expect(stage(page)).to_have_attribute("data-shown", re.compile("&s=6&"))
    last = root.get_by_label("Step", exact=True).get_attribute("max")
    assert root.get_attribute("data-step") == last != before


def test_a_pinned_run_stays_under_a_change_a_reload_and_an_export(page, address, tmp_path):
    def expect_both():
        expect(stage(page)).to_have_attribute("data-l", few)
        expect(stage(page)).to_have_attribute("data-pinned-l", many)

    few, many = l_at(n=1000), l_at()
    assert few != many
    page.goto(f"{address}/cones")
    stage(page).get_by_role("button", name="Pin").click()
    enter(page, "Type n", "1,000")
    expect_both()
    expect(page).to_have_url(re.compile("pin=n%3A1000000&"))
    page.reload()
    expect_both()
    main(["export", str(tmp_path / "run.html"), "--link", page.url])
    page.goto((tmp_path / "run.html").as_uri())
    expect_both()
    expect(stage(page)).to_have_attribute("data-stage", "cones")
    stage(page).get_by_role("button", name="Unpin").click()
    expect(stage(page)).not_to_have_attribute("data-pinned-l", many)
