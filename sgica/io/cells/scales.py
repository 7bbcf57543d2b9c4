"""The words in which people answer a questionnaire, and their order."""

import re
from collections.abc import Callable, Sequence
from typing import NamedTuple

# From weak to strong. Words between the same bars mean the same.
STRENGTHS = (
    "slightly, a little, a bit, mildly | somewhat, tend to, partly, partially, rather "
    "| moderately | mostly, generally, largely | | strongly, very much, definitely, highly "
    "| very strongly | completely, totally, entirely, fully, absolutely, extremely"
)
NEUTRAL = (
    "neutral, undecided, uncertain, unsure, neither, neither nor, neither agree nor disagree, "
    "neither disagree nor agree, neither agree or disagree, neither disagree or agree, "
    "neither agree disagree, neither disagree agree, neutral no opinion, in between"
)
FREQUENCIES = (
    "never, none of the time, not at all | almost never, hardly ever | very rarely, very seldom, "
    "very infrequently | rarely, infrequently, a little of the time, not often | seldom "
    "| once in a while, occasionally | sometimes, some of the time, several days "
    "| about half the time, about half of the time, half the time | fairly often, quite often, "
    "more than half the days | often, a good bit of the time | frequently "
    "| usually, most of the time | very often, very frequently "
    "| almost always, nearly always, almost every time, nearly every day "
    "| always, all of the time, all the time, every time"
)
NO_ANSWER = re.compile(
    r"(i )?(don ?t|do not) know|not applicable|does not apply|no (answer|response)|refused"
    r"|(i )?prefer not to (say|answer|respond)|skipped"
)
NUMBERED = (
    re.compile(r"[(\[]?(-?\d{1,3})\s*[-–=:.)\]]\s*[^\W\d]\D*"),  # 5 = Always
    re.compile(r"[^\W\d]\D*[(\[](-?\d{1,3})[)\]]"),  # Always (5)
)


class Scale(NamedTuple):
    rank: Callable[[str], int | None]  # None for a word that is not on it
    is_exact: bool  # the ranks are scores, and not just an order


def plain(text: str) -> str:
    """Without letter case, punctuation or extra spaces."""
    return " ".join(re.sub(r"[\W_]", " ", text.casefold()).split()) or text


def _steps(text: str) -> list[list[str]]:
    return [[word.strip() for word in step.split(",")] for step in text.split("|")]


def _scale(steps: Sequence[Sequence[str]], *, is_exact: bool = False) -> Scale:
    ranks = {plain(word): rank for rank, step in enumerate(steps, start=1) for word in step}
    return Scale(lambda text: ranks.get(plain(text)), is_exact)


def _sides(verb: str) -> list[list[str]]:
    steps = _steps(STRENGTHS)
    return [[f"{word} {verb}" for word in s] + [f"{verb} {word}" for word in s] for s in steps]


def _own_number(text: str) -> int | None:
    match = NUMBERED[0].fullmatch(text) or NUMBERED[1].fullmatch(text)
    # "3 Sometimes" is a score, but "3 months" is none.
    if (bare := re.fullmatch(r"(\d{1,2}) (\D+)", text)) and (
        AGREEMENT.rank(bare[2]) or FREQUENCY.rank(bare[2])
    ):
        match = bare
    return int(match[1]) if match else None


AGREEMENT = _scale([*_sides("disagree")[::-1], *_steps(NEUTRAL), *_sides("agree")])
FREQUENCY = _scale([[*step, *(f"{word} true" for word in step)] for step in _steps(FREQUENCIES)])
SELF_NUMBERED = Scale(_own_number, is_exact=True)


def known_scales(given: Sequence[Sequence[str]] = ()) -> list[Scale]:
    """The user's own come first."""
    own = [_scale([[word] for word in words], is_exact=True) for words in given]
    return [*own, SELF_NUMBERED, AGREEMENT, FREQUENCY]
