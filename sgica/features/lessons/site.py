"""The tour, and a page for each lesson, which holds every setting of its dial."""

from collections.abc import Mapping
from dataclasses import replace
from functools import cache, partial
from typing import Any

from sgica.drawing.bundle import asset
from sgica.features.lessons.catalogue import PARTS, SHOW_ANSWER, Lesson, lead, lessons, next_label
from sgica.features.lessons.facts import LessonFacts
from sgica.features.lessons.tour import TITLE, WEB, tour_record
from sgica.features.stage.standalone import run_record, stage_record
from sgica.runs.run import run_scenario
from sgica.site.page import RUN_SECONDS, Page, Part, Progress


def _pages(other_pages: Mapping[str, str], progress: Progress) -> list[Page]:
    values = {"group": PARTS["course"], "label": TITLE, "record": tour_record()}
    pages = [Page("tour.html", "Lessons", TITLE, "features/lessons/web/tour.jinja", values)]
    for number, lesson in enumerate(lessons(), 1):
        pages.append(_page(number, lesson, other_pages))
        progress(number / len(lessons()))
    return pages


def _page(number: int, lesson: Lesson, other_pages: Mapping[str, str]) -> Page:
    all_facts = lesson.all_facts(cache(partial(run_scenario, time_limit=RUN_SECONDS)))
    runs = [_run(lesson, setting, facts) for setting, facts in enumerate(all_facts)]
    values = {
        "group": PARTS[lesson.part],
        "show_answer": SHOW_ANSWER,
        "lead": lead(number),
        "next_label": next_label(number),
        "number": number,
        "label": number,
        "lesson": lesson,
        "words": [lesson.words(all_facts, setting) for setting in range(len(all_facts))],
        "rotation": None if lesson.view else lesson.rotation_record(all_facts),
        "record": stage_record(runs, lesson.view or "deflation", "inset"),
        "further": {
            label: other_pages[to] for label, to in lesson.further.items() if to in other_pages
        },
    }
    title = f"{number}. {lesson.title}"
    return Page(
        f"lesson-{number}.html", "Lessons", title, "features/lessons/web/lesson.jinja", values
    )


def _run(lesson: Lesson, setting: int, facts: LessonFacts) -> dict[str, Any]:
    state = lesson.stage_state(setting, facts.run)
    cursor = replace(facts.view, step=state.get("step"))
    return run_record(facts.run, None, cursor) | {"state": state}


def site_part(other_pages: Mapping[str, str]) -> Part:
    """`other_pages` gives the site's file for an address in the app, so a lesson can link to it."""
    scripts = {"lesson": f"{WEB}/site.js", "tour": f"{WEB}/tour_standalone.js"}
    styles = [asset(f"{WEB}/{name}.css") for name in ("rotation", "tour", "site")]
    return Part("Lessons", 4, partial(_pages, other_pages), scripts, styles)
