"""Every page of the app under axe-core, and what axe-core cannot see."""

from playwright.sync_api import expect

from sgica.ui.navigation import NAVIGATION
from tests.browser.axe import violations
from tests.browser.harness import stage, workbench

FAILING = "r=20&s=3&theta=0.4&n=100&noise=0.5&seed=1&draw=nested"
OF_COLOUR = ["color-contrast", "link-in-text-block"]  # the only rules that a theme bears on
DRAWN = "[data-explained], [data-ready], [data-drawn], [data-claim], [type=file]"


def in_both_themes(page):
    found = []
    for scheme, rules in (("dark", OF_COLOUR), ("light", None)):
        page.emulate_media(color_scheme=scheme, reduced_motion="reduce")
        expect(page.locator(".stApp")).to_have_css("color-scheme", scheme)
        found += violations(page, rules)
    return found


def test_every_page_has_its_own_title_and_breaks_no_rule(page, address):
    found = {}
    for stem, title in (entry for pages in NAVIGATION.values() for entry in pages.items()):
        page.goto(f"{address}/{stem.replace('home', '')}?{FAILING}")
        page.locator(DRAWN).first.wait_for(state="attached", timeout=60_000)
        expect(page).to_have_title(f"{title} · sgica")
        if stem == "home":
            page.locator("[data-explained]").wait_for()
            page.get_by_text("other seeds").click()
            page.get_by_role("button", name="Settings").click()
            expect(page.get_by_role("button", name="Reset these")).to_be_attached()
        if stem == "experiments":
            page.get_by_text("Results as CSV").wait_for(timeout=60_000)
        found[title] = in_both_themes(page)
    assert {title: rules for title, rules in found.items() if rules} == {}


def test_with_reduced_motion_a_quick_rerun_does_not_flash(page, address):
    page.emulate_media(reduced_motion="reduce")
    page.goto(f"{address}/your_data")
    page.locator(".heading").first.wait_for()
    at_once, later = (
        page.get_by_test_id("stElementContainer")
        .filter(has=page.locator(".heading"))
        .first.evaluate(
            """(container) => {
            const copy = container.parentElement.appendChild(container.cloneNode(true));
            const opacity = () => Number(getComputedStyle(copy).opacity);
            copy.dataset.stale = "false";
            opacity();
            copy.dataset.stale = "true";
            const atOnce = opacity();
            for (const dimming of copy.getAnimations()) dimming.finish();
            return [atOnce, opacity()];
        }"""
        )
    )
    assert at_once == 1
    assert later < 0.5


def test_on_a_phone_the_sliders_share_a_screen_with_sigma_and_the_menu_makes_way(page, address):
    page.set_viewport_size({"width": 390, "height": 844})
    page.goto(address)
    workbench(page)
    for part in ('[data-slider="r"]', '[data-picture="covariance"] canvas'):
        expect(page.locator(part)).to_be_in_viewport(ratio=1)
    page.get_by_test_id("stExpandSidebarButton").click()
    expect(page.get_by_role("button", name="Settings")).to_be_hidden()
    page.get_by_test_id("stSidebarNavLink").filter(has_text="Cones").click()
    stage(page)
    expect(page.get_by_role("button", name="Settings")).to_be_visible()
    expect(page.get_by_test_id("stSidebar")).to_have_attribute("data-collapsed", "true")
