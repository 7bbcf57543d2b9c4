"""The tour, and a page for each lesson, which holds every setting of its dial."""

from dataclasses import replace
from functools import cache, partial
from typing import Any

from sgica.features.lessons.catalogue import PARTS, SHOW_ANSWER, Lesson, lead, lessons, next_label
from sgica.features.lessons.facts import Moment
from sgica.features.lessons.rotation import rotation_record
from sgica.features.lessons.tour import TITLE, tour_record
from sgica.features.sweeps.site import FRONTIER, SWEEP
from sgica.features.workbench.site import RUN_SECONDS
from sgica.runs.run import run_scenario
from sgica.site.page import Page, Progress, player_record

_PAGES = {f"experiments?sweep={SWEEP}": FRONTIER}  # what the site has of the app's other pages


def lesson_pages(progress: Progress) -> list[Page]:
    values = {"group": PARTS["course"], "label": TITLE, "record": tour_record()}
    pages = [Page("tour.html", "Lessons", TITLE, "features/lessons/web/tour.jinja", values)]
    for number, lesson in enumerate(lessons(), 1):
        pages.append(_page(number, lesson))
        progress(number / len(lessons()))
    return pages


def _page(number: int, lesson: Lesson) -> Page:
    moments = lesson.moments(cache(partial(run_scenario, time_limit=RUN_SECONDS)))
    values = {
        "group": PARTS[lesson.part],
        "show_answer": SHOW_ANSWER,
        "lead": lead(number),
        "next_label": next_label(number),
        "number": number,
        "label": number,
        "lesson": lesson,
        "words": [lesson.words(moments, setting) for setting in range(len(moments))],
        "rotation": None
        if lesson.view
        else rotation_record(moments, lesson.dial, lesson.captions_by_angle(moments)),
        "runs": [_run(lesson, setting, moment) for setting, moment in enumerate(moments)],
        "further": {label: _PAGES[to] for label, to in lesson.further.items() if to in _PAGES},
    }
    title = f"{number}. {lesson.title}"
    return Page(
        f"lesson-{number}.html", "Lessons", title, "features/lessons/web/lesson.jinja", values
    )


def _run(lesson: Lesson, setting: int, moment: Moment) -> dict[str, Any]:
    state = lesson.stage_state(setting, moment.run)
    cursor = replace(moment.view, step=state.get("step"))
    return player_record(moment.run, cursor, "") | {"state": state}
