"""The stage's speed in Chromium, inside the app. Run: python -m benchmarks.stage"""

import math
import statistics
import time
from collections.abc import Callable
from functools import partial

from playwright.sync_api import Browser, Page

from benchmarks.report import header, row
from sgica.runs.link import scenario_query
from sgica.runs.scenario import OPENING
from tests.browser.harness import chromium, go_to, server, stage, workbench

SCENARIOS = {
    "the opening scene": scenario_query(OPENING),
    "r = s = 300": "r=300&s=300&theta=0.04&n=1e8&seed=1000",
    "r = s = 300, refined": "r=300&s=300&theta=0.04&n=inf&seed=1000&method=refined",
}
VIEWS = ("Covariance", "Cones", "L sets", "Deflation")
SLIDE = "(slider, stop) => { slider.value = stop; slider.dispatchEvent(new Event('input')); }"

# A message posted from a frame's callback arrives once that frame has been painted. After input,
# Chromium may paint a second frame first. So the start of that one also shows the first to be done.
WATCH = """() => {
    const painted = () => new Promise((resolve) => requestAnimationFrame(() => {
        const channel = new MessageChannel();
        channel.port1.onmessage = () => resolve(performance.now());
        channel.port2.postMessage(0);
    }));
    const nextBegun = () => new Promise((resolve) => requestAnimationFrame(() =>
        requestAnimationFrame(() => resolve(performance.now()))));
    for (const name of ["keydown", "pointermove", "input", "click"]) {
        addEventListener(name, ({ timeStamp }) => {
            window.toPaint = Promise.race([painted(), nextBegun()]).then((now) => now - timeStamp);
        }, true);
    }
    window.framesWhileMoving = async () => {
        const [root, began] = [document.querySelector(".sgica-stage"), await painted()];
        let [frames, now] = [0, began];
        for (; root.hasAttribute("data-moving"); frames++) now = await painted();
        return [frames, now - began];
    };
}"""


def to_paint(page: Page, gesture: Callable[[int], object], times: int) -> list[float]:
    delays = []
    for count in range(times):
        gesture(count)
        delays.append(page.evaluate("window.toPaint"))
        page.wait_for_timeout(40)
    return delays


def sweep(page: Page, region: str) -> Callable[[int], None]:
    """Round and round in a region of the picture."""
    box = page.locator(f'[data-region="{region}"]').bounding_box()
    assert box is not None

    def move(count: int) -> None:
        out = 0.15 + 0.3 * (count % 7) / 7
        x, y = 0.5 + out * math.cos(0.7 * count), 0.5 + out * math.sin(0.7 * count)
        page.mouse.move(box["x"] + x * box["width"], box["y"] + y * box["height"])

    return move


def gestures(page: Page, label: str) -> None:
    pointing, changes = [], []
    for view in VIEWS:
        go_to(page, view)
        changes.append(page.evaluate("window.toPaint"))
        changes[-1] += page.evaluate("framesWhileMoving()")[1]
        pointing += to_paint(page, sweep(page, "matrix"), 25)

    go_to(page, "Cones")
    page.locator('[data-trials="done"]').wait_for()
    turn = sweep(page, "plane")
    turn(3)
    page.mouse.down()
    dragging = to_paint(page, turn, 25)
    page.mouse.up()
    for name in ("epsilon", "c"):
        slider = page.locator(f'[data-slider="{name}"]')
        if slider.is_visible():
            start = slider.input_value()
            dragging += to_paint(page, partial(slider.evaluate, SLIDE), 9)
            slider.evaluate(SLIDE, start)
            slider.dispatch_event("change")

    page.keyboard.press("Home")
    stepping, moved = [], []
    for _ in range(22):
        stepping += to_paint(page, lambda _: page.keyboard.press("ArrowRight"), 1)
        moved.append(page.evaluate("framesWhileMoving()"))
    go_to(page, "Covariance")
    for button in ("Shuffle", "Shuffle", "Pull apart", "Pull apart"):
        page.get_by_role("button", name=button).click()
        moved.append(page.evaluate("framesWhileMoving()"))

    for name, delays in (("Pointing", pointing), ("Dragging", dragging), ("Stepping", stepping)):
        row(f"{name} to paint, {label}, 95%", statistics.quantiles(delays, n=20)[-1], 33, "ms")
    slowest = min(1000 * frames / lasted for frames, lasted in moved if lasted > 200)
    row(f"The slowest transition, {label}", slowest, 50, "frames/s", at_least=True)
    row(f"To the next view, motion included, {label}", max(changes), 400, "ms")


def opening_time(browser: Browser, url: str, ready: Callable[[Page], object]) -> float:
    """The median of five loads, each in a new browser context."""
    times = []
    for _ in range(5):
        page, began = browser.new_page(viewport={"width": 1366, "height": 768}), time.monotonic()
        page.goto(url)
        ready(page)
        times.append(time.monotonic() - began)
        page.close()
    return statistics.median(times)


def main() -> None:
    header()
    with chromium() as browser, server() as (address, _):
        for label, query in SCENARIOS.items():
            page, reruns = browser.new_page(viewport={"width": 1366, "height": 768}), []
            page.on("websocket", lambda socket, sent=reruns: socket.on("framesent", sent.append))
            page.goto(f"{address}/covariance?{query}")
            stage(page)
            page.wait_for_timeout(8000)  # for the server's own start, and a verdict's experiments
            page.evaluate(WATCH)
            reruns.clear()
            gestures(page, label)
            row(f"Reruns in all that, {label}", len(reruns), 0, "")
            page.close()

        home = opening_time(browser, address, workbench)
        views = [opening_time(browser, f"{address}/{view}", stage) for view in ("cones", "l_sets")]
        row("A link to a view, against one to Home", max(views), round(home, 2), "s")
        page = browser.new_page(viewport={"width": 1366, "height": 768})
        page.goto(f"{address}/deflation?r=2000&s=20&theta=0.02&n=inf&seed=1000")
        stage(page)
        page.evaluate(WATCH)
        steps = to_paint(page, lambda _: page.keyboard.press("ArrowRight"), 20)
        row("The slowest of 20 steps at r = 2,000", max(steps), 500, "ms")


if __name__ == "__main__":
    main()
