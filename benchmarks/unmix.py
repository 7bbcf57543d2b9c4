"""The Unmix page: how soon it draws, and what each method brings back.

Run: python -m benchmarks.unmix [--methods]
"""

import json
import statistics
import sys
import time
from dataclasses import replace

import numpy as np
from playwright.sync_api import Browser, Page

from benchmarks.report import header, row, seconds
from sgica.features.unmix.record import every_choice, packed
from sgica.features.unmix.separation import separate, worst
from sgica.features.unmix.sources import SourceSet
from sgica.runs.scenario import OPENING, Scenario
from tests.browser.harness import chromium, server

SCREEN = {"width": 1366, "height": 768}
SERVER_AGE = 5  # seconds: a server makes the opening result when it starts
SEEDS = range(1000, 1020)
SETTINGS = {
    "Wide": Scenario(r=100, s=4, theta=0.15, noise=0.25, draw="nested"),
    "Demo": Scenario(r=40, s=4, theta=0.3, noise=0.1),
}


def drawn(page: Page, choice: str = "pictures,1,0") -> None:
    page.locator(f'.sgica-unmix[data-drawn="{choice}"]').wait_for(timeout=60_000)
    page.evaluate("new Promise(requestAnimationFrame)")


def visit(browser: Browser, server_age: float) -> tuple[float, ...]:
    """Seconds to the page, then to each of two switches, on a new server and in a new tab."""
    page = browser.new_page(viewport=SCREEN)
    with server() as (address, _):
        time.sleep(server_age)
        times = (
            seconds(lambda: (page.goto(f"{address}/unmix", wait_until="commit"), drawn(page))),
            seconds(lambda: (page.click('[name="gaussian"]'), drawn(page, "pictures,0,0"))),
            seconds(lambda: (page.click('[value="sounds"]'), drawn(page, "sounds,0,0"))),
        )
    page.close()
    return times


def speed() -> None:
    header()
    with chromium() as browser:
        visits = [visit(browser, SERVER_AGE) for _ in range(3)]
        first, switch, sounds = map(statistics.median, zip(*visits, strict=True))
        row(f"The address to the drawn page, on a server {SERVER_AGE} s old", first, 3, "s")
        row("The server's first switch, to the new pictures", switch, 3, "s")
        row("The next, to the sounds", sounds, 3, "s")
        at_once = statistics.median(visit(browser, 0)[0] for _ in range(3))
        print(f"\nOpened the moment that the server listens, the page takes {at_once:.2g} s.")
    work()


def work() -> None:
    """What a worker does for one result. The first also imports scikit-learn."""
    times = []
    for seed in SEEDS[:6]:
        began = time.process_time()
        size = len(packed(replace(OPENING, seed=seed), SourceSet()).content)
        times.append(time.process_time() - began)
    first, later = times[0], statistics.median(times[1:])
    print(f"A result takes {later:.2g} s of processor time, and a worker's first {first:.2g} s.")
    ahead = len(json.dumps(every_choice(OPENING)))
    print(f"It is {size / 1e6:.2g} MB, and all eight choices as JSON are {ahead / 1e6:.2g} MB.")


def methods() -> None:
    print("| Setting | Sources | Paper's | Refined | FastICA | PCA | SOBI |\n" + "|---" * 7 + "|")
    for name, scenario in SETTINGS.items():
        for source_set in (SourceSet(m, g) for m in ("pictures", "sounds") for g in (True, False)):
            worsts = []
            for seed in SEEDS:
                paper = separate(replace(scenario, seed=seed), source_set)
                separation = separate(replace(scenario, seed=seed, method="refined"), source_set)
                worsts.append(
                    list(
                        map(
                            worst,
                            (
                                paper.ours,
                                separation.ours,
                                separation.fastica,
                                separation.pca,
                                separation.sobi,
                            ),
                        )
                    )
                )
            cells = [f"{np.median(x):.3f} ({np.sum(x >= 0.95)})" for x in np.transpose(worsts)]
            sources = f"{source_set.medium}, {'Gaussian' if source_set.gaussian else 'as they are'}"
            print(f"| {name} | {sources} | {' | '.join(cells)} |", flush=True)


if __name__ == "__main__":
    {"--methods": methods}.get("".join(sys.argv[1:]), speed)()
