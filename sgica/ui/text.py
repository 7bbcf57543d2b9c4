"""Text on a page. Everything is escaped, and the palette's terms keep their colours."""

import re
from html import escape

import streamlit as st

from sgica.drawing import markup
from sgica.drawing.markup import coloured
from sgica.runs.parameters import Notice


def literal(text: str) -> str:
    """Plain text for a place that reads Markdown, in which nothing is then interpreted."""
    # A word joiner keeps :name:, www. and a@b from becoming icons and links.
    spaced = re.sub(r"(?!(?<=\d)\.\d)([:.@])(?=\S)", "\\1\u2060", " ".join(text.split()))
    spaced = re.sub(r"(?i)(?<=www)\.", "\u2060.", spaced)
    escaped = re.sub(r"[\\`*_\[\]{}<>#|~$&^]", r"\\\g<0>", spaced)
    return re.sub(r"^(\d*)([-+=.)])", r"\1\\\2", escaped)  # else it could begin a list or a rule


def own_words(markdown: str) -> str:
    """Declares Markdown to be the project's own, with nothing in it from a file or a link.

    A test holds every call of Streamlit to a constant, `literal`, `notice` or this.
    """
    return markdown


def notice(about: Notice) -> str:
    """As Markdown, in which only the parameter's name and the quoted text are marked up."""
    problem = literal(about.problem).replace(literal("{}"), "{}")
    safe = about._replace(problem=problem, name=literal(about.name))
    return f"{safe.sentence(_code_span, stress='**')} {literal(about.remedy)}".strip()


def _code_span(text: str) -> str:
    plain = "".join(ch if ch.isprintable() and ch != "`" else "?" for ch in text)
    return f"`{plain}`" if plain.strip() else "empty"


class Verbatim(str):
    """Long HTML of the project's own, which `st.html` then does not tidy on every rerun."""

    def _repr_html_(self) -> str:
        return self


def heading(title: str, lead: str) -> None:
    """A page's name and what to look at, kept short so that the picture starts high."""
    st.html(markup.heading(title, lead))


def section(title: str, lead: str) -> None:
    st.html(markup.heading(title, lead, level=2))


def caption(sentence: str) -> None:
    """A computed sentence. It reserves two lines, so the figures hold still as it changes."""
    st.html(markup.caption(sentence))


def paragraph(sentences: str, *, terms: bool = True) -> None:
    st.html(f'<p class="paragraph">{(coloured if terms else escape)(sentences)}</p>')


def glossary(meanings: dict[str, str]) -> None:
    st.html(markup.glossary(meanings))
