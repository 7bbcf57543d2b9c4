"""A page for each lesson, which holds every setting of its dial."""

from functools import cache, partial

from sgica.export.site.bench import RUN_SECONDS
from sgica.export.site.frontier import FRONTIER, SWEEP
from sgica.export.site.page import Page, Progress, chart_record, player_record
from sgica.figures.lesson_pictures import PICTURES
from sgica.lessons.catalogue import PARTS, SHOW_ANSWER, Lesson, lead, lessons, next_label
from sgica.runs.run import run_scenario
from sgica.views.verdict import verdict
from sgica.widgets.rotation.record import rotation_record

_PAGES = {f"experiments?sweep={SWEEP}": FRONTIER}  # what the site has of the app's other pages


def lesson_pages(progress: Progress) -> list[Page]:
    pages = []
    for number, lesson in enumerate(lessons(), 1):
        pages.append(_page(number, lesson))
        progress(number / len(lessons()))
    return pages


def _page(number: int, lesson: Lesson) -> Page:
    moments = lesson.moments(cache(partial(run_scenario, time_limit=RUN_SECONDS)))
    pictures = {name: PICTURES[name] for name in lesson.figures}
    values = {
        "group": PARTS[lesson.part],
        "show_answer": SHOW_ANSWER,
        "lead": lead(number),
        "next_label": next_label(number),
        "number": number,
        "lesson": lesson,
        "words": [lesson.words(moments, setting) for setting in range(len(moments))],
        "widths": [picture.width for picture in pictures.values()],
        "charts": [
            [chart_record(name, it.draw(moment), it.description) for name, it in pictures.items()]
            for moment in moments
        ],
        "rotation": lesson.widget
        and rotation_record(moments, lesson.dial, lesson.captions_by_angle(moments)),
        "players": [
            player_record(moment.run, moment.view, f"{lesson.dial}: {setting}")
            | {"verdict": verdict(moment.run)}
            for moment, setting in zip(moments, lesson.settings, strict=True)
        ],
        "further": {label: _PAGES[to] for label, to in lesson.further.items() if to in _PAGES},
    }
    title = f"{number}. {lesson.title}"
    return Page(f"lesson-{number}.html", "Lessons", title, "lesson.jinja", values)
