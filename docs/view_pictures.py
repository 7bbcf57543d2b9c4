"""Redraw the pictures of the four views, and the README's animation, from the worked example.

It needs Chromium. Run: python -m docs.view_pictures
"""

import io
import tempfile
from pathlib import Path

from PIL import Image
from playwright.sync_api import Page

from sgica.features.stage.standalone import standalone_page
from sgica.runs.link import View
from sgica.runs.run import run_scenario
from sgica.runs.scenario import WORKED_EXAMPLE
from tests.browser.harness import chromium, stage

DOCS = Path(__file__).parent
STILLS = {"covariance": 1, "cones": 4, "l_sets": 5, "deflation": 7}  # each view's step
FRAMES_A_MOVE, FRAME_LASTS, REST = 6, 70, 1500  # milliseconds
# The states that the animation passes through.
WALK = [
    {"view": "covariance", "step": 1, "apart": True},
    {"apart": False},
    {"view": "cones", "step": 2},
    {"step": 4},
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


def picture(page: Page) -> Image.Image:
    """From the title down to the line of arithmetic."""
    line = page.locator("[data-readout]").bounding_box()
    assert line is not None
    image = Image.open(io.BytesIO(page.screenshot())).convert("RGB")
    return image.crop((0, 0, image.width, round(line["y"] + line["height"]) + 6))


def main() -> None:
    html = standalone_page(run_scenario(WORKED_EXAMPLE, 60), View(), "The worked example")
    with chromium() as browser, tempfile.TemporaryDirectory() as folder:
        (file := Path(folder, "run.html")).write_text(html, encoding="utf-8")
        page = browser.new_page(viewport={"width": 1200, "height": 660})
        page.goto(file.as_uri())
        root = stage(page)
        for view, step in STILLS.items():
            root.evaluate(
                "(root, state) => root.stage.change(state, 0)", {"view": view, "step": step}
            )
            page.wait_for_timeout(200)
            picture(page).quantize(255, Image.Quantize.FASTOCTREE).save(
                DOCS / f"{view}.png", optimize=True
            )

        frames, durations = [], []
        for place, state in enumerate(WALK):
            root.evaluate(MOVE_TO, state)
            for frame in range(1 if place else FRAMES_A_MOVE, FRAMES_A_MOVE + 1):
                root.evaluate(HOLD_AT, frame / FRAMES_A_MOVE)
                image = picture(page)
                frames.append(
                    image.resize((900, image.height * 3 // 4)).quantize(
                        128, Image.Quantize.FASTOCTREE
                    )
                )
                durations.append(REST if frame == FRAMES_A_MOVE else FRAME_LASTS)
        options = {"save_all": True, "append_images": frames[1:], "duration": durations, "loop": 0}
        frames[0].save(DOCS / "stage.gif", **options)


if __name__ == "__main__":
    main()
