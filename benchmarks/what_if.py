"""The sliders of the four views, in Chromium. Run: python -m benchmarks.what_if

From 2 s after a view opens on a new server, the mouse takes each slider to both ends and back. A
move is timed from the pointer's event until the run at that stop has been painted.
"""

import sys

import numpy as np
from playwright.sync_api import Browser, Page

from benchmarks.report import header, note, row
from sgica.runs.link import scenario_query
from sgica.runs.scenario import OPENING
from tests.browser.harness import chromium, server, slider, stage, stop_of

# Each link with its target, in milliseconds.
SCENES = {
    "the opening scene": (scenario_query(OPENING), 50),
    "r = s = 100": ("r=100&s=100&theta=0.04&n=1e6&noise=0.1&seed=1000&draw=nested", 50),
    "r = s = 300": ("r=300&s=300&theta=0.02&n=1e8&noise=0.1&seed=1000&draw=nested", 300),
}
# Each slider is dragged on another view.
VIEWS = {"theta": "cones", "n": "covariance", "s": "l_sets", "r": "deflation"}
SERVER_START = (
    8000  # milliseconds, in which a server starts its workers and makes the opening Unmix
)
FIRST_MOVE, BETWEEN_MOVES = 2000, 40  # milliseconds

# A message posted from a frame's callback arrives once that frame has been painted.
WATCH = """root => addEventListener("input", ({ timeStamp }) => {
    window.toPaint = new Promise((resolve) => {
        const look = () => {
            if (root.dataset.waiting?.startsWith("Release")) return resolve(null);
            if (root.dataset.waiting) return requestAnimationFrame(look);
            const { port1, port2 } = new MessageChannel();
            port1.onmessage = () => resolve(performance.now() - timeStamp);
            port2.postMessage(0);
        };
        requestAnimationFrame(look);
    });
})"""


def drag(page: Page, name: str) -> list[float | None]:
    """A stop that waits for the release has no time."""
    control = slider(page, name)
    start, last = int(control.input_value()), int(control.get_attribute("max") or 0)
    page.mouse.move(*stop_of(control, start))
    page.mouse.down()
    delays = []
    for place in [*range(start + 1, last), *range(last, 0, -1), *range(start + 1)]:
        if place != int(control.input_value()):
            page.mouse.move(*stop_of(control, place))
            delays.append(page.evaluate("window.toPaint"))
            page.wait_for_timeout(BETWEEN_MOVES)
    page.mouse.up()
    return delays


def moves(browser: Browser, query: str, name: str) -> list[float | None]:
    with server() as (address, _):
        page = browser.new_page(viewport={"width": 1366, "height": 768})
        page.goto(f"{address}/cones?seed=1")
        page.wait_for_timeout(SERVER_START)
        page.goto(f"{address}/{VIEWS[name]}?{query}")
        stage(page).evaluate(WATCH)
        page.wait_for_timeout(FIRST_MOVE)
        delays = drag(page, name)
        page.close()
    return delays


def main() -> None:
    header()
    with chromium() as browser:
        for label, (query, target) in SCENES.items():
            by_slider = {name: moves(browser, query, name) for name in VIEWS}
            if "--each" in sys.argv:
                for name, delays in by_slider.items():
                    note(name, " ".join(f"{delay:.0f}" if delay else "–" for delay in delays))
            delays = [delay for delays in by_slider.values() for delay in delays]
            painted = [delay for delay in delays if delay is not None]
            work = f"A move to its paint at {label}, 95% of {len(painted)}"
            row(work, float(np.quantile(painted, 0.95)), target, "ms")
            note("The slowest", f"{max(painted):.0f} ms")
            note("Moves that wait for the release", f"{len(delays) - len(painted)}")


if __name__ == "__main__":
    main()
