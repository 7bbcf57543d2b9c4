"""The tour, and a page for each lesson."""

from collections.abc import Mapping
from functools import partial

from sgica.drawing.bundle import asset
from sgica.features.lessons.catalogue import PARTS, lessons, next_label
from sgica.features.lessons.record import lesson_record
from sgica.features.lessons.tour import TITLE, WEB, suggestion_at_home, tour_record
from sgica.features.player.record import TEMPLATE, leading_on, player_css
from sgica.runs.link import Link, View
from sgica.site.page import Page, Part, Progress


def _pages(other_pages: Mapping[str, str], demo: str, progress: Progress) -> list[Page]:
    home = {"label": "Open Home", "href": f"index.html#tour={suggestion_at_home()['tour']}"}
    lesson = {"label": "Go on to lesson 1", "href": "lesson-1.html"}
    record = leading_on(tour_record(), home, [lesson])
    record["ways"] = [{"label": "20-minute demo", "href": demo}]
    values = {"group": PARTS["course"], "label": TITLE, "script": "lessons", "record": record}
    pages = [Page("tour.html", "Lessons", TITLE, TEMPLATE, values)]
    for number in range(1, len(lessons()) + 1):
        pages.append(_page(number, other_pages))
        progress(number / len(lessons()))
    return pages


def _page(number: int, other_pages: Mapping[str, str]) -> Page:
    lesson, label = lessons()[number - 1], next_label(number)
    onward = {"label": label, "href": f"lesson-{number + 1}.html"} if label else None
    further = [
        {"label": words, "href": other_pages[target]}
        for words, target in lesson.further.items()
        if target in other_pages
    ]
    record = leading_on(lesson_record(number), onward, further)
    values = {"group": PARTS[lesson.part], "label": number, "script": "lessons", "record": record}
    links = [Link(view=View(dial=dial)) for dial in range(len(lesson.settings))]
    return Page(f"lesson-{number}.html", "Lessons", record["title"], TEMPLATE, values, links)


def site_part(other_pages: Mapping[str, str], demo: str) -> Part:
    """`other_pages` gives the site's file for an address in the app, so a lesson can link to it.

    `demo` is the file of the demo talk.
    """
    styles = [player_css(), asset(f"{WEB}/site.css")]
    return Part(
        "Lessons", 6, partial(_pages, other_pages, demo), {"lessons": f"{WEB}/mount.js"}, styles
    )
