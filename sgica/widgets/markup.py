"""Plain text as the HTML that text.css styles. The palette's terms keep their colours."""

import re
from html import escape

from sgica.views import palette

_TERM = re.compile(rf"(?<!\w)({'|'.join(palette.TERMS)})(?!\w)")


def coloured(sentence: str) -> str:
    return _TERM.sub(
        lambda term: f'<b class="term" style="color:{palette.TERMS[term[0]]}">{term[0]}</b>',
        escape(sentence),
    )


def heading(title: str, lead: str, level: int = 1) -> str:
    return f'<div class="heading"><h{level}>{escape(title)}</h{level}> {coloured(lead)}</div>'


def caption(sentence: str) -> str:
    return f'<p class="caption" role="status">{coloured(sentence)}</p>'


def glossary(meanings: dict[str, str]) -> str:
    items = "".join(
        f"<div><dt>{coloured(symbol)}</dt><dd>{coloured(meaning)}</dd></div>"
        for symbol, meaning in meanings.items()
    )
    return f'<dl class="glossary">{items}</dl>'
