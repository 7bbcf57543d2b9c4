"""Redraw the docs' pictures of the pages, and the README's animations, from the running app.

It needs Chromium. Run: python -m docs.view_pictures
"""

import io
from pathlib import Path

from PIL import Image
from playwright.sync_api import Page

from sgica.runs.link import scenario_query
from sgica.runs.scenario import OPENING, WORKED_EXAMPLE
from tests.browser.harness import chromium, server, slider, stage, stop_of

DOCS = Path(__file__).parent
SETTLE = 1500  # milliseconds, for a picture to stop moving

FAILING = "r=48&s=10&theta=0.2&n=1e6&noise=0.1&seed=1479&draw=nested"
UNMIXED = "r=40&s=4&theta=0.3&noise=0.1&seed=0&method=refined"
# Each picture's link, and what the page holds once it is complete.
PAGES = {
    "home": ("", "[data-explained]"),
    "failure": (f"?{FAILING}", "[data-explained]"),
    "lessons": ("lessons?tour=line", "[data-ready]"),
    "play": ("play", "[data-ready]"),
    "guarantees": ("guarantees?proof=third", "[data-ready]"),
    "experiments": ("experiments", "text=Results as CSV"),
    "exponents": ("experiments?sweep=exponents", "[data-name=figure_samples][data-drawn]"),
    "compare": ("compare", ".sgica-compare[data-complete]"),
    "your_data": ("your_data", "[data-drawn]"),
}
HEIGHTS = {"failure": 860, "exponents": 1200}
VIEW_STEPS = {"covariance": 1, "cones": 4, "l_sets": 5, "deflation": 7}

STOPS_DRAGGED = 6
FRAMES_A_MOVE = 5
FRAME_LASTS, REST = 80, 1500  # milliseconds
# The states that the animation passes through.
WALK = [
    {"view": "covariance", "step": 1, "apart": True},
    {"apart": False},
    {"view": "cones", "step": 4},
    *({"view": "l_sets", "step": 5, "part": part} for part in range(4)),
    {"view": "deflation", "step": 7},
]
# The page's clock is held, so that a frame does not depend on how fast it is taken.
MOVE_TO = """(root, state) => {
    performance.now = () => 0;
    root.stage.change(state, 1000);
}"""
HOLD_AT = """(root, share) => {
    performance.now = () => 1000 * share;
    root.stage.paint();
}"""


def opened(screenshot: bytes) -> Image.Image:
    return Image.open(io.BytesIO(screenshot)).convert("RGB")


def save(image: Image.Image, name: str) -> None:
    if image.mode == "RGB":
        image = image.quantize(255, Image.Quantize.FASTOCTREE)
    image.save(DOCS / "pictures" / f"{name}.png", optimize=True)


def draw_pages(page: Page, address: str) -> None:
    for name, (link, complete) in PAGES.items():
        page.set_viewport_size({"width": 1280, "height": HEIGHTS.get(name, 720)})
        page.goto(f"{address}/{link}")
        page.locator(complete).first.wait_for(state="attached")
        if "explained" in complete:  # the bars under the sliders come last
            page.wait_for_timeout(20 * SETTLE)
        page.wait_for_timeout(SETTLE)
        save(opened(page.screenshot()), name)


def draw_unmix(page: Page, address: str) -> None:
    page.set_viewport_size({"width": 1280, "height": 900})
    page.goto(f"{address}/unmix?{UNMIXED}")
    columns = page.locator(".sgica-unmix[data-drawn] .columns")
    save(opened(columns.screenshot()).convert("L").quantize(16), "unmix")


def view_picture(page: Page) -> Image.Image:
    """The drawing, and the line of arithmetic under it."""
    top = page.locator('[data-part="picture"]').bounding_box()
    line = page.locator("[data-readout]").bounding_box()
    assert top is not None and line is not None
    image = opened(page.screenshot())
    return image.crop((0, round(top["y"]), image.width, round(line["y"] + line["height"]) + 6))


def draw_views(page: Page, address: str) -> None:
    page.set_viewport_size({"width": 1200, "height": 760})
    for view, step in VIEW_STEPS.items():
        page.goto(f"{address}/{view}?{scenario_query(WORKED_EXAMPLE)}&step={step}")
        stage(page)
        page.wait_for_timeout(SETTLE)
        save(view_picture(page), view)


def draw_animation(page: Page) -> None:
    """`page` shows any view of the worked example."""
    root, frames, durations = stage(page), [], []
    size = (840, 400)
    for place, state in enumerate(WALK):
        root.evaluate(MOVE_TO, state)
        for frame in range(1 if place else FRAMES_A_MOVE, FRAMES_A_MOVE + 1):
            root.evaluate(HOLD_AT, frame / FRAMES_A_MOVE)
            image = view_picture(page).resize(size, Image.Resampling.LANCZOS)
            frames.append(image.quantize(64, Image.Quantize.FASTOCTREE))
            durations.append(REST if frame == FRAMES_A_MOVE else FRAME_LASTS)
    options = {"save_all": True, "append_images": frames[1:], "duration": durations, "loop": 0}
    frames[0].save(DOCS / "stage.gif", **options)


def draw_dragging(page: Page, address: str) -> None:
    """θ is dragged up and back on Cones, with one frame for each of its stops."""
    page.set_viewport_size({"width": 1200, "height": 640})
    page.emulate_media(reduced_motion="reduce")
    page.goto(f"{address}/cones?{scenario_query(OPENING)}")
    page.locator('[data-ahead="done"]').wait_for()
    theta, frames = slider(page, "theta"), []
    start = int(theta.input_value())
    whole, line = stage(page).bounding_box(), page.locator("[data-readout]").bounding_box()
    assert whole is not None and line is not None
    page.mouse.move(*stop_of(theta, start))
    page.mouse.down()
    for place in [*range(start, start + STOPS_DRAGGED), *range(start + STOPS_DRAGGED, start, -1)]:
        page.mouse.move(*stop_of(theta, place))
        stage(page)
        page.wait_for_timeout(300)
        image = opened(page.screenshot()).crop((0, round(whole["y"]), 1200, round(line["y"])))
        image.thumbnail((840, 840), Image.Resampling.LANCZOS)
        frames.append(image.quantize(96, Image.Quantize.FASTOCTREE))
    page.mouse.up()
    options = {"save_all": True, "append_images": frames[1:], "duration": 550, "loop": 0}
    frames[0].save(DOCS / "what-if.gif", **options)


def main() -> None:
    with chromium() as browser, server() as (address, _):
        page = browser.new_page()
        page.set_default_timeout(120_000)
        draw_pages(page, address)
        draw_unmix(page, address)
        draw_views(page, address)
        draw_animation(page)
        draw_dragging(page, address)


if __name__ == "__main__":
    main()
