"""The player's speed in Chromium, inside the app. Run: python -m benchmarks.player"""

import statistics

from playwright.sync_api import Page

from benchmarks.report import header, row
from tests.browser.harness import chromium, player, server

SCENARIOS = {300: "r=300&s=300&theta=0.04", 1000: "r=1000&s=1000&theta=0.015"}

# A message posted from a frame's callback arrives once that frame has been painted.
PAINTED = """() => new Promise((resolve) => requestAnimationFrame(() => {
    const channel = new MessageChannel();
    channel.port1.onmessage = () => resolve(performance.now());
    channel.port2.postMessage(0);
}))"""
TIME_KEYS = f"""() => addEventListener("keydown", (event) => {{
    window.keyToPaint = ({PAINTED})().then((now) => now - event.timeStamp);
}})"""
SEEK = f"""async (scrubber, step) => {{
    const began = performance.now();
    scrubber.value = step;
    scrubber.dispatchEvent(new Event("input"));
    return await ({PAINTED})() - began;
}}"""
COUNT_FRAMES = f"""async () => {{
    const began = performance.now();
    let frames = 0;
    while (await ({PAINTED})() - began < 4000) frames++;
    return frames / 4;
}}"""


def measure(page: Page, label: str) -> None:
    root = player(page)
    page.wait_for_timeout(3000)
    page.evaluate(TIME_KEYS)
    presses = []
    for _ in range(40):
        page.keyboard.press("ArrowRight")
        presses.append(page.evaluate("window.keyToPaint"))
        page.wait_for_timeout(150)
    row(f"A key press to paint, {label}, 95%", statistics.quantiles(presses, n=20)[-1], 50, "ms")

    scrubber = root.get_by_label("Step", exact=True)
    last = int(scrubber.get_attribute("max") or 0)
    steps = [round(last * share) for share in (1, 0, 0.5, 0.9, 0.1, 0.7, 0.3, 1, 0.02, 0)]
    row(
        f"The slowest seek in {last:,} steps",
        max(scrubber.evaluate(SEEK, k) for k in steps),
        200,
        "ms",
    )

    rates = []
    for speed in ("4", "60"):
        root.get_by_label("Speed").select_option(speed)
        page.wait_for_timeout(2000)
        root.get_by_role("button", name="Play").click()
        rates.append(page.evaluate(COUNT_FRAMES))
        root.get_by_role("button", name="Pause").click()
    row("Play, the slower of 4 and 60 steps a second", min(rates), 30, "frames/s", at_least=True)


def main() -> None:
    header()
    with chromium() as browser, server() as (address, _):
        for size, query in SCENARIOS.items():
            for method in ("paper", "refined"):
                page = browser.new_page(viewport={"width": 1366, "height": 768})
                page.goto(f"{address}/deflation?{query}&n=inf&seed=1000&method={method}")
                measure(page, f"r = s = {size:,}, {method}")
                page.close()


if __name__ == "__main__":
    main()
