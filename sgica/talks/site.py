"""The demo and a lecturer's own talks, as pages of the site."""

from collections.abc import Mapping
from functools import partial

from sgica.features.player.record import TEMPLATE
from sgica.site.page import Page, Part, Progress
from sgica.talks.file import Talk, blaming
from sgica.talks.page import SCRIPT, USUAL, talk_css, talk_record


def _pages(talks: Mapping[str, Talk], progress: Progress) -> list[Page]:
    pages = []
    for file, talk in talks.items():
        with blaming(f"the talk {talk.title!r}"):
            values = {"label": talk.title, "script": "talk", "record": talk_record(talk)}
        pages.append(Page(file, "Talks", talk.title, TEMPLATE, values))
        progress(len(pages) / len(talks))
    return pages


def site_part(talks: Mapping[str, Talk]) -> Part:
    """`talks` are given by the names of their pages' files."""
    seconds = USUAL.seconds * len(talks)
    return Part("Talks", seconds, partial(_pages, talks), {"talk": SCRIPT}, [talk_css()])
