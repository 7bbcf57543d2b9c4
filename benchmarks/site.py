"""The static site's size, build time and first pictures. Run: python -m benchmarks.site"""

import statistics
import subprocess
import sys
import tempfile
from pathlib import Path

from playwright.sync_api import Browser

from benchmarks.report import header, row, seconds
from tests.browser.harness import ROOT, chromium, static_host

# Each page's first picture.
PICTURES = {
    "index.html": "[data-shown]",
    "unmix.html": ".sgica-unmix[data-drawn]",
    "lesson-1.html": "[data-stage]",
    "tour.html": "[data-stage]",
    "lesson-3.html": "[data-stage]",
    "frontier.html": ".chart .sketch polyline",
}
LOADS = 3

# A message posted from a frame's callback arrives once that frame has been painted.
WATCH = """window.firstPicture = new Promise((resolve) => {
    const look = () => {
        if (!document.querySelector("%s")) return requestAnimationFrame(look);
        const channel = new MessageChannel();
        channel.port1.onmessage = () => resolve(performance.now() / 1000);
        channel.port2.postMessage(0);
    };
    requestAnimationFrame(look);
})"""


def first_picture(browser: Browser, url: str, selector: str) -> float:
    """Seconds from the start of the navigation, with an empty cache."""
    page = browser.new_page(viewport={"width": 1366, "height": 768})
    page.add_init_script(WATCH % selector)
    page.goto(url)
    taken = page.evaluate("window.firstPicture")
    page.close()
    return taken


def main() -> None:
    with tempfile.TemporaryDirectory() as root:
        folder = Path(root) / "course"
        command = [sys.executable, "-m", "sgica", "site", folder]
        building = seconds(lambda: subprocess.run(command, cwd=ROOT, check=True))
        header()
        row("The build", building, 60, "s")
        row("Its size", sum(file.stat().st_size for file in folder.iterdir()) / 1e6, 20, "MB")
        with static_host(root) as address, chromium() as browser:
            for name, selector in PICTURES.items():
                url = f"{address}/course/{name}"
                times = [first_picture(browser, url, selector) for _ in range(LOADS)]
                row(f"The first picture of {name}", statistics.median(times), 1, "s")


if __name__ == "__main__":
    main()
