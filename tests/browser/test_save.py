"""Saved pictures, read back by other programs, and one panel in a frame."""

import io
import re
import subprocess
from dataclasses import replace
from typing import get_args
from xml.etree import ElementTree

import numpy as np
import pytest
from PIL import Image, ImageFilter
from playwright.sync_api import expect

from sgica.cli import main
from sgica.runs.link import StageView, link_from, scenario_query
from sgica.runs.scenario import OPENING
from tests.browser.harness import require, slider, stage, stop_of, workbench

SVG = "{http://www.w3.org/2000/svg}"
SMALL = scenario_query(replace(OPENING, r=30))
VIEW_NAMES = dict(
    zip(get_args(StageView), ["Covariance", "Cones", "L sets", "Deflation"], strict=True)
)


def output_of(program, *arguments, given):
    require(program)
    return subprocess.run(
        [program, *arguments], input=given, capture_output=True, check=True
    ).stdout


def picture(content):
    return Image.open(io.BytesIO(content))


def rendered(svg):
    return picture(output_of("rsvg-convert", given=svg))


def unlike(first, second):
    """The share of the picture that differs, once the shapes of letters are blurred away."""
    a, b = (
        np.array(each.convert("RGB").resize(first.size).filter(ImageFilter.BoxBlur(4)), float)
        for each in (first, second)
    )
    return np.mean(np.abs(a - b).max(axis=2) > 40)


def choose(root, panel=""):
    if not root.locator("[data-save=svg]").is_visible():
        root.get_by_text("Save", exact=True).click()
    if (menu := root.get_by_label("What to save")).is_visible():
        menu.select_option(panel)


def saved(page, root, kind, panel=""):
    choose(root, panel)
    with page.expect_download() as download:
        root.locator(f"[data-save={kind}]").click()
    page.keyboard.press("Escape")
    expect(root.locator("[data-save=svg]")).to_be_hidden()
    page.mouse.click(1, 1)
    return download.value.path().read_bytes()


def open_export(page, folder, link, *options):
    main(["export", str(folder / "run.html"), "--link", link, *options])
    page.goto((folder / "run.html").as_uri())
    return stage(page)


@pytest.mark.parametrize("method", ["paper", "refined", "rotation", "auto"])
def test_another_program_draws_the_svg_as_the_canvas_shows_it(page, tmp_path, method):
    page.emulate_media(reduced_motion="reduce")
    root = open_export(page, tmp_path, f"cones?{SMALL.replace('paper', method)}")
    canvas, drawings = root.locator('[data-part="canvas"]'), {}
    for view, name in VIEW_NAMES.items():
        root.get_by_role("button", name=name).click()
        expect(root).to_have_attribute("data-stage", view)
        drawings[view] = rendered(saved(page, root, "svg"))
        on_screen = picture(canvas.screenshot())
        assert unlike(on_screen, drawings[view]) < 0.01, view
    assert unlike(drawings["covariance"], drawings["deflation"]) > 0.05
    assert unlike(picture(saved(page, root, "png")), rendered(saved(page, root, "svg"))) < 0.03


def test_a_dark_page_saves_a_pinned_panel_on_white_with_the_link_that_makes_it(page, address):
    page.emulate_media(color_scheme="dark")
    page.goto(f"{address}/cones?{SMALL}&pin=n:1000")
    root = stage(page)
    expect(root).to_have_attribute("data-pinned-l", re.compile(r"\d"))
    svg = saved(page, root, "svg", "votes")
    drawing = ElementTree.fromstring(svg)
    texts = [text.text for text in drawing.iter(f"{SVG}text")]
    assert texts.count("Stacked by slope: one vote each") == 2
    assert rendered(svg).convert("RGB").getpixel((0, int(drawing.get("height")) - 1)) == (255,) * 3

    png = picture(saved(page, root, "png", "votes"))
    assert png.size == tuple(3 * int(drawing.get(side)) for side in ("width", "height"))
    assert png.text["Source"] == drawing.find(f"{SVG}desc").text
    page.goto(png.text["Source"])
    expect(stage(page)).to_have_attribute("data-panel", "votes")
    expect(stage(page)).to_have_attribute("data-pinned-l", re.compile(r"\d"))

    choose(root)
    root.get_by_label("On a dark background").check()
    assert max(picture(saved(page, root, "png")).convert("RGB").getpixel((0, 200))) < 40


def test_a_large_matrix_is_a_bitmap_and_home_saves_its_pictures(page, address):
    page.goto(f"{address}/?r=150&s=40&theta=0.3&n=inf")
    workbench(page)
    root = page.locator(".sgica-workbench")
    svg = saved(page, root, "svg", "covariance")
    assert ElementTree.fromstring(svg).find(f".//{SVG}image") is not None
    assert unlike(rendered(svg), picture(saved(page, root, "png", "covariance"))) < 0.02
    assert "Â − A".encode() in saved(page, root, "svg")


def test_the_pdf_is_one_vector_page_of_the_pictures_size(page, address):
    page.goto(f"{address}/deflation?{SMALL}")
    root = stage(page)
    box = root.locator('[data-part="canvas"]').bounding_box()
    choose(root)
    page.evaluate("() => { window.print = () => { window.wasAskedToPrint = true } }")
    root.locator("[data-save=pdf]").click()
    assert page.evaluate("window.wasAskedToPrint")
    pdf = page.pdf(prefer_css_page_size=True)
    about = output_of("pdfinfo", "-", given=pdf).decode()
    assert re.search(r"Pages: +1\n", about)
    size = map(float, re.search(r"Page size: +(\S+) x (\S+)", about).groups())
    assert list(size) == pytest.approx([0.75 * box["width"], 0.75 * box["height"]], abs=2)
    assert "What is left" in output_of("pdftotext", "-", "-", given=pdf).decode()
    assert b"/Subtype /Image" not in pdf
    assert f"{address}/deflation?r=30".encode() in pdf


def test_a_dark_page_prints_undistorted_and_on_white(page, address):
    page.emulate_media(color_scheme="dark")
    page.goto(f"{address}/cones?{SMALL}")
    dark = stage(page).evaluate("root => getComputedStyle(root).backgroundColor")
    pdf = page.pdf(format="A4", print_background=True)
    sheet = picture(output_of("pdftoppm", "-png", "-r", "40", "-l", "1", "-", given=pdf))
    assert np.median(np.array(sheet.convert("L"))) == 255
    images = output_of("pdfimages", "-list", "-", given=pdf).decode().splitlines()[2:]
    # On screen the cells are at most a fifth wider than tall. The colour key is one row.
    matrices = [image.split() for image in images if int(image.split()[4]) > 1]
    assert matrices
    for across, down in (map(int, matrix[12:14]) for matrix in matrices):
        assert across == pytest.approx(down, rel=0.2)
    expect(stage(page)).to_have_css("background-color", dark)


def test_the_offered_frame_shows_one_large_panel_that_its_slider_moves(page, tmp_path):
    root = open_export(page, tmp_path, "cones?r=30&s=3&theta=0.3&seed=2&step=4", "--slider=theta")
    choose(root, "plane")
    root.get_by_role("button", name="Embed").click()
    (tmp_path / "notes.html").write_text(root.get_by_label("The frame to paste").input_value())
    page.goto((tmp_path / "notes.html").as_uri())
    frame = page.frame_locator("iframe")
    root = stage(frame)
    expect(root).to_have_attribute("data-step", "4")
    assert root.bounding_box() | {"x": 0, "y": 0} == {"x": 0, "y": 0, "width": 720, "height": 400}
    plane = root.locator('[data-region="plane"]').bounding_box()
    assert plane["width"] > 450
    assert plane["height"] > 250
    expect(root.locator("[data-readout]")).to_be_in_viewport(ratio=1)

    expect(root).to_have_attribute("data-ahead", "done")
    page.mouse.click(*stop_of(slider(frame, "theta"), 11))
    expect(root).to_have_attribute("data-shown", re.compile("theta=0.4&"))
    assert link_from(root.get_attribute("data-shown")).view.panel == "plane"
    for _ in range(6):
        root.get_by_role("button", name="Next").click()
    expect(root).to_have_attribute("data-stage", "cones")
    root.get_by_role("button", name="Whole view").click()
    expect(root.locator('[data-region="matrix"]')).to_be_attached()
