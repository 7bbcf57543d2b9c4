"""Speed and memory of the app, as Chromium sees it. Run: python -m benchmarks.app [PART…]"""

import itertools
import statistics
import sys
import time

import psutil
from playwright.sync_api import Browser, Page

from benchmarks.report import header, row, seconds
from sgica.runs.link import link_from
from sgica.runs.run import run_scenario
from sgica.ui.navigation import NAVIGATION
from tests.browser.harness import chromium, go_to, server, stage, workbench

SCREEN = {"width": 1366, "height": 768}
SCENARIOS = {"default": "seed=232", "r = 300": "r=300&s=20&theta=0.08&n=1e6&seed=0"}
SETTING = "r=48&s=3&theta=0.2&n=1e6&noise=0.1&draw=nested"
# The page has been sent whole, and each of its figures on the screen has been drawn.
WHOLE = """() => {
    const widgets = ".chart, .sgica-stage, .sgica-workbench, .sgica-unmix, [data-claim]";
    const figures = [...document.querySelectorAll(widgets)]
        .filter((figure) => figure.getBoundingClientRect().top < innerHeight);
    const drawn = "[data-drawn], [data-ready], [data-shown], [data-claim]";
    return document.querySelector("[data-test-script-state=notRunning]") && figures.length
        && figures.every((figure) => figure.matches(drawn) || figure.querySelector(drawn));
}"""
FIRST_RESULT = {"compare": ".sgica-compare .best", "experiments": ".chart[data-drawn]"}


def change_seed(page: Page, seed: int) -> float:
    """Seconds from the press of Enter to the frame after the picture has the new run."""
    field = page.get_by_label("Seed", exact=True)
    field.fill(str(seed))
    page.locator("[data-shown], .sgica-stage").evaluate(
        """root => { window.redrawn = new Promise(resolve => {
            let pressed;
            addEventListener("keydown", () => { pressed = performance.now(); }, true);
            new MutationObserver(() => requestAnimationFrame(
                () => resolve(performance.now() - pressed)
            )).observe(root, { attributeFilter: ["data-ready", "data-shown"] });
        }); }"""
    )
    field.press("Enter")
    milliseconds: float = page.evaluate("window.redrawn")
    page.wait_for_timeout(500)
    return milliseconds / 1000


def first_picture(browser: Browser) -> float:
    page = browser.new_page(viewport=SCREEN)
    began = time.perf_counter()
    with server() as (address, _):
        page.goto(address, wait_until="commit")
        page.wait_for_function("document.querySelector('[data-shown]')")
        shown = time.perf_counter() - began
    page.close()
    return shown


def responses(browser: Browser) -> None:
    with server() as (address, _):
        page = browser.new_page(viewport=SCREEN)
        for label, query in SCENARIOS.items():
            changes = []
            for path, ready in (("", workbench), ("cones", stage)):
                page.goto(f"{address}/{path}?{query}")
                ready(page)
                page.get_by_role("button", name="Settings").click()
                page.wait_for_timeout(1000)
                changes.append(statistics.median(change_seed(page, n) for n in range(1, 6)))
            row(f"A new seed to the new picture, {label}, slowest page", max(changes), 1, "s")


def second_links(browser: Browser) -> None:
    """The server runs, and the browser has been on it. Each link has a seed that nobody ran."""
    with server() as (address, _):
        page = browser.new_page(viewport=SCREEN)
        page.goto(f"{address}/cones")
        stage(page)
        page.wait_for_timeout(5000)

        def load(path: str, seed: int | None) -> float:
            began = time.perf_counter()
            if seed is None:
                page.reload(wait_until="commit")
            else:
                page.goto(f"{address}/{path}?{SETTING}&seed={seed}", wait_until="commit")
            if path in FIRST_RESULT:
                page.locator(FIRST_RESULT[path]).first.wait_for(timeout=60_000)
            else:
                page.wait_for_function(WHOLE, timeout=60_000)
            took = time.perf_counter() - began
            page.wait_for_timeout(1500)
            return took

        seeds = itertools.count(1000)
        for stem, title in (entry for pages in NAVIGATION.values() for entry in pages.items()):
            path, target = stem.replace("home", ""), 3 if stem in FIRST_RESULT else 2
            times = [(load(path, next(seeds)), load(path, None)) for _ in range(3)]
            for what, took in zip(
                ("a new link", "a reload"), zip(*times, strict=True), strict=True
            ):
                row(f"{title}: {what}, the slowest of three", max(took), target, "s")


def explanations(browser: Browser) -> None:
    """Runs that fail at the opening scene's size, from their verdict to its last experiment."""
    failing = [
        link
        for change in ("n=1e4", "s=8", "theta=0.4", "noise=3", "s=6&n=inf")
        for seed in range(1000, 1006)
        if not run_scenario(
            link_from(link := f"{SETTING}&{change}&seed={seed}").scenario, 15
        ).succeeded
    ]
    times = []
    with server() as (address, _):
        page = browser.new_page(viewport=SCREEN)
        page.goto(address)
        page.locator("[data-ahead=done]").wait_for(timeout=60_000)
        for link in failing:
            page.goto(f"{address}/?{link}")
            page.wait_for_function("document.querySelector('[data-level]')")
            done = "document.querySelector('[data-explained]')"
            times.append(seconds(lambda done=done: page.wait_for_function(done, timeout=60_000)))
    row(f"A failure's explanation, median of {len(times)}", statistics.median(times), 2, "s")
    row("The slowest of them", max(times), 2, "s")


def further_pages(browser: Browser) -> None:
    """From the address to the finished page, with nothing cached but the app's own code."""
    with server() as (address, _):
        page = browser.new_page(viewport=SCREEN)
        page.goto(address)
        workbench(page)

        def check_my_matrix() -> None:
            go_to(page, "Guarantees")
            page.get_by_role("button", name="Check my matrix").click()
            page.locator("[data-claim]").first.wait_for(timeout=60_000)

        page.goto(f"{address}/?r=1000&s=1000&theta=0.015&n=inf&seed=1000")
        workbench(page)
        took = seconds(check_my_matrix)
        row("Guarantees at r = s = 1,000, once the run is made", took, 3, "s")


# The map has five values of s, in five equal bands. A rough one has runs in each of them.
EVERY_COLUMN = """() => {
    const marks = [...document.querySelectorAll(".chart :is(.sketch .mark, .scatterlayer .point)")];
    const lefts = marks.map((mark) => mark.getBoundingClientRect().left);
    const bands = Map.groupBy(lefts, (left) => Math.floor((5 * left) / innerWidth));
    return [...bands.values()].filter((band) => band.length >= 4).length === 5;
}"""


def edge(browser: Browser) -> None:
    """On a server whose workers have started, and in a browser that has fetched Plotly."""
    with server() as (address, _):
        page = browser.new_page(viewport=SCREEN)
        page.goto(f"{address}/experiments?sweep=sources")
        page.get_by_text("Results as CSV").wait_for(timeout=60_000)
        for label, n in (("exact", "inf"), ("n = 10⁶", "1e6")):
            began = time.perf_counter()
            page.goto(f"{address}/experiments?r=100&s=10&theta=0.1&n={n}", wait_until="commit")
            page.wait_for_function(EVERY_COLUMN, timeout=60_000, polling=50)
            row(f"A rough map at r = 100, {label}", time.perf_counter() - began, 3, "s")
            page.get_by_text("Results as CSV").wait_for(timeout=120_000)
            row(f"Its edge, {label}", time.perf_counter() - began, 15, "s")


def memory(browser: Browser) -> None:
    with server() as (address, process):
        page = browser.new_page(viewport=SCREEN)
        page.goto(f"{address}/?r=2000&s=40&theta=0.03&n=1e8&seed=0")
        workbench(page)
        page.get_by_role("button", name="Settings").click()
        resident = []
        for seed in range(1, 51):
            change_seed(page, seed)
            resident.append(psutil.Process(process.pid).memory_info().rss)
        row("Server memory over 50 scenarios at r = 2,000, highest", max(resident) / 1e9, 1.5, "GB")


def start(browser: Browser) -> None:
    shown = statistics.median(first_picture(browser) for _ in range(5))
    row("Server start to the first picture", shown, 4, "s")


def main() -> None:
    parts = [start, responses, second_links, explanations, further_pages, edge, memory]
    by_name = {part.__name__: part for part in parts}
    header()
    with chromium() as browser:
        for name in sys.argv[1:] or by_name:
            by_name[name](browser)


if __name__ == "__main__":
    main()
