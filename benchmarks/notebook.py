"""The stage in a notebook, and the homework's figures. Run: python -m benchmarks.notebook"""

import io
import json
import statistics
from contextlib import redirect_stdout
from functools import partial

import matplotlib

import sgica
from benchmarks.report import header, note, row, seconds
from sgica.homework.notebook import homework
from sgica.runs.link import scenario_query
from sgica.runs.run import run_scenario
from sgica.runs.scenario import OPENING
from tests.browser.harness import chromium

LOADS = 5
STUDENTS = range(1, 11)

INSERT = "(html) => { const now = Date.now(); document.body.innerHTML = html; return now; }"
# The frame notes the time itself, since Playwright looks only every half second. A message posted
# from a frame's callback arrives once that frame has been painted.
WATCH = """window.painted = new Promise((resolve) => {
    const look = () => {
        if (!document.querySelector("[data-stage][data-ready]")) return requestAnimationFrame(look);
        const channel = new MessageChannel();
        channel.port1.onmessage = () => resolve(Date.now());
        channel.port2.postMessage(0);
    };
    look();
})"""


def stages() -> None:
    run = run_scenario(OPENING, 60)
    calls = {
        "A trace": partial(sgica.show, run.trace, truth=run.truth.mixing),
        "A link": partial(sgica.show, scenario_query(OPENING)),
    }
    with chromium() as browser:
        page = browser.new_page(viewport={"width": 1000, "height": 700})
        page.add_init_script(WATCH)

        def load(html: str) -> float:
            began = page.evaluate(INSERT, html)
            stage = page.frame_locator("iframe").locator(".sgica-stage[data-ready]")
            return (stage.evaluate("() => window.painted") - began) / 1000

        for name, call in calls.items():
            html = call()._repr_html_()
            row(f"{name}: size in the notebook", len(json.dumps(html)) / 1000, 500, "kB")
            drawing = statistics.median(load(html) for _ in range(LOADS))
            row(f"{name}: the call and the first picture", seconds(call, LOADS) + drawing, 1, "s")


def homework_edges() -> None:
    """The lecturer's copy, run for several students."""
    matplotlib.use("svg")
    powers, ratios = [], []
    for seed in STUDENTS:
        names: dict = {}
        for cell in json.loads(homework(solutions=True, seed=seed))["cells"]:
            if cell["cell_type"] == "code":
                with redirect_stdout(io.StringIO()):
                    exec("".join(cell["source"]).replace("plt.show()", "plt.close()"), names)
        powers.append(names["power"])
        ratios.append(names["edges"][0] / names["edge"](names["mean"], 8))
    note("The power of s in the median's edge", " ".join(f"{x:.2f}" for x in sorted(powers)))
    note("That edge over the mean's, at s = 8", f"{min(ratios):.1f} to {max(ratios):.1f}")


if __name__ == "__main__":
    header()
    stages()
    homework_edges()
