"""The tour, and a page for each lesson, which holds every setting of its dial."""

from collections.abc import Mapping
from functools import cache, partial

from sgica.drawing.bundle import asset
from sgica.features.lessons.catalogue import PARTS, SHOW_ANSWER, Lesson, lead, lessons, next_label
from sgica.features.lessons.tour import TITLE, WEB, suggestion_at_home, tour_leading_to
from sgica.features.player.record import TEMPLATE, player_css
from sgica.features.stage.holding import Held
from sgica.features.stage.standalone import own_frame, page_link, stage_record
from sgica.runs.run import run_scenario
from sgica.site.page import RUN_SECONDS, Page, Part, Progress


def _pages(other_pages: Mapping[str, str], progress: Progress) -> list[Page]:
    home = {"href": f"index.html#tour={suggestion_at_home()['tour']}"}
    record = tour_leading_to(home, lesson={"href": "lesson-1.html"})
    values = {"group": PARTS["course"], "label": TITLE, "script": "tour", "record": record}
    pages = [Page("tour.html", "Lessons", TITLE, TEMPLATE, values)]
    for number, lesson in enumerate(lessons(), 1):
        pages.append(_page(number, lesson, other_pages))
        progress(number / len(lessons()))
    return pages


def _page(number: int, lesson: Lesson, other_pages: Mapping[str, str]) -> Page:
    all_facts = lesson.all_facts(cache(partial(run_scenario, time_limit=RUN_SECONDS)))
    runs = [facts.run for facts in all_facts]
    openings = [lesson.opening(setting, run) for setting, run in enumerate(runs)]
    frames = [own_frame(Held(run, None), link) for run, link in zip(runs, openings, strict=True)]
    cursors = [link.view for link in openings]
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
        "record": stage_record(frames, lesson.view or "deflation", "inset", cursors),
        "further": {
            label: other_pages[to] for label, to in lesson.further.items() if to in other_pages
        },
    }
    title = f"{number}. {lesson.title}"
    links = [page_link(link).with_values(dial=dial) for dial, link in enumerate(openings)]
    return Page(f"lesson-{number}.html", "Lessons", title, f"{WEB}/lesson.jinja", values, links)


def site_part(other_pages: Mapping[str, str]) -> Part:
    """`other_pages` gives the site's file for an address in the app, so a lesson can link to it."""
    scripts = {
        "lesson": f"{WEB}/site.js",
        "rotation": f"{WEB}/rotation.js",
        "tour": f"{WEB}/mount.js",
    }
    styles = [player_css(), *(asset(f"{WEB}/{name}.css") for name in ("rotation", "site"))]
    return Part("Lessons", 4, partial(_pages, other_pages), scripts, styles)
