"""Rows by name. A person's labels stay text: Plotly must not read markup in them."""

from collections.abc import Iterable
from html import escape

from sgica.arrays import Labels

LONGEST_TICK = 14  # characters


def plain(text: str) -> str:
    """Plotly reads tags, $…$ as mathematics, and %{…} as a template."""
    return escape(text, quote=False).replace("$", "&#36;").replace("%", "&#37;")


def name(index: int, labels: Labels) -> str:
    return str(index) if labels is None else plain(labels[index])


def names(indices: Iterable[int], labels: Labels) -> list[str]:
    return [name(index, labels) for index in indices]


def tick_names(indices: Iterable[int], labels: Labels) -> list[str]:
    return [str(i) if labels is None else plain(_shortened(labels[i])) for i in indices]


def tick_room(labels: Labels) -> int:
    """The pixels that labels need beyond what numbers need."""
    longest = min(max(map(len, labels or [""])), LONGEST_TICK)
    return max(6 * longest - 18, 0)


def _shortened(label: str) -> str:
    return label if len(label) <= LONGEST_TICK else f"{label[: LONGEST_TICK - 5]}…{label[-4:]}"
