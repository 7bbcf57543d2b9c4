"""Plain text as the HTML that text.css styles. The palette's terms keep their colours."""

import re
from html import escape

from sgica.drawing import palette

_TERM = re.compile(rf"(?<!\w)({'|'.join(palette.TERMS)})(?!\w)")


def coloured(sentence: str) -> str:
    def bold(term: re.Match[str]) -> str:
        colour = palette.css_tone(palette.TERM_TONES[term[0]])
        return f'<b class="term" style="color:{colour}">{term[0]}</b>'

    return _TERM.sub(bold, escape(sentence))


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
