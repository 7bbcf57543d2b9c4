"""The proof, followed as a student follows it, and then their own matrix."""

import re

from playwright.sync_api import expect

from sgica.features.guarantees.proof import SCENE_NAMES
from tests.browser.harness import stage

GAP = "r=400&s=2&theta=0.1&n=inf&noise=0&seed=1107&order=0"


def test_the_proof_leads_by_the_clicker_to_the_visitors_own_matrix(page, address):
    page.goto(f"{address}/guarantees")
    stage(page)
    words, readout = page.locator("[data-caption]"), page.locator("[data-readout]")
    for name in SCENE_NAMES[:-1]:
        expect(page.locator(".sgica-player")).to_have_attribute("data-scene", name)
        if name == "m":
            page.locator('[data-region="mixing"]').hover(position={"x": 5, "y": 5})
            expect(readout).to_contain_text("C(0, 0) = {1}")
            page.mouse.move(0, 0)
        elif name == "predict":
            page.get_by_role("button", name="18", exact=True).click()
            expect(readout).to_contain_text("19 > 6 · 3")
        elif name == "gap":
            page.get_by_role("button", name="It rejects it").click()
            expect(words).to_contain_text("119 nonzeros are fewer than 120")
        page.keyboard.press("PageDown")
    expect(page.locator("[data-claim]")).to_have_count(9)
    page.get_by_text("then columns seldom meet,").click()
    page.get_by_label("Row i").fill("20")
    page.get_by_label("Row i").press("Enter")
    expect(page.get_by_text("Row 20 spoils")).to_be_visible()
    page.reload()
    expect(page.get_by_text("Row 20 spoils")).to_be_visible()


def test_a_wrong_column_that_passes_the_test_starts_a_run(page, address):
    page.goto(f"{address}/guarantees?{GAP}&claim=test")
    page.get_by_role("button", name="Start the run from").click()
    expect(page).to_have_url(re.compile(r"moves=\d+%2C\d+.*claim=recovery"))
    expect(page.get_by_text("Yet the run accepts a wrong column")).to_be_visible()
    expect(page.get_by_text("picked by hand")).to_be_visible()
    page.get_by_role("button", name="Why 6").click()
    expect(page.locator("[data-readout]")).to_contain_text("Copy 9 votes")
