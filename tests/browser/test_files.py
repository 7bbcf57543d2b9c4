"""A visitor's files stay until they are removed, and no longer."""

import io
import re

import numpy as np
from PIL import Image
from playwright.sync_api import expect

from sgica.cli import main
from sgica.io.examples import planted_example
from tests.browser.harness import chart, click_in_chart, go_to, stage, workbench


def upload(page, name, content):
    file = {"name": name, "mimeType": "application/octet-stream", "buffer": content}
    page.locator("input[type=file]").set_input_files(file)


def picture(seed):
    content = io.BytesIO()
    Image.fromarray(np.random.default_rng(seed).integers(0, 255, (40, 40), np.uint8)).save(
        content, "png"
    )
    return content.getvalue()


def test_an_upload_after_another_page_joins_the_earlier_ones(page, address):
    page.goto(f"{address}/unmix")
    upload(page, "one.png", picture(1))
    in_use = page.get_by_text("In use, above")
    expect(in_use).to_contain_text("one")
    go_to(page, "Cones")
    stage(page)
    go_to(page, "Unmix")
    upload(page, "two.png", picture(2))
    expect(in_use).to_contain_text(re.compile("one.*two"))
    page.get_by_role("button", name="Remove one").click()
    expect(in_use).not_to_contain_text("one")


def test_a_sweep_file_is_still_open_after_one_of_its_runs(page, address, tmp_path):
    out = tmp_path / "sweep.jsonl"
    main(["sweep", "--vary=s=2,7", "--vary=r=30,40", "--seeds=1", "--jobs=1", "--out", str(out)])
    page.goto(f"{address}/experiments")
    page.get_by_text("Open a sweep file").click()
    upload(page, out.name, out.read_bytes())
    click_in_chart(page, "sweep_refined", x=1, y=0)
    workbench(page)
    expect(page).to_have_url(re.compile(r"/\?r=30&s=7&.*seed=0&method=refined"))
    page.go_back()
    chart(page, "sweep_refined")
    expect(page.get_by_text("The file holds 8 of 8 runs")).to_be_visible()


def test_a_file_that_was_removed_shows_on_no_page(page, address):
    page.goto(f"{address}/your_data?data=file")
    upload(page, "house.csv", planted_example().text.encode())
    page.get_by_role("button", name="Find the sources").click()
    page.locator(".loadings").wait_for()
    go_to(page, "Covariance")
    expect(stage(page)).to_have_attribute("data-shown", re.compile("own=1"))
    page.go_back()
    page.get_by_role("button", name="Remove house").click()
    expect(page.locator(".loadings")).to_have_count(0)
    go_to(page, "Covariance")
    expect(stage(page)).not_to_have_attribute("data-shown", re.compile("own=1"))
