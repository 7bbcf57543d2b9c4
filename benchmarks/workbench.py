"""Home's sliders at the opening scene, in Chromium. Run: python -m benchmarks.workbench"""

import time
from typing import Any

import numpy as np
from playwright.sync_api import Browser, CDPSession, Page

from benchmarks.report import header, row
from sgica.features.workbench.record import plan_for
from sgica.runs.link import Link
from sgica.runs.scenario import OPENING
from sgica.runs.sliders import sliders_of
from tests.browser.harness import chromium, server, stop_of, workbench

PATIENCE = 300_000  # milliseconds

# A message posted from an animation frame arrives after that frame has been painted.
WATCH_MOVES = """() => {
    let moved = 0;
    window.paints = [];
    addEventListener("pointermove", (event) => { moved = event.timeStamp; }, true);
    new MutationObserver(() => {
        const [began, { port1, port2 }] = [moved, new MessageChannel()];
        port1.onmessage = () => window.paints.push(performance.now() - began);
        requestAnimationFrame(() => port2.postMessage(0));
    }).observe(document.querySelector("[data-shown]"), { attributeFilter: ["data-shown"] });
}"""

# A slider's `data-ready` has a digit for each stop: 1 if its frame has come.
WATCH_RELEASE = """() => { window.ready = new Promise((resolve) => {
    const sliders = [...document.querySelectorAll("[data-slider]")];
    const within = (away) => sliders.every(({ value, dataset }) =>
        !dataset.ready.slice(Math.max(value - away, 0), +value + away + 1).includes("0"));
    addEventListener("pointerup", ({ timeStamp }) => {
        let near;
        const timer = setInterval(() => {
            const seconds = (performance.now() - timeStamp) / 1000;
            if (within(1)) near ??= seconds;
            if (!within(Infinity)) return;
            clearInterval(timer);
            resolve([near, seconds]);
        }, 10);
    }, { once: true });
}); }"""


def opened(browser: Browser, address: str) -> Page:
    """The opening scene, with all its frames."""
    page = browser.new_page(viewport={"width": 1366, "height": 768})
    page.goto(address)
    workbench(page)
    page.locator("[data-ready*='0']").first.wait_for(state="detached", timeout=PATIENCE)
    return page


def grab(page: Page, name: str) -> tuple[Any, int]:
    slider = page.locator(f'[data-slider="{name}"]')
    place = int(slider.input_value())
    page.mouse.move(*stop_of(slider, place))
    page.mouse.down()
    return slider, place


def moves(page: Page) -> list[float]:
    """Milliseconds from each move to its paint: each slider goes to both ends and back, twice."""
    page.evaluate(WATCH_MOVES)
    for name in sliders_of(OPENING):
        slider, start = grab(page, name)
        last = int(slider.get_attribute("max"))
        for place in 2 * [*range(start + 1, last), *range(last, 0, -1), *range(start + 1)]:
            page.mouse.move(*stop_of(slider, place))
            page.wait_for_timeout(30)
        page.mouse.up()
    paints: list[float] = page.evaluate("window.paints")
    return paints


def browser_seconds(tools: CDPSession) -> float:
    """The processor time of the page's main thread."""
    tools.send("Performance.enable")
    metrics = tools.send("Performance.getMetrics")["metrics"]
    return float(next(metric["value"] for metric in metrics if metric["name"] == "ThreadTime"))


def release(browser: Browser, name: str) -> list[float]:
    """Seconds until the neighbouring stops are ready, and all. A new server has cached nothing."""
    with server() as (address, _):
        page = opened(browser, address)
        page.evaluate(WATCH_RELEASE)
        slider, start = grab(page, name)
        page.mouse.move(*stop_of(slider, start + 1))
        page.mouse.up()
        seconds: list[float] = page.evaluate("window.ready")
        page.close()
    return seconds


def processor_seconds() -> dict[str, float]:
    """For each kind of work that is done ahead."""
    plan, spent = plan_for(Link(OPENING)), dict.fromkeys(("frame", "overlap", "trial"), 0.0)
    while tasks := plan.next_tasks(1):
        began = time.thread_time()
        outcome = tasks[0].carry_out()
        spent[tasks[0].kind] += time.thread_time() - began
        list(plan.take({tasks[0]: outcome}))
    return spent


def main() -> None:
    header()
    with chromium() as browser:
        with server() as (address, _):
            page = opened(browser, address)
            began = browser_seconds(tools := page.context.new_cdp_session(page))
            paints = moves(page)
            painting = (browser_seconds(tools) - began) / len(paints)
            page.close()
        row(
            f"A move to its paint, 95% of {len(paints)}", float(np.quantile(paints, 0.95)), 50, "ms"
        )
        near, every = zip(*(release(browser, name) for name in sliders_of(OPENING)), strict=True)
        row("A release to the neighbouring stops, slowest slider", max(near), 1, "s")
        row("A release to all stops, slowest slider", max(every), 4, "s")
    spent = processor_seconds()
    print(f"\nProcessor time of the page: {1000 * painting:.0f} ms a move.")
    print(f"Of the worker: {spent['frame']:.2g} s for frames, {spent['trial']:.2g} s for curves.")


if __name__ == "__main__":
    main()
