"""The lessons, read from the TOML files in `texts/`."""

import tomllib
from collections.abc import Sequence
from dataclasses import dataclass
from functools import cache
from importlib.resources import files
from typing import Any

from sgica.lessons.moment import Moment

_TEXTS = files("sgica.lessons") / "texts"


@dataclass(frozen=True)
class Lesson:
    """Its texts are templates: `{now.x}` is a fact of this setting, `{at[1].x}` of setting 1."""

    title: str
    scenario: str  # as in a link
    figures: list[str]  # keys of `pictures.PICTURES`
    page: str  # where the explorer shows the same thing
    symbols: list[str]  # keys of `symbols.toml`
    text: str
    question: str
    choices: list[str]
    right: int
    answer: str
    dial: str  # the one thing to change
    settings: dict[str, str]  # the dial's labels, and what each adds to the scenario
    caption: str

    def query(self, setting: int) -> str:
        return f"{self.scenario}&{list(self.settings.values())[setting]}"


def fill(template: str, moments: Sequence[Moment], setting: int) -> str:
    return template.format(now=moments[setting], at=moments).strip()


@cache
def lessons() -> list[Lesson]:
    names = sorted(file.name for file in _TEXTS.iterdir())
    return [Lesson(**_read(name)) for name in names if name[0].isdigit()]


@cache
def symbol_meanings() -> dict[str, str]:
    return _read("symbols.toml")


def _read(name: str) -> dict[str, Any]:
    return tomllib.loads(_TEXTS.joinpath(name).read_text(encoding="utf-8"))
