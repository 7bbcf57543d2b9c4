"""A lecturer gathers a talk, edits it, takes it away and prints it."""

import re

from playwright.sync_api import expect

from sgica.runs.link import link_from
from sgica.talks.file import Scene, Talk, open_talk, place_of
from sgica.talks.page import talk_page
from tests.browser.axe import violations
from tests.browser.harness import go_to, slider, stage, stop_of, workbench
from tests.browser.test_save import output_of

SMALL = "r=30&s=3&theta=0.25&n=10000&noise=0.1&seed=2"
WORDS = '<b>Look</b> at {r} & "this" \\ <img src=x onerror=alert(1)>'


def press(page, name):
    page.get_by_role("button", name=name, exact=True).click()


def add_to_talk(page, number):
    if page.get_by_text("Save", exact=True).is_visible():
        page.get_by_text("Save", exact=True).click()
    press(page, "Add to my talk")
    expect(page.get_by_text(f"Added as scene {number}.")).to_be_visible()


def scenes(page):
    return page.get_by_role("listbox", name="Scenes").get_by_role("option")


def downloaded(page, button, folder):
    with page.expect_download(timeout=120_000) as download:
        press(page, button)
    path = folder / download.value.suggested_filename
    download.value.save_as(path)
    return path


def open_file(page, text):
    content = {"name": "other.toml", "mimeType": "text/plain", "buffer": text.encode()}
    page.locator(".talk-editor input[type=file]").set_input_files(content)


def test_a_lecturer_gathers_edits_exports_and_prints_a_talk(page, address, tmp_path):
    page.emulate_media(reduced_motion="reduce")
    page.goto(f"{address}/lessons?{SMALL}&talk=mine")
    expect(page.get_by_text("no scenes yet")).to_be_visible()
    page.keyboard.press("PageDown")
    go_to(page, "Home")
    workbench(page)
    add_to_talk(page, 1)
    go_to(page, "Cones")
    stage(page).get_by_role("button", name="Back").click()
    step = stage(page).get_attribute("data-step")
    add_to_talk(page, 2)
    go_to(page, "Unmix")
    page.locator("[data-drawn]").wait_for()
    add_to_talk(page, 3)
    page.goto(f"{address}/lessons?tour=median")
    stage(page)
    add_to_talk(page, 4)

    press(page, "My talk")
    expect(scenes(page)).to_have_count(4)
    scenes(page).nth(1).click()
    page.get_by_label("Your words").fill(WORDS)
    press(page, "Move up")
    page.get_by_label("Title").fill("Week 7")
    page.reload()
    caption = page.locator("[data-caption]")
    expect(caption).to_have_text(WORDS)
    expect(stage(page)).to_have_attribute("data-step", step)
    assert violations(page) == []

    saved = downloaded(page, "Download", tmp_path)
    talk = open_talk(saved)
    places = [place_of(scene.link) for scene in talk.scenes]
    assert (saved.name, talk.title, talk.scenes[0].text) == ("week-7.toml", "Week 7", WORDS)
    assert [place.page for place in places] == ["cones", "home", "unmix", "lessons"]
    assert {place.link.scenario for place in places[:3]} == {link_from(SMALL).scenario}

    open_file(page, saved.read_text().replace("home?r=30", "home?r=banana"))
    expect(page.locator(".talk-editor")).to_contain_text("scene 2: r must be")
    expect(scenes(page)).to_have_count(4)
    press(page, "Remove")
    expect(scenes(page)).to_have_count(3)
    press(page, "Undo")
    expect(caption).to_have_text(WORDS)
    press(page, "New")
    expect(page.get_by_text("no scenes yet")).to_be_visible()
    open_file(page, saved.read_text())
    expect(caption).to_have_text(WORDS)

    with page.context.browser.new_context() as stranger:
        other = stranger.new_page()
        other.goto(page.url)
        expect(other.get_by_text("no scenes yet")).to_be_visible()

    exported = downloaded(page, "Export as one HTML file", tmp_path)
    page.context.set_offline(True)
    page.goto(exported.as_uri())
    expect(caption).to_have_text(WORDS)
    press(page, "Present")
    expect(stage(page)).to_have_attribute("data-step", step)
    page.keyboard.press("ArrowDown")
    expect(stage(page)).to_have_attribute("data-step", str(int(step) + 1))
    page.locator('[data-slider="n"]').press("ArrowLeft")
    expect(stage(page)).not_to_have_attribute("data-shown", re.compile("n=10000&"))
    press(page, "Next →")
    workbench(page)
    page.keyboard.press("PageDown")
    expect(page.locator(".sgica-unmix .ours canvas")).to_have_count(3)
    page.keyboard.press("ArrowRight")
    stage(page)
    page.get_by_role("button", name="The middle one").click()
    expect(caption).to_contain_text("Yes.")
    press(page, "Exit")

    page.locator('[data-handout="ready"]').wait_for(state="attached", timeout=60_000)
    sheets = output_of("pdftotext", "-", "-", given=page.pdf()).decode().split("\f")[:-1]
    pictures = ["Stacked by slope", "the hidden mixing", "FastICA", "Lifted out"]
    assert len(sheets) == len(pictures)
    assert [title in sheet for title, sheet in zip(pictures, sheets, strict=True)] == [True] * 4
    assert "<b>Look</b> at {r}" in sheets[0]


def test_a_scene_reached_by_a_slider_keeps_that_slider_and_its_rows(page, tmp_path):
    link = "l_sets?r=48&s=3&theta=0.6&n=1e6&noise=0.1&seed=1479&draw=nested"
    scene = Scene(f"{link}&hold=43,44&anchor=theta:0.2", "")
    (path := tmp_path / "talk.html").write_bytes(talk_page(Talk("Week 7", (scene,))))
    page.goto(path.as_uri())
    # At θ = 0.2 the pair's source has 16 rows that matter, and at 0.6 there would be 42.
    has_first_rows = "root => root.stage.facts.rows.length === 16"
    root = stage(page).element_handle()
    page.wait_for_function(has_first_rows, arg=root)
    expect(stage(page)).to_have_attribute("data-ahead", "done")
    theta = slider(page, "theta")
    page.mouse.click(*stop_of(theta, 0))
    expect(stage(page)).not_to_have_attribute("data-shown", re.compile(r"theta=0\.6&"))
    assert root.evaluate(has_first_rows)


def test_a_sheet_of_the_handout_does_not_depend_on_those_before_it(page, tmp_path):
    def last_picture(*links):
        path = tmp_path / f"{len(links)}.html"
        path.write_bytes(talk_page(Talk("Week 7", tuple(Scene(link, "") for link in links))))
        page.goto(path.as_uri())
        page.locator('[data-handout="ready"]').wait_for(state="attached", timeout=60_000)
        options = ["-png", "-r", "40", "-f", str(len(links)), "-y", "50", "-"]
        return output_of("pdftoppm", *options, given=page.pdf())

    cones = "cones?r=48&s=3&theta=0.2&n=1e6&seed=1479&draw=nested"
    assert last_picture("lessons?tour=line", cones) == last_picture(cones)
