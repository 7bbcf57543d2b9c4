"""The four views of the opening run, each with the worked example one click away."""

from typing import get_args

from sgica.features.stage.standalone import SCRIPT, run_record, stage_css, stage_record
from sgica.features.stage.text import VIEW_NAMES
from sgica.runs.labels import sizes
from sgica.runs.link import StageView, View
from sgica.runs.run import run_scenario
from sgica.runs.scenario import OPENING, WORKED_EXAMPLE
from sgica.site.page import RUN_SECONDS, Page, Part, Progress


def _pages(_progress: Progress) -> list[Page]:
    runs = [
        run_record(run_scenario(scenario, RUN_SECONDS), scenario, View(), sizes(scenario))
        for scenario in (OPENING, WORKED_EXAMPLE)
    ]
    return [
        Page(
            f"{view}.html",
            VIEW_NAMES[view],
            VIEW_NAMES[view],
            "features/stage/web/page.jinja",
            {"record": stage_record(runs, view, "page", example=True)},
        )
        for view in get_args(StageView)
    ]


def site_part() -> Part:
    return Part("The four views", 1, _pages, {"stage": SCRIPT}, [stage_css()])
