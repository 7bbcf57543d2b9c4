"""The still figures, the player and the GIF paint the same cells, and text comes out right."""

import io

import numpy as np
import pytest
from PIL import Image
from playwright.sync_api import expect

from sgica.export import slide
from sgica.figures.estimate import estimate_figure, truth_figure
from sgica.figures.film import factor_figure
from sgica.figures.matrix import values_figure
from sgica.figures.subtraction import residual_figure
from sgica.runs.run import run_scenario
from sgica.runs.scenario import Scenario
from sgica.runs.scene import scene_at
from sgica.views import palette
from sgica.views.film import film
from sgica.views.plane import plane
from sgica.views.shading import Scale
from sgica.widgets.bundle import script
from tests.app.pixels import assert_bar_over_letter, from_address, on_white, still_cells
from tests.browser.harness import chart
from tests.browser.test_player import open_file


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

    page.add_script_tag(content=script("matrix/cells.js"))
    painted = page.evaluate(
        """([r, columns, entries, scale, side]) => {
            const values = new Float64Array(r * r);
            columns.forEach((column, row) => { values[row * r + column] = entries[row]; });
            return cellImage(cellCodes(values, scale), r, scale.colours, side, side).toDataURL();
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


@pytest.mark.parametrize("method", ["paper", "refined", "rotation"])
def test_the_player_shows_what_the_still_figures_show(page, tmp_path, method):
    run = run_scenario(Scenario(method=method), 60)
    root = open_file(page, tmp_path, run)
    expect(root.locator(".colour-bar:visible")).to_contain_text(
        ["mixing weight", "covariance"] if run.turned else ["covariance", "mixing weight"]
    )
    last = len(run.trace) - 1
    for step in (last // 2, last, 7):
        root.get_by_label("Step", exact=True).fill(str(step))
        page.wait_for_function("!document.querySelector('.sgica-player').player.frameRequest")
        painted = root.evaluate(
            """root => Object.fromEntries(root.player.panels.flatMap((panel) =>
                Object.entries(panel.images).map(([name, it]) => [name, it.image.toDataURL()])))"""
        )
        stills = {"residual": residual_figure(run, step, 400), "A": truth_figure(run, 400)}
        if run.turned:
            stills["factor"] = factor_figure(film(run), step, 400)
        else:
            stills["Â"] = estimate_figure(run, step, 400)
        for name, figure in stills.items():
            difference = on_white(from_address(painted[name])) - on_white(still_cells(figure))
            # The player has single precision, which can tip a cell into the next shade.
            assert np.abs(difference).max() < 8
            assert (np.abs(difference) > 1.5).mean() < 0.002
        if run.attempt_under_way(step):
            reach = root.evaluate("root => root.player.panels[1].reach")
            assert reach == pytest.approx(plane(scene_at(run, step)).reach, rel=1e-4)


def test_a_zoom_shows_every_cell_of_a_large_matrix(page, address):
    page.goto(f"{address}/covariance?r=600&s=3&theta=0.05&n=inf")
    figure = chart(page, "covariance")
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
    page.goto(f"{address}/covariance?matrix=sample&r=0")
    figure = chart(page, "covariance")
    with page.expect_download() as download:
        figure.get_by_role("button", name="SVG").click()
    saved = download.value.path().rename(tmp_path / "saved.svg")
    for element in (
        page.get_by_text("Sample Σ̄"),
        page.locator(".heading h1"),
        page.get_by_test_id("stAlert").locator("p").first,
        page.get_by_test_id("stSidebar").locator("p").first,
        figure.get_by_text("Σ̄", exact=True),
    ):
        assert_sets_the_bar(page, element)

    root = open_file(page, tmp_path, run_scenario(Scenario(), 60))
    assert_sets_the_bar(page, root.get_by_role("status"))
    page.goto("about:blank")
    page.set_content(saved.read_text(encoding="utf-8"))
    assert_sets_the_bar(page, page.get_by_text("Σ̄", exact=True))
