"""The pages of single runs, each with a workbench: Home, and a lecturer's own."""

import json
from collections.abc import Callable
from functools import partial
from typing import Any
from urllib.parse import urlencode

from sgica.drawing.bundle import asset
from sgica.features.stage.prefetch import prefetch_all
from sgica.features.stage.standalone import page_link, run_record
from sgica.features.verdict.advice import causes_view, seeds_view
from sgica.features.workbench.frame import has_columns_to_find
from sgica.features.workbench.record import plan_for, workbench_css, workbench_record
from sgica.features.workbench.text import HOME, HOW_IT_WORKS, Lead, welcome_words
from sgica.runs.causes import find_causes
from sgica.runs.labels import setting, sizes
from sgica.runs.link import SCENARIO, Link, View, write_link
from sgica.runs.run import Run, run_scenario
from sgica.runs.scenario import OPENING, Scenario
from sgica.runs.sliders import moved, stops
from sgica.runs.trials import Trials, setting_of, try_seeds
from sgica.site.page import RUN_SECONDS, Page, Part, Progress

# Seconds of processor time.
FRAMES_SECONDS = 3.0  # for the frames along the sliders of a lecturer's run
EXPERIMENT_SECONDS = 3.0  # for a page's own run: its other seeds, and as long for its changes
FRAME_EXPERIMENT_SECONDS = 1.0  # for the changes to a frame of Home's that fails

TEMPLATE = "features/workbench/web/page.jinja"

Record = dict[str, Any]


def _home_pages(pictures: Callable[[], str], suggestion: Record, progress: Progress) -> list[Page]:
    link = Link(OPENING)
    prefetched = prefetch_all(plan_for(link), on_progress=lambda share: progress(share / 2))
    run = run_scenario(OPENING, RUN_SECONDS)
    bench = _bench(run, link, prefetched) | {"suggestion": suggestion}

    frames = [record["frame"] for record in prefetched if "frame" in record]
    failing = {frame["link"] for frame in frames if frame["verdict"]["level"] == "failure"}
    along = {query: scenario for line in _along(link, bench["setup"]) for query, scenario in line}
    for done, query in enumerate(sorted(failing), 1):
        bench["experiments"][query] = _causes(along[query], FRAME_EXPERIMENT_SECONDS)
        progress((1 + done / len(failing)) / 2)

    values = {"welcome": (welcome_words(), pictures()), "bench": bench, "below": HOW_IT_WORKS}
    return [Page("index.html", "Home", HOME.title, TEMPLATE, values, [link])]


def _run_pages(number: int, link: Link, progress: Progress) -> list[Page]:
    scenario = link.scenario
    run = run_scenario(scenario, RUN_SECONDS)
    prefetched = prefetch_all(plan_for(link, curves=False), FRAMES_SECONDS, progress)
    run = run if link.view.truth else run.without_truth
    fixed = {name: link.text(name) for name in SCENARIO}
    values = {
        "lead": Lead(f"Run {number}", setting(scenario)),
        "bench": _bench(run, link, prefetched),
        # The sliders above it move the workbench alone.
        "record": run_record(run, link, "deflation", sizes(scenario), ()) | {"fixed": fixed},
    }
    return [
        Page(
            f"run-{number}.html",
            "Runs",
            f"Run {number}: {sizes(scenario)}",
            TEMPLATE,
            values,
            [page_link(link)],
        )
    ]


def _bench(run: Run, link: Link, prefetched: list[Record]) -> Record:
    bench = static_bench(run, link, prefetched)
    own = bench["setup"]["frame"]["link"]
    return bench | {"experiments": {own: _experiments(run, link.scenario)}}


def static_bench(run: Run, link: Link, prefetched: list[Record]) -> Record:
    """A slider keeps only the stops whose frames were made, so it never waits for a run."""
    setup = workbench_record(run, link)
    setup["frame"] = json.loads(setup["frame"])
    frames = [record for record in prefetched if "frame" in record]
    made = {record["frame"]["link"] for record in [setup, *frames]}
    sliders = []
    for slider, line in zip(setup["sliders"], _along(link, setup), strict=True):
        pairs = zip(slider["stops"], line, strict=True)
        kept = [stop | {"prefetched": True} for stop, (query, _) in pairs if query in made]
        if len(kept) > 1:
            sliders.append(slider | {"stops": kept})
    setup = setup | {"sliders": sliders, "drawing": None}
    curves = [record for record in prefetched if "curves" in record]
    # The marks stand on the curves.
    marks = [record for record in prefetched if "overlap" in record and curves]
    if not curves:
        setup["seeds"] = 0
    if not any(slider["also"] for slider in sliders):
        setup["note"] = ""
    if run.truth is None:
        setup["hidden"] = "A is hidden, as it is from the solver."
    return {"setup": setup, "prefetched": curves + marks + frames}


def _along(link: Link, setup: Record) -> list[list[tuple[str, Scenario]]]:
    """For each slider and each of its stops, the frame's link and its scenario."""
    view = View(truth=link.view.truth)

    def frame_at(name: str, value: float) -> tuple[str, Scenario]:
        scenario = moved(link, name, value).scenario
        return urlencode(write_link(Link(scenario, view))), scenario

    names = [slider["name"] for slider in setup["sliders"]]
    return [[frame_at(name, value) for value in stops(link.scenario, name)] for name in names]


def _experiments(run: Run, scenario: Scenario) -> Record:
    if not has_columns_to_find(run):
        return {}
    seeds = {
        "otherSeeds": seeds_view(
            scenario, try_seeds(setting_of(scenario), Trials(EXPERIMENT_SECONDS))
        )
    }
    return seeds if run.succeeded else seeds | _causes(scenario, EXPERIMENT_SECONDS)


def _causes(scenario: Scenario, seconds: float) -> Record:
    trials = Trials(seconds, {scenario: False})
    find_causes(scenario, trials, ["sources"])  # the quickest runs go first, in case time is short
    return {"causes": causes_view(find_causes(scenario, trials))}


def home_part(pictures: Callable[[], str], suggestion: Record) -> Part:
    """`pictures` gives the HTML that stands beside Home's first words."""
    scripts = {"bench": "features/workbench/web/mount.js"}
    return Part(
        "Home",
        16,
        partial(_home_pages, pictures, suggestion),
        scripts,
        [workbench_css(), asset("features/workbench/web/site.css")],
    )


def run_part(number: int, link: Link) -> Part:
    return Part(f"Run {number}", 2, partial(_run_pages, number, link))
