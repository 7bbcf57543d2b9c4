import re

from playwright.sync_api import expect

from tests.browser.harness import stage

SMALL = "r=24&s=4&theta=0.3&n=5000&noise=0.1&seed=0"


def test_a_bar_opens_its_estimate_and_two_methods_open_pinned_at_their_ends(page, address):
    page.goto(f"{address}/compare?{SMALL}")
    widget, readout = page.locator(".sgica-compare"), page.locator("[data-readout]")
    expect(page.locator('[data-bar="dense fastica"]')).to_have_text("5/5", timeout=120_000)
    expect(widget).to_contain_text("77 of 80 sources count")
    page.locator('[data-bar="dense fastica"]').click()
    expect(widget).to_have_attribute("data-estimate", "fastica")
    widget.locator("canvas").hover(position={"x": 200, "y": 100})
    expect(readout).to_contain_text("A has")
    page.go_back()
    expect(widget.locator("canvas")).to_be_hidden()

    page.locator('[data-bar="own refined"]').press("Enter")
    expect(widget).to_have_attribute("data-estimate", "refined", timeout=60_000)
    expect(widget).to_contain_text("Not Home's samples")
    widget.get_by_role("button", name="Paper").click()
    expect(page).to_have_url(re.compile("deflation.*method=paper.*pin=method%3Arefined"))
    expect(stage(page)).to_have_attribute("data-pinned-l", re.compile(".*"))
    assert stage(page).evaluate("({ stage }) => stage.state.step === stage.run.lastStep")
