"""The lessons, read from the scene files in `texts/`."""

import tomllib
from collections.abc import Callable
from dataclasses import dataclass, field
from functools import cache
from importlib.resources import files

from sgica.drawing.bundle import asset
from sgica.features.lessons.facts import LessonFacts
from sgica.features.player.scene_file import Record, shipped
from sgica.runs.link import Link, link_from
from sgica.runs.run import Run
from sgica.runs.scenario import Scenario

PARTS = {"course": "The course", "deeper": "Going deeper"}
TEXTS = "features/lessons/texts"
AT_END = "step=end"  # In a lesson's links, this stands for the last step of the run.


@dataclass(frozen=True)
class Lesson:
    """A scene's text is a template: `{now.x}` is a fact here, and `{settings[1].x}` at setting 1.

    Besides the player's own keys, a scene may have these:

        setting          the one that it shows, and so do the scenes after it
        adds             more of the link, for this scene alone
        choices, right   a prediction, and the index of its answer, which the next scene gives
        offers_settings  the student chooses the setting, and the text tells of it
    """

    title: str
    part: str  # a key of `PARTS`
    symbols: list[str]  # keys of `symbols.toml`
    link: str  # the view, and what all settings share
    dial: str  # the one thing to change
    settings: dict[str, str]  # the dial's labels, and what each adds to the link
    scene: list[Record]
    explorer: str | None = None  # the page that shows the same thing, if that is not the view
    further: dict[str, str] = field(default_factory=dict)  # labels, and each one's "page?query"

    @property
    def view(self) -> str:
        return self.link.partition("?")[0]

    def link_at(self, setting: int, adds: str = "", last_step: int = 0) -> Link:
        whole = "&".join([self.link, list(self.settings.values())[setting], adds])
        link = link_from(whole.replace(AT_END, f"step={last_step}"))
        return link.with_values(view=self.view)

    def all_facts(self, run_of: Callable[[Scenario], Run]) -> list[LessonFacts]:
        """One for each setting. A text may quote any of them."""
        links = [self.link_at(setting) for setting in range(len(self.settings))]
        return [LessonFacts(link.scenario, run_of(link.scenario), link.view) for link in links]

    def glossary(self) -> dict[str, str]:
        return {symbol: symbol_meanings()[symbol] for symbol in self.symbols}


@cache
def lessons() -> list[Lesson]:
    texts = files("sgica").joinpath(TEXTS)
    names = [file.name for file in texts.iterdir() if file.name[0].isdigit()]
    names.sort(key=lambda name: int(name.partition("-")[0]))
    return [Lesson(**shipped(f"{TEXTS}/{name}")) for name in names]


def next_label(number: int) -> str | None:
    """The words of the button that leads on from this lesson. The last has none."""
    if number == len(lessons()):
        return None
    same_part = lessons()[number - 1].part == lessons()[number].part
    return "Next lesson" if same_part else "Go deeper"


@cache
def symbol_meanings() -> dict[str, str]:
    return tomllib.loads(asset(f"{TEXTS}/symbols.toml"))
