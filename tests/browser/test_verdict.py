import re

import pytest
from playwright.sync_api import expect

from tests.browser.harness import stage

FAILING = "r=40&s=4&theta=0.2&n=300&noise=0.5&seed=1&draw=nested"


def explained(page):
    box = page.locator(".sgica-verdict[data-explained]")
    box.wait_for(timeout=60_000)
    return box


def test_a_cure_is_a_button_that_opens_a_run_that_works(page, address):
    page.goto(f"{address}/?{FAILING}")
    expect(explained(page)).to_contain_text("As it is, 0 of 5")
    page.get_by_role("button", name="With the exact Σ").click()
    expect(page).to_have_url(re.compile("n=inf&noise=0.5&seed=1&"))
    expect(page.locator(".sgica-verdict")).to_contain_text("Recovered all 4 columns")
    expect(explained(page)).not_to_contain_text("As it is")


def test_a_seed_of_the_strip_opens_with_the_outcome_that_it_shows(page, address):
    page.goto(f"{address}/?v=1")
    expect(explained(page)).to_contain_text(re.compile(r"works on \d+ of 20 other seeds"))
    page.get_by_text("other seeds").click()
    failing = page.get_by_role("button", name=re.compile(r"Seed \d+: fails")).first
    seed = re.search(r"\d+", failing.get_attribute("title"))[0]
    failing.click()
    expect(page).to_have_url(re.compile(f"seed={seed}&"))
    expect(page.locator(".sgica-verdict")).to_have_attribute("data-level", "failure")


@pytest.mark.parametrize("start", ["", "covariance"])
def test_one_click_leads_from_a_failure_to_its_moment_on_the_stage(page, address, start):
    query = "r=51&s=10&theta=0.14&n=inf&noise=1&seed=3155&draw=nested"
    page.goto(f"{address}/{start}?{query}")
    expect(page.locator(".mechanism")).to_contain_text("5 of the 7 ratios in row 44 contaminated")
    page.get_by_role("button", name="Show me").click()
    expect(stage(page)).to_have_attribute("data-stage", "l_sets")
    expect(page).to_have_url(re.compile(r"/l_sets\?.*step=12&.*row=44"))
    expect(page.locator("[data-readout]")).to_contain_text("Row 44")


def test_a_large_run_is_explained_only_on_request(page, address):
    page.goto(f"{address}/?r=400&s=2&theta=0.1&n=inf&noise=0&seed=1107")
    expect(explained(page)).not_to_contain_text("As it is")
    page.get_by_role("button", name="Find out why, for up to 30 s").click()
    expect(page.get_by_role("button", name="With the half test, 5 of 5")).to_be_visible()
