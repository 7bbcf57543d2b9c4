import re

from playwright.sync_api import expect

from tests.browser.harness import (
    go_to,
    server,
    stage,
    unpack_wheel,
    workbench,
)


def test_the_browsers_back_button_undoes_a_change(page, address):
    page.goto(f"{address}/cones?v=1")
    stage(page)
    sources = page.get_by_label("Type s")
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
        stage(page)
        expect(page.get_by_label("Type r")).to_have_value("80")
        go_to(page, "Covariance")
        stage(page)


def test_the_method_shown_is_the_method_run_on_every_page(page, address):
    page.goto(f"{address}/your_data")
    page.get_by_role("button", name="Find the sources").click()
    page.locator(".loadings").wait_for()
    go_to(page, "Home")
    workbench(page)
    expect(page.get_by_role("button", name="Settings")).to_contain_text("auto method")
    page.get_by_role("button", name="Settings").click()
    expect(page.get_by_role("radio", name="Auto")).to_be_checked()
    page.keyboard.press("Escape")
    go_to(page, "Cones")
    stage(page)
    page.get_by_role("button", name="Settings").click()
    expect(page.get_by_role("radio", name="Auto")).to_be_checked()


def test_start_here_opens_the_tour_even_after_a_lesson(page, address):
    page.goto(f"{address}/?lesson=4")
    page.get_by_role("button", name="Start here").click()
    expect(page).to_have_url(re.compile(r"/lessons\?(?!.*lesson=).*v=1"))
    expect(page.get_by_role("heading", name="Start here")).to_be_visible()


def test_the_settings_are_right_when_first_opened_after_a_change(page, address):
    page.goto(f"{address}/?method=refined&noise=0.3")
    workbench(page)
    page.get_by_label("Type s").fill("4")
    page.keyboard.press("Enter")
    expect(page).to_have_url(re.compile("&s=4&"))
    workbench(page)
    page.get_by_role("button", name="Settings").click()
    expect(page.get_by_role("radio", name="Refined:")).to_be_checked()
    expect(page.get_by_label("σ, noise")).to_have_value("0.3")
    expect(page.get_by_label("Show the truth").first).to_be_checked()
