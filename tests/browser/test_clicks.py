"""Clicks in figures, which only a browser can make."""

import re

from playwright.sync_api import expect

from tests.browser.harness import chart, enter, workbench


def test_the_edge_answers_for_a_typed_setting_and_a_mark_opens_its_run(page, address):
    page.goto(f"{address}/experiments?r=18&s=2&theta=0.3&n=inf")
    page.get_by_role("combobox", name="Find the edge in").select_option("s")
    page.get_by_role("button", name="Settings").click()
    enter(page, "r, sensors", "20")
    page.keyboard.press("Escape")
    expect(page.get_by_text("r = 20, n = exact")).to_be_visible()
    page.get_by_text("Results as CSV").wait_for(timeout=90_000)
    expect(page.locator(".caption")).to_contain_text(re.compile(r"With θ = 0.3, .* up to s ≈ \d"))
    chart(page, "edge_0").locator(".trace .point").first.click(force=True, delay=200)
    workbench(page)
    expect(page).to_have_url(re.compile(r"/\?r=20&.*sweep=edge&axes=theta%2Cs"))
