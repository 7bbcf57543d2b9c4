"""The pages of single runs, each with a workbench: Home, and a lecturer's own."""

from collections.abc import Callable
from functools import partial
from typing import Any
from urllib.parse import urlencode

from sgica.drawing.bundle import asset
from sgica.features.stage.standalone import run_record, stage_record
from sgica.features.verdict.advice import causes_view, luck_view
from sgica.features.workbench.frame import has_columns_to_find
from sgica.features.workbench.prefetch import all_ahead
from sgica.features.workbench.record import workbench_css, workbench_scene
from sgica.features.workbench.text import HOME, HOW_IT_WORKS, Lead, welcome_words
from sgica.runs.causes import find_causes
from sgica.runs.labels import setting, sizes
from sgica.runs.link import Link, View, write_link
from sgica.runs.run import Run, run_scenario
from sgica.runs.scenario import OPENING, Scenario
from sgica.runs.sliders import moved, stops
from sgica.runs.trials import Trials, setting_of, try_seeds
from sgica.site.page import RUN_SECONDS, Page, Part, Progress

# Seconds of processor time.
FRAMES_SECONDS = 3.0  # for the frames along the sliders of a lecturer's run
EXPERIMENT_SECONDS = 3.0  # for a page's own run: its other seeds, and as long for its changes
FRAME_EXPERIMENT_SECONDS = 1.0  # for the changes to a frame of Home's that fails

Record = dict[str, Any]


def _home_pages(pictures: Callable[[], str], progress: Progress) -> list[Page]:
    link = Link(OPENING)
    ahead = all_ahead(link, on_progress=lambda share: progress(share / 2))
    run = run_scenario(OPENING, RUN_SECONDS)
    bench = _bench(run, link, ahead)

    frames = [it["frame"] for it in ahead if "frame" in it]
    failing = {it["link"] for it in frames if it["verdict"]["level"] == "failure"}
    along = {query: at for line in _along(link, bench["scene"]) for query, at in line}
    for done, query in enumerate(sorted(failing), 1):
        bench["experiments"][query] = _causes(along[query], FRAME_EXPERIMENT_SECONDS)
        progress((1 + done / len(failing)) / 2)

    values = {
        "welcome": (welcome_words(), pictures()),
        "bench": bench,
        "below": HOW_IT_WORKS,
    }
    return [Page("index.html", "Home", HOME.title, "features/workbench/web/page.jinja", values)]


def _run_pages(number: int, link: Link, progress: Progress) -> list[Page]:
    at = link.scenario
    run = run_scenario(at, RUN_SECONDS)
    ahead = all_ahead(link, FRAMES_SECONDS, curves=False, on_progress=progress)
    run = run if link.view.truth else run.blind
    values = {
        "lead": Lead(f"Run {number}", setting(at)),
        "bench": _bench(run, link, ahead),
        "record": stage_record([run_record(run, None, link.view, sizes(at))], "deflation", "file"),
    }
    return [
        Page(
            f"run-{number}.html",
            "Runs",
            f"Run {number}: {sizes(at)}",
            "features/workbench/web/page.jinja",
            values,
        )
    ]


def _bench(run: Run, link: Link, ahead: list[Record]) -> Record:
    """A slider keeps only the stops whose frames were made, so it never waits for a run."""
    scene = workbench_scene(run, link)
    frames = [it for it in ahead if "frame" in it]
    made = {it["frame"]["link"] for it in [scene, *frames]}
    sliders = []
    for slider, line in zip(scene["sliders"], _along(link, scene), strict=True):
        pairs = zip(slider["stops"], line, strict=True)
        kept = [stop | {"ahead": True} for stop, (query, _) in pairs if query in made]
        if len(kept) > 1:
            sliders.append(slider | {"stops": kept})
    scene = scene | {"sliders": sliders, "drawing": None}
    curves = [it for it in ahead if "curves" in it]
    marks = [it for it in ahead if "overlap" in it and curves]  # which stand on the curves
    if not curves:
        scene["seeds"] = 0
    if not any(slider["also"] for slider in sliders):
        scene["note"] = ""
    if run.truth is None:
        scene["hidden"] = "A is hidden, as it is from the solver."
    experiments = {scene["frame"]["link"]: _experiments(run, link.scenario)}
    return {"scene": scene, "ahead": curves + marks + frames, "experiments": experiments}


def _along(link: Link, scene: Record) -> list[list[tuple[str, Scenario]]]:
    """For each slider and each of its stops, the frame's link and its scenario."""
    view = View(truth=link.view.truth)

    def frame_at(name: str, value: float) -> tuple[str, Scenario]:
        at = moved(link, name, value).scenario
        return urlencode(write_link(Link(at, view))), at

    names = [slider["name"] for slider in scene["sliders"]]
    return [[frame_at(name, value) for value in stops(link.scenario, name)] for name in names]


def _experiments(run: Run, at: Scenario) -> Record:
    if not has_columns_to_find(run):
        return {}
    luck = {"luck": luck_view(at, try_seeds(setting_of(at), Trials(EXPERIMENT_SECONDS)))}
    return luck if run.succeeded else luck | _causes(at, EXPERIMENT_SECONDS)


def _causes(at: Scenario, seconds: float) -> Record:
    trials = Trials(seconds, {at: False})
    find_causes(at, trials, ["sources"])  # the quickest runs go first, in case time is short
    return {"causes": causes_view(find_causes(at, trials))}


def home_part(pictures: Callable[[], str]) -> Part:
    """`pictures` gives the HTML that stands beside Home's first words."""
    scripts = {"bench": "features/workbench/web/site.js"}
    return Part(
        "Home",
        16,
        partial(_home_pages, pictures),
        scripts,
        [workbench_css(), asset("features/workbench/web/site.css")],
    )


def run_part(number: int, link: Link) -> Part:
    return Part(f"Run {number}", 2, partial(_run_pages, number, link))
