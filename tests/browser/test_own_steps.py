"""`sgica --steps`, as a student uses it."""

import re

from playwright.sync_api import expect

from sgica.runs.link import scenario_query
from sgica.runs.scenario import OPENING
from tests.browser import harness
from tests.browser.harness import enter, stage

STEPS = """
def combine(copies):
    assert len(copies) != 33, "an unlucky size"
    return copies.mean(axis=1)
"""


def test_own_steps_get_the_sliders_a_pin_and_their_own_traceback(page, address, tmp_path):
    (tmp_path / "mine.py").write_text(STEPS)
    with harness.server(flags=["--steps", tmp_path / "mine.py"]) as (own_address, _):
        page.goto(f"{own_address}/cones?{scenario_query(OPENING)}")
        stage(page).get_by_role("button", name="Pin").click()
        page.get_by_text("Settings", exact=True).click()
        page.get_by_text("With your combine").click()
        page.keyboard.press("Escape")
        page.get_by_role("button", name="First difference").click()
        expect(stage(page)).to_contain_text("Your combine gave −0.094 in row 36")
        expect(stage(page)).to_contain_text("With the paper's method")

        enter(page, "Type r", "33")
        expect(page.get_by_test_id("stAlert")).to_contain_text("your combine raised AssertionError")
        page.get_by_text("Traceback").click()
        expect(page.get_by_text("assert len(copies) != 33")).to_be_visible()
        link = page.url.removeprefix(own_address)
        page.goto("about:blank")

    page.goto(address + link)
    expect(page.get_by_text("no link carries code")).to_be_visible()
    expect(stage(page)).to_have_attribute("data-shown", re.compile("method=paper"))
