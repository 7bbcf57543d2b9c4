"""Undo what mail programs, chats and trackers do to a link."""

import re
from collections.abc import Mapping

# The browser is given these patterns too, so they keep to what both languages read alike.
ESCAPED_AMPERSAND = r"^(amp;)+"
END_OF_SENTENCE = r"""[\s).,;:!?>\]}"'»”’]+$"""
_TRACKING = re.compile(
    r"(utm|mc|mtm|pk|hsa|vero|oly)_\w+|_+(ga|gl|hs\w+|s)|\w*clid|[gw]braid|gad_\w+"
    r"|igsh(id)?|mkt_tok|srsltid|ref|ref_src|si|trk",
    re.IGNORECASE,
)


def as_sent(query: Mapping[str, str]) -> dict[str, str]:
    """
    >>> as_sent({"r": "80", "amp;n": "1e 06", "amp;seed": "3).", "utm_source": "list"})
    {'r': '80', 'n': '1e+06', 'seed': '3'}
    """
    mended = {}
    for name, text in query.items():
        name = re.sub(END_OF_SENTENCE, "", re.sub(ESCAPED_AMPERSAND, "", name))
        if name and not _TRACKING.fullmatch(name):
            mended[name] = _mended(text)
    return mended


def _mended(text: str) -> str:
    # Some trackers append their own query with a second question mark.
    own = re.sub(r"\?\w+=.*", "", text)
    # In a query, a plus sign stands for a space.
    return re.sub(r"(?<=\d[eE]) (?=\d)", "+", re.sub(END_OF_SENTENCE, "", own))
