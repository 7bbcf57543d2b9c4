import re

import pytest
from playwright.sync_api import expect

from sgica.features.unmix.record import every_choice
from sgica.features.unmix.site import site_part
from sgica.runs.link import link_from
from sgica.site.page import shared_files

SMALL = "r=24&s=4&theta=0.3&noise=0.1&seed=0&method=refined"
# Notes the root mean square and the peak of every sound that is started.
LISTEN = """
    window.heard = [];
    const start = AudioBufferSourceNode.prototype.start;
    AudioBufferSourceNode.prototype.start = function () {
        const samples = this.buffer.getChannelData(0);
        const power = samples.reduce((sum, it) => sum + it * it, 0) / samples.length;
        heard.push([Math.sqrt(power), Math.max(...samples.map(Math.abs))]);
        start.call(this);
    };
"""
CONTRAST = """canvas => {
    const { data } = canvas.getContext("2d").getImageData(0, 0, canvas.width, canvas.height);
    const greys = data.filter((_, at) => at % 4 === 0);
    return greys.reduce((sum, grey) => sum + Math.abs(grey - 128), 0) / greys.length;
}"""


@pytest.fixture(scope="module")
def file(tmp_path_factory):
    folder, part = tmp_path_factory.mktemp("unmix"), site_part()
    (page,) = part.make(lambda share: None)
    unmixed = every_choice(link_from(SMALL).scenario)._asdict()
    page = page._replace(values=page.values | {"unmixed": unmixed})
    for name, content in (shared_files([part]) | {page.file: page.html([page])}).items():
        (folder / name).write_bytes(content)
    return (folder / page.file).as_uri()


def test_each_picture_leaves_the_mixtures_as_its_column_is_found(page, file):
    page.goto(file)
    sensor = page.locator(".sensors .slot").first.locator("canvas").last
    mixed = sensor.evaluate(CONTRAST)
    for found in range(5):
        page.keyboard.press("ArrowRight")
        expect(page.locator(".ours .slot:not([inert])")).to_have_count(found)
    assert sensor.evaluate(CONTRAST) < mixed / 4
    page.keyboard.press("ArrowRight")
    assert sensor.evaluate(CONTRAST) == mixed


@pytest.mark.parametrize("size", [(1366, 768), (390, 844)])
def test_present_gives_the_pictures_the_screen_and_keeps_the_clicker(page, file, size):
    page.set_viewport_size({"width": size[0], "height": size[1]})
    page.goto(file)
    page.get_by_role("button", name="Present").click()
    page.keyboard.press("PageDown")
    expect(page.locator(".sgica-unmix.presenting")).to_have_attribute("data-stage", "0")
    for part in (".sgica-unmix .words", ".pca .slot >> nth=-1", ".next"):
        expect(page.locator(part)).to_be_in_viewport(ratio=0.99)
    boxes = [slot.bounding_box() for slot in page.locator(".slot").all()]
    assert sum(box["width"] * box["height"] for box in boxes) > 0.3 * size[0] * size[1]


def test_sounds_wait_to_be_pressed_and_are_evenly_and_safely_loud(page, file):
    page.add_init_script(LISTEN)
    page.goto(file)
    page.get_by_role("button", name="Sounds").click()
    page.get_by_label("Gaussian sources").uncheck()
    expect(page.locator(".sgica-unmix")).to_have_attribute("data-drawn", "sounds,0,0")
    assert page.evaluate("heard") == []
    page.locator(".tile").evaluate_all("tiles => tiles.forEach(tile => tile.click())")
    loudness, peaks = zip(*page.evaluate("heard"), strict=True)
    assert loudness == pytest.approx([0.07] * 20, rel=0.05)  # half a decibel
    assert max(peaks) <= 0.35
    expect(page.locator('.tile[aria-pressed="true"]')).to_have_count(1)
    page.get_by_label("Shuffle the samples").check()
    expect(page.locator('.tile[aria-pressed="true"]')).to_have_count(0)
    assert len(page.evaluate("heard")) == 20


def test_the_switches_and_the_stage_live_in_the_link(page, address):
    page.goto(f"{address}/unmix?{SMALL}&stage=1")
    figure = page.locator(".sgica-unmix")
    expect(figure).to_have_attribute("data-stage", "1")
    page.get_by_label("Gaussian sources").uncheck()
    expect(figure).to_have_attribute("data-drawn", "pictures,0,0")
    page.keyboard.press("ArrowRight")
    expect(page).to_have_url(re.compile("gaussian=0&stage=2&"))
    page.go_back()
    expect(figure).to_have_attribute("data-stage", "1")
    expect(page.locator(".sgica-verdict")).to_contain_text("other seeds")
