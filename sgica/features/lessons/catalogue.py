"""The lessons, read from the TOML files in `texts/`."""

import tomllib
from collections.abc import Callable, Sequence
from dataclasses import dataclass, field, replace
from functools import cache
from importlib.resources import files
from typing import Any, NamedTuple

from sgica.drawing.shading import covariance_scale, mixing_scale
from sgica.features.lessons.facts import LessonFacts
from sgica.runs.link import Link, StageView, link_from
from sgica.runs.run import Run
from sgica.runs.scenario import Scenario

PARTS = {"course": "The course", "deeper": "Going deeper"}
SHOW_ANSWER = "Show this in the picture"
_TEXTS = files("sgica.features.lessons") / "texts"


class Words(NamedTuple):
    """A lesson at one setting. The caption is plain text, and the rest is Markdown."""

    text: str
    question: str
    answer: str
    afterword: str
    caption: str


@dataclass(frozen=True)
class Lesson:
    """Its texts are templates: `{now.x}` is a fact here, `{settings[1].x}` at setting 1."""

    title: str
    part: str  # a key of `PARTS`
    scenario: str  # as in a link
    page: str  # where the explorer shows the same thing
    symbols: list[str]  # keys of `symbols.toml`
    text: str
    question: str
    choices: list[str]
    right: int  # an index into `choices`
    answer: str
    answer_setting: int  # the setting that shows the answer, to which answering moves the picture
    dial: str  # the one thing to change
    settings: dict[str, str]  # the dial's labels, and what each adds to the scenario
    caption: str
    afterword: str = ""  # what follows from the answer, and shows with it
    view: StageView | None = None  # of the stage. Without one, the picture is the rotation
    stage: dict[str, Any] = field(default_factory=dict)  # more of its cursor, as in a link
    at_end: list[int] = field(default_factory=list)  # the settings that show the finished run
    further: dict[str, str] = field(default_factory=dict)  # labels, and each one's "page?query"

    def query(self, setting: int) -> str:
        return f"{self.scenario}&{list(self.settings.values())[setting]}"

    def all_facts(self, run_of: Callable[[Scenario], Run]) -> list[LessonFacts]:
        """One for each setting. A text may quote any of them."""
        links = [link_from(self.query(setting)) for setting in range(len(self.settings))]
        return [LessonFacts(link.scenario, run_of(link.scenario), link.view) for link in links]

    def opening(self, setting: int, run: Run) -> Link:
        """Unless it shows the finished run, the stage opens on the first attempt."""
        ending = {"step": len(run.trace) - 1} if setting in self.at_end else {}
        return link_from(self.query(setting)).with_values(**self.stage | ending)

    def words(self, all_facts: Sequence[LessonFacts], setting: int) -> Words:
        templates = self.text, self.question, self.answer, self.afterword, self.caption
        known = {"now": all_facts[setting], "settings": all_facts}
        return Words(*(template.format(**known).strip() for template in templates))

    def rotation_record(self, all_facts: Sequence[LessonFacts]) -> dict[str, Any]:
        """What web/rotation.js is given. The settings differ only in their angles."""
        first = all_facts[0]
        turned = (replace(first, view=replace(first.view, angle=angle)) for angle in range(91))
        return {
            "label": self.dial,
            "mixing": first.truth.mixing.tolist(),
            "noise": first.run.noise_variance().tolist(),
            "angles": [facts.view.angle for facts in all_facts],
            "captions": [
                self.caption.format(now=now, settings=all_facts).strip() for now in turned
            ],
            "weights": mixing_scale(first.truth.mixing).for_browser(),
            "products": covariance_scale(first.truth.population).for_browser(),
        }

    def ask(self, words: Words) -> str:
        return f"**Predict.** {words.question}"

    def reply(self, words: Words, guess: str) -> str:
        right = self.choices[self.right]
        opening = "**Yes.**" if guess == right else f"**The answer is “{right}”.**"
        return f"{opening} {words.answer}"

    def dial_label(self) -> str:
        return f"**Then try it.** {self.dial}:"

    def glossary(self) -> dict[str, str]:
        return {symbol: symbol_meanings()[symbol] for symbol in self.symbols}


@cache
def lessons() -> list[Lesson]:
    names = [file.name for file in _TEXTS.iterdir() if file.name[0].isdigit()]
    names.sort(key=lambda name: int(name.partition("-")[0]))
    return [Lesson(**_read(name)) for name in names]


def next_label(number: int) -> str | None:
    """The words of the button that leads on from this lesson. The last has none."""
    if number == len(lessons()):
        return None
    same_part = lessons()[number - 1].part == lessons()[number].part
    return "Next lesson" if same_part else "Go deeper"


def lead(number: int) -> str:
    """Where a lesson stands: "The course, 2 of 6"."""
    part = lessons()[number - 1].part
    numbers = [place for place, lesson in enumerate(lessons(), 1) if lesson.part == part]
    return f"{PARTS[part]}, {numbers.index(number) + 1} of {len(numbers)}"


@cache
def symbol_meanings() -> dict[str, str]:
    return _read("symbols.toml")


def _read(name: str) -> dict[str, Any]:
    return tomllib.loads(_TEXTS.joinpath(name).read_text(encoding="utf-8"))
