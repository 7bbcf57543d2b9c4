"""The four views of the opening run, with its sliders, and the worked example one click away."""

from typing import get_args

from sgica.features.stage.holding import Held, hold_of
from sgica.features.stage.standalone import (
    SCRIPT,
    own_frame,
    slider_frames,
    stage_css,
    stage_record,
)
from sgica.features.stage.text import VIEW_NAMES, ways_between
from sgica.runs.link import Link, StageView, View
from sgica.runs.run import run_scenario
from sgica.runs.scenario import OPENING, WORKED_EXAMPLE
from sgica.runs.sliders import sliders_of
from sgica.site.page import RUN_SECONDS, Page, Part, Progress, record_script


def _pages(_progress: Progress) -> list[Page]:
    links = [Link(OPENING), Link(WORKED_EXAMPLE, View(dial=1))]
    runs = [run_scenario(link.scenario, RUN_SECONDS) for link in links]
    frames = [own_frame(Held(run, None), link) for run, link in zip(runs, links, strict=True)]
    along, sliders = slider_frames(links[0], hold_of(runs[0], 0), sliders_of(OPENING))
    record = stage_record(frames + along, "covariance", "page", example=ways_between(*links))
    files = {"views.js": record_script("stage", record | sliders)}
    return [
        Page(
            f"{view}.html",
            VIEW_NAMES[view],
            VIEW_NAMES[view],
            "features/stage/web/page.jinja",
            {},
            links,
            twins={f"{name}": title for name, title in VIEW_NAMES.items()},
            files=files,
        )
        for view in get_args(StageView)
    ]


def site_part() -> Part:
    return Part("The four views", 3, _pages, {"stage": SCRIPT}, [stage_css()])
