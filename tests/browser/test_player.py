import re
from dataclasses import replace

import numpy as np
import pytest
from playwright.sync_api import expect

from sgica.events import ColumnRevised, ColumnsRefitted
from sgica.runs.run import run_scenario
from sgica.runs.scenario import Scenario
from sgica.widgets.player.page import standalone_page
from tests.browser.harness import chart, go_to, player


def open_file(page, folder, run, title="A run"):
    (folder / "run.html").write_text(standalone_page(run, 0, title), encoding="utf-8")
    page.goto((folder / "run.html").as_uri())
    return player(page)


def expect_step(page, step):
    expect(page.locator(".sgica-player")).to_have_attribute("data-step", str(step))


@pytest.mark.parametrize("method", ["paper", "refined"])
def test_its_residual_is_pythons_forwards_and_backwards(page, tmp_path, method):
    run = run_scenario(Scenario(r=50, s=45, theta=0.12, seed=1, method=method), 60)
    edits = [k for k, it in enumerate(run.trace) if isinstance(it, ColumnRevised | ColumnsRefitted)]
    assert bool(edits) == (method == "refined")
    root = open_file(page, tmp_path, run)
    steps = sorted(
        {*np.linspace(0, len(run.trace) - 1, 7, dtype=int).tolist(), *edits[:2], *edits[-2:]}
    )
    for step in steps + steps[::-1]:
        root.get_by_label("Step", exact=True).fill(str(step))
        expect_step(page, step)
        drawn = root.evaluate("root => Array.from(root.player.replay.residual)")
        np.testing.assert_allclose(
            np.reshape(drawn, (50, 50)), run.trace.residual_at(step), atol=1e-5
        )


def test_the_keys_work_without_a_click_and_not_while_typing(page, address):
    page.goto(f"{address}/deflation?step=0")
    player(page)
    for key, step in [("ArrowRight", 1), ("End", 43), ("ArrowLeft", 42), ("Home", 0)]:
        page.keyboard.press(key)
        expect_step(page, step)
    page.keyboard.press("Space")
    expect_step(page, 2)
    page.keyboard.press("Space")
    paused = player(page).get_attribute("data-step")
    expect(page).to_have_url(re.compile(f"step={paused}&"))
    page.get_by_label("Seed", exact=True).press("End")
    expect_step(page, paused)


def test_a_rotation_plays_to_its_end_and_offers_the_method_that_has_cones(page, address):
    page.goto(f"{address}/deflation?s=12&theta=0.5&method=auto")
    root = player(page)
    expect_step(page, 2)
    expect(root.get_by_label("The factor's density")).to_be_visible()
    root.get_by_label("Speed").select_option("300")
    root.get_by_role("button", name="Play").click()
    expect_step(page, root.get_by_label("Step", exact=True).get_attribute("max"))
    page.get_by_role("button", name="Switch to the paper's method").click()
    expect(root.get_by_label("Rows i₁ and i₂ as points")).to_be_visible()
    expect(root.get_by_label("The factor's density")).to_be_hidden()


def test_cones_opens_on_the_attempt_where_the_player_stopped(page, address):
    page.goto(f"{address}/deflation?v=1")
    player(page).get_by_role("button", name="rejected").click()
    expect_step(page, 14)
    expect(page).to_have_url(re.compile("step=14&"))
    go_to(page, "Cones")
    expect(page.locator(".caption")).to_contain_text("Attempt 1,")


def test_hovering_marks_the_index_in_the_other_panels(page, tmp_path):
    root = open_file(page, tmp_path, run_scenario(Scenario(), 60))
    root.get_by_label("Step", exact=True).fill("5")
    picture = "root => root.querySelector('[data-part=rows]').toDataURL()"
    page.wait_for_function("!document.querySelector('.sgica-player').player.frameRequest")
    before = root.evaluate(picture)
    root.get_by_label("The residual matrix").hover(position={"x": 9, "y": 2})
    expect(root.locator("[data-part=hover]")).to_contain_text("k = 0: (")
    assert root.evaluate(picture) != before


def test_the_file_plays_and_presents_in_a_sandboxed_frame(page, tmp_path):
    (tmp_path / "run.html").write_text(standalone_page(run_scenario(Scenario(), 60), 3, "A run"))
    (tmp_path / "slide.html").write_text(
        '<iframe sandbox="allow-scripts" src="run.html" width=1200 height=700>'
    )
    page.goto((tmp_path / "slide.html").as_uri())
    root = player(page.frame_locator("iframe"))
    root.get_by_role("button", name="Next →").click()
    expect(root).to_have_attribute("data-step", "4")
    root.get_by_role("button", name="Present").click()
    expect(root).to_have_class(re.compile("presenting"))
    assert root.bounding_box()["height"] == 700


def test_labels_stay_text_in_the_file(page, tmp_path):
    labels = tuple(f"</script><b id=bold>{k}</b>" for k in range(60))
    root = open_file(
        page, tmp_path, replace(run_scenario(Scenario(), 60).blind, labels=labels), "<i>"
    )
    page.keyboard.press("ArrowRight")
    expect(root.get_by_role("status")).to_contain_text("</script><b")
    expect(page.locator("#bold, h1 i")).to_have_count(0)


def test_the_page_hands_out_its_figures_and_the_run(page, address):
    page.goto(f"{address}/deflation?v=1")
    figure = chart(page, "progress")
    starts = {"PNG": b"\x89PNG", "SVG": b"<svg"}
    buttons = {figure.get_by_role("button", name=name): start for name, start in starts.items()}
    buttons[page.get_by_test_id("stDownloadButton").first.get_by_role("button").first] = (
        b"<!doctype"
    )
    for button, start in buttons.items():
        with page.expect_download() as download:
            button.click()
        assert download.value.path().read_bytes().startswith(start)


def test_leaving_in_mid_play_keeps_the_step(page, address):
    page.goto(f"{address}/deflation?step=15")
    player(page)
    page.keyboard.press("Space")
    expect_step(page, 17)
    go_to(page, "Cones")
    expect(page.locator(".caption")).to_contain_text("Attempt 2,")
    expect(page).to_have_url(re.compile(r"/cones\?.*step=(1[7-9]|2[01])&"))
