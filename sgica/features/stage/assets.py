"""The stage's files, for each host that mounts it."""

from functools import cache

from sgica.drawing.bundle import asset

WEB = "features/stage/web"


@cache
def stage_html() -> str:
    """A host sets `data-frame`, which says what surrounds the stage.

    "page" is one of the four views, "file" has tabs in place of a page's navigation, "rest" fills
    what another page leaves of the window, and "inset" stands beside a text.
    """
    inside = asset(f"{WEB}/stage.html")
    return f'<section class="sgica-stage" aria-label="The run, step by step">{inside}</section>'


def stage_css() -> str:
    return asset(f"{WEB}/stage.css")
