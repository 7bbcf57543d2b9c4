"""What could not be done as asked. It becomes Markdown or plain text only where it is shown."""

from collections.abc import Callable
from typing import NamedTuple

LONGEST_QUOTE = 40  # characters


class Notice(NamedTuple):
    problem: str  # with {} where `given` goes
    name: str = ""  # the parameter that the problem is said of
    remedy: str = ""  # what is done instead
    given: tuple[str, ...] = ()  # someone's own text

    def sentence(self, quote: Callable[[str], str] = repr, stress: str = "") -> str:
        short = [
            text[:LONGEST_QUOTE] + ("…" if text[LONGEST_QUOTE:] else "") for text in self.given
        ]
        problem = self.problem.replace("{}", ", ".join(map(quote, short)))
        return f"{stress}{self.name}{stress} {problem}" if self.name else problem
