import re

from playwright.sync_api import expect

from tests.browser.harness import (
    chart,
    click_in_chart,
    go_to,
    player,
    server,
    unpack_wheel,
    workbench,
)


def test_one_story_through_all_five_pages(page, address):
    page.goto(f"{address}/?v=1")
    workbench(page)
    expect(page.get_by_text("Recovered all 5 columns")).to_be_visible()

    go_to(page, "Covariance")
    chart(page, "mixing")
    click_in_chart(page, "covariance", x=18, y=59)
    expect(page).to_have_url(re.compile("moves=59%2C18"))

    go_to(page, "Cones")
    chart(page, "cones")
    expect(page.locator(".caption")).to_contain_text("Attempt 0, at (i₁, i₂) = (59, 18)")
    page.get_by_role("button", name="Next").click()
    expect(page.locator(".caption")).to_contain_text("Attempt 1,")

    go_to(page, "L sets")
    chart(page, "sets")
    expect(page.locator(".caption").first).to_contain_text("Attempt 1,")
    click_in_chart(page, "all_sets", x=30, y=2)
    expect(page.locator(".caption").first).to_contain_text("Attempt 2,")

    go_to(page, "Deflation")
    caption = player(page).get_by_role("status")
    page.keyboard.press("ArrowRight")
    expect(caption).to_contain_text("Attempt 3:")
    step = player(page).get_attribute("data-step")
    expect(page).to_have_url(re.compile(f"step={step}&"))
    sentence, link = caption.inner_text(), page.url

    page.reload()
    expect(player(page)).to_have_attribute("data-step", step)
    expect(caption).to_have_text(sentence)
    assert page.url == link


def test_the_browsers_back_button_undoes_a_change(page, address):
    page.goto(f"{address}/cones?v=1")
    chart(page, "cones")
    sources = page.get_by_label("s, sources")
    sources.fill("7")
    sources.press("Enter")
    expect(page).to_have_url(re.compile("&s=7&"))
    page.go_back()
    expect(sources).to_have_value("5")


def test_the_wheel_serves_a_deep_link_as_its_first_request(page, tmp_path):
    unpack_wheel(tmp_path / "site")
    assert (tmp_path / "site/sgica/_app/.streamlit/config.toml").exists()

    with server(cwd=tmp_path / "site") as (address, _):
        page.goto(f"{address}/l_sets?r=80&seed=1")
        chart(page, "sets")
        expect(page.get_by_label("r, sensors")).to_have_value("80")
        go_to(page, "Covariance")
        chart(page, "mixing")


def test_one_press_of_back_returns_to_the_page_before(page, address):
    page.goto(f"{address}/covariance?seed=5")
    chart(page, "mixing")
    go_to(page, "Cones")
    chart(page, "cones")
    expect(page).to_have_url(re.compile(r"/cones\?.*seed=5"))
    page.go_back()
    chart(page, "mixing")
    expect(page.get_by_label("Seed", exact=True)).to_have_value("5")


def test_the_method_shown_is_the_method_run_on_every_page(page, address):
    page.goto(f"{address}/your_data")
    page.get_by_role("button", name="Find the sources").click()
    page.locator(".loadings").wait_for()
    go_to(page, "Home")
    workbench(page)
    expect(page.get_by_role("radio", name="Auto")).to_be_checked()
    for name, figure in (("Cones", "cones"), ("L sets", "sets")):
        go_to(page, name)
        chart(page, figure)
        expect(page.get_by_role("radio", name="Auto")).to_be_checked()
