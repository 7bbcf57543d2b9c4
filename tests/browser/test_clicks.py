"""Clicks in figures, which only a browser can make."""

import re

from playwright.sync_api import expect

from tests.browser.harness import chart, click_in_chart


def test_a_click_on_a_picks_j_and_i(page, address):
    page.goto(f"{address}/guarantees?claim=meetings")
    click_in_chart(page, "pattern", x=3, y=20)
    expect(page).to_have_url(re.compile("source=3&row=20"))


def test_a_wrong_column_on_guarantees_starts_a_run(page, address):
    page.goto(f"{address}/guarantees?r=400&s=2&theta=0.1&n=inf&noise=0&seed=1107&order=0")
    chart(page, "acceptance").locator(".trace:nth-child(2) .point").first.click(
        force=True, delay=200
    )
    expect(page).to_have_url(re.compile(r"moves=\d+%2C\d+.*claim=recovery"))
    expect(page.get_by_text("Yet the run accepts a wrong column")).to_be_visible()
    page.get_by_text("the overlap condition is met,").click()
    chart(page, "votes")
