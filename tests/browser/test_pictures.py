"""The still figures, the browser and the GIF paint the same cells, and text comes out right."""

import io

import numpy as np
import pytest
from PIL import Image
from playwright.sync_api import expect

from sgica.drawing import palette
from sgica.drawing.bundle import script
from sgica.drawing.matrix import values_figure
from sgica.drawing.shading import Scale
from sgica.export import slide
from sgica.runs.run import run_scenario
from sgica.runs.scenario import Scenario
from tests.browser.harness import figure_of_home
from tests.browser.test_save import saved as saved_from
from tests.browser.test_stage import open_file
from tests.drawing.pixels import assert_bar_over_letter, from_address, on_white, still_cells


@pytest.mark.parametrize("r", [40, 450, 1000])
def test_all_three_paint_a_matrix_alike_and_drop_no_row(page, r):
    rng, side, scale = np.random.default_rng(r), slide.TALLEST, Scale(1.5, "")
    values = np.zeros((r, r))
    values[np.arange(r), rng.permutation(r)] = rng.choice([-2, -0.5, 0.75, 1.25], r)

    margins = values_figure(values, scale, "", 500)["layout"]["margin"]
    still = still_cells(values_figure(values, scale, "", side + margins["t"] + margins["b"]))
    size = min(r, side)
    assert still.shape == (size, size, 4)
    rows, columns = np.nonzero(values)
    assert still[rows * size // r, columns * size // r, 3].all()

    page.add_script_tag(content=script("drawing/web/painter.js"))
    painted = page.evaluate(
        """([r, columns, entries, scale, side]) => {
            const values = new Float64Array(r * r);
            columns.forEach((column, row) => { values[row * r + column] = entries[row]; });
            const cells = { codes: cellCodes(values, scale), colours: scale.colours };
            const [canvas, size] = [document.createElement("canvas"), Math.min(r, side)];
            const axis = evenAxis(upTo(r), 0, size);
            paintCells(freshPen(canvas, size, size), cells, axis, axis);
            return canvas.toDataURL();
        }""",
        [r, columns.tolist(), values[rows, columns].tolist(), scale.for_browser(), side],
    )
    np.testing.assert_allclose(on_white(from_address(painted)), on_white(still), atol=1.5)

    frame = np.array(
        slide.slide("", [slide.matrix_panel("", values, scale)], [], "").convert("RGB")
    )
    left, centres = (slide.WIDTH - side) // 2, ((np.arange(size) + 0.5) * side / size).astype(int)
    cells = frame[np.ix_(slide.TOP + centres, left + centres)]
    inner = np.s_[1:-1, 1:-1]  # the frame shows through the outermost
    np.testing.assert_allclose(cells[inner], on_white(still)[inner], atol=12)  # a GIF's 256 colours


def test_the_browser_keeps_the_share_of_each_sign_where_cells_share_a_pixel(page):
    page.add_script_tag(content=script("drawing/web/painter.js"))
    painted = page.evaluate(
        """(scale) => {
            const values = Float64Array.from({ length: 1e6 }, () => 3 * (Math.random() - 0.5));
            const cells = { codes: cellCodes(values, scale), colours: scale.colours };
            const [canvas, axis] = [document.createElement("canvas"), evenAxis(upTo(1000), 0, 150)];
            paintCells(freshPen(canvas, 150, 150), cells, axis, axis);
            return canvas.toDataURL();
        }""",
        Scale(1, "").for_browser(),
    )
    pixels = np.array(from_address(painted), int)
    assert np.mean(pixels[..., 2] > pixels[..., 0]) == pytest.approx(0.5, abs=0.03)


def test_a_zoom_shows_every_cell_of_a_large_matrix(page, address):
    page.goto(f"{address}/?r=600&s=3&theta=0.05&n=inf")
    figure = figure_of_home(page, "covariance")
    pooled, whole = figure.locator(".imagelayer .im").all()
    expect(whole.locator("image")).to_have_css("opacity", "0")
    figure.evaluate(
        "root => Plotly.relayout(root.firstChild, {'xaxis.range': [0, 99], 'yaxis.range': [99, 0]})"
    )
    expect(whole.locator("image")).to_have_css("opacity", "1")
    expect(pooled.locator("image")).to_have_css("opacity", "0")


def test_a_label_that_reads_like_the_ink_stays_as_it_is(page, address):
    page.emulate_media(color_scheme="dark")  # where the ink is swapped for another colour
    page.goto(f"{address}/your_data")
    page.get_by_text("A file", exact=True).click()
    samples = np.random.default_rng(0).standard_normal((40, 3))
    lines = [f'"b","{palette.INK}","c"', *(",".join(map(str, row)) for row in samples)]
    file = {"name": "ink.csv", "mimeType": "text/csv", "buffer": "\n".join(lines).encode()}
    page.locator("input[type=file]").first.set_input_files(file)
    page.locator(".chart").first.scroll_into_view_if_needed()
    ticks = page.locator(".chart[data-drawn]").first.locator(".ytick text")
    expect(ticks).to_have_text(["b", palette.INK, "c"])
    expect(ticks.first).not_to_have_css("fill", "rgb({}, {}, {})".format(*palette.rgb(palette.INK)))


def assert_sets_the_bar(page, element):
    """Write Σ̄ large, in the font that this element has."""
    family = element.evaluate("element => getComputedStyle(element).fontFamily")
    page.evaluate(
        """async (family) => {
            const probe = document.createElement("p");
            Object.assign(probe, {id: "probe", textContent: "Σ̄"});
            probe.style = `position: fixed; inset: 0; z-index: 9999999; width: 150px; height: 150px;
                color: black; background: white; font: 80px/150px ${family}`;
            document.querySelector("#probe")?.remove();
            document.body.append(probe);
            await document.fonts.load(`80px ${family}`, "Σ̄");
        }""",
        family,
    )
    assert_bar_over_letter(Image.open(io.BytesIO(page.locator("#probe").screenshot())))


def test_the_bar_stands_over_sigma_everywhere(page, address, tmp_path):
    page.goto(f"{address}/?r=0")
    figure = figure_of_home(page, "covariance")
    with page.expect_download() as download:
        figure.get_by_role("button", name="SVG").click()
    saved = download.value.path().rename(tmp_path / "saved.svg")
    for element in (
        page.locator(".reading"),
        page.get_by_test_id("stAlert").locator("p").first,
        figure.get_by_text("the measured covariance"),
    ):
        assert_sets_the_bar(page, element)

    root = open_file(page, tmp_path, run_scenario(Scenario(), 60), Scenario())
    assert_sets_the_bar(page, root.locator("[data-readout]"))
    for svg in (saved.read_bytes(), saved_from(page, root, "svg")):
        page.goto("about:blank")
        page.set_content(svg.decode())
        assert_sets_the_bar(page, page.locator("css=text").first)
