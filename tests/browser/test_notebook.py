"""The lecturer's copy of the homework: executed, saved, converted to HTML, and then used."""

import nbformat
import pytest
from nbclient import NotebookClient
from nbconvert import HTMLExporter
from playwright.sync_api import expect

from sgica.cli import main
from tests.browser.harness import ROOT


@pytest.fixture(scope="module")
def solutions(tmp_path_factory):
    folder = tmp_path_factory.mktemp("homework")
    main(["homework", str(folder), "--solutions"])
    notebook = nbformat.read(folder / "solutions.ipynb", 4)
    # Any cell that raises fails this, and the last one asserts that all four steps pass.
    NotebookClient(notebook, startup_timeout=300).execute(cwd=str(ROOT))
    nbformat.write(notebook, folder / "solutions.ipynb")
    exporter = HTMLExporter(mathjax_url="data:,", require_js_url="data:,")
    html, _ = exporter.from_filename(str(folder / "solutions.ipynb"))
    (folder / "solutions.html").write_text(html, encoding="utf-8")
    return folder / "solutions.html"


def stage_in(page, place):
    page.locator("iframe").nth(place).scroll_into_view_if_needed()
    stage = page.frame_locator("iframe").nth(place).locator(".sgica-stage[data-ready]")
    stage.wait_for()
    return stage


def test_a_converted_notebook_has_living_stages_that_keep_to_themselves(solutions, page):
    page.goto(solutions.as_uri())
    expect(page.get_by_text("✓ choose_set passed")).to_have_count(2)
    expect(page.get_by_text("The run stopped:").and_(page.locator("pre"))).to_have_count(0)
    entries = page.evaluate("history.length")
    first, second = stage_in(page, 0), stage_in(page, 1)
    expect(second).to_have_attribute("data-l", "5,6,7,8,9,10,11")
    expect(second).to_contain_text("Your choose_set gave the paper's L")

    # The notebook has the keys, even with a stage in full view.
    page.evaluate("() => { keys = []; onkeydown = (key) => keys.push(key.defaultPrevented) }")
    page.keyboard.press("ArrowRight")
    assert page.evaluate("keys") == [False]

    first.get_by_role("button", name="Cones").click()
    first.get_by_role("button", name="Deflation").click()
    page.keyboard.press("Home")
    expect(first).to_have_attribute("data-step", "0")
    expect(second).to_have_attribute("data-step", "4")
    expect(second).to_have_attribute("data-stage", "cones")
    assert (page.url, page.evaluate("history.length")) == (solutions.as_uri(), entries)

    pair = stage_in(page, 6)
    expect(pair).to_contain_text("where the median is")
    pair.get_by_role("button", name="Unpin").click()
    expect(pair).not_to_have_attribute("data-pinned-l", "5,6,7,8,9,10,11")
    pair.get_by_role("button", name="Pin").click()
    expect(pair).to_have_attribute("data-pinned-l", "5,6,7,8,9,10,11")
    expect(pair).to_contain_text("With the paper's method, the column is right")
