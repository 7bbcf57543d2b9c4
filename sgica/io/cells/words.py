"""Answers in words, such as "Strongly agree", turned into scores."""

import re
from collections import Counter
from collections.abc import Callable, Iterable, Sequence
from typing import NamedTuple

import numpy as np

from sgica.arrays import Indices
from sgica.io.cells.numbers import MISSING
from sgica.io.cells.table import Cells
from sgica.io.columns import name_list
from sgica.io.options import ReadOptions
from sgica.wording import counted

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
MAX_WORDS = 60  # in a column of answers, with every letter case and the header
MAX_LEVELS = 11
ENOUGH_ANSWERS = 100  # to say that a level which nobody chose was not offered
ROWS_COMPARED = 2_000


class Scale(NamedTuple):
    rank: Callable[[str], int | None]  # None for a word that is not on it
    is_exact: bool  # the ranks are scores, and not just an order


def plain(text: str) -> str:
    """Without letter case, punctuation or extra spaces."""
    return " ".join(re.sub(r"[\W_]", " ", text.casefold()).split()) or text


def _spellings(text: str) -> list[list[str]]:
    return [[word.strip() for word in step.split(",")] for step in text.split("|")]


def _scale(steps: Sequence[Sequence[str]], *, is_exact: bool = False) -> Scale:
    ranks = {plain(word): rank for rank, step in enumerate(steps, start=1) for word in step}
    return Scale(lambda text: ranks.get(plain(text)), is_exact)


def _sides(verb: str) -> list[list[str]]:
    steps = _spellings(STRENGTHS)
    return [[f"{word} {verb}" for word in s] + [f"{verb} {word}" for word in s] for s in steps]


def _own_number(text: str) -> int | None:
    match = NUMBERED[0].fullmatch(text) or NUMBERED[1].fullmatch(text)
    # "3 Sometimes" is a score, but "3 months" is none.
    if (bare := re.fullmatch(r"(\d{1,2}) (\D+)", text)) and (
        AGREEMENT.rank(bare[2]) or FREQUENCY.rank(bare[2])
    ):
        match = bare
    return int(match[1]) if match else None


AGREEMENT = _scale([*_sides("disagree")[::-1], *_spellings(NEUTRAL), *_sides("agree")])
FREQUENCY = _scale(
    [[*step, *(f"{word} true" for word in step)] for step in _spellings(FREQUENCIES)]
)
SELF_NUMBERED = Scale(_own_number, is_exact=True)


def known_scales(given: Sequence[Sequence[str]] = ()) -> list[Scale]:
    """The user's own come first."""
    own = [_scale([[word] for word in words], is_exact=True) for words in given]
    return [*own, SELF_NUMBERED, AGREEMENT, FREQUENCY]


class Item(NamedTuple):
    """A column of answers."""

    column: int
    rows: Indices  # those that hold text
    words: list[str]
    choices: Indices  # for each row, its place in `words`
    scale: Scale

    def ranks(self) -> dict[str, int]:
        return {word: rank for word in self.words if (rank := self.scale.rank(word)) is not None}


def score_words(cells: Cells, options: ReadOptions, notes: list[str]) -> None:
    """Replace the answers in place. Words that are on no scale stay text."""
    scales = known_scales(options.scales)
    wordy = np.flatnonzero(cells.is_text.sum(axis=0) > 2).tolist()
    items = [item for j in wordy if (item := _item(cells, j, scales))]
    if len(items) < 2 and not options.levels:  # a lone column describes the person
        return
    chosen = {(item.scale, rank) for item in items for rank in item.ranks().values()}
    orders: dict[tuple[Scale, tuple[int, ...]], list[dict[str, int]]] = {}
    for item in items:
        steps = _steps(item, sorted(rank for scale, rank in chosen if scale is item.scale))
        scores = {
            word: rank if item.scale.is_exact else steps.index(rank) + 1
            for word, rank in item.ranks().items()
        }
        _replace(cells, item, scores)
        orders.setdefault((item.scale, steps), []).append(scores)

    for columns in orders.values():
        spelled = {plain(word): (score, word) for one in columns for word, score in one.items()}
        order = ", ".join(f"{word} = {score}" for score, word in sorted(spelled.values()))
        notes.append(
            f"Words were scored in {counted(len(columns), 'column')}: {order}. "
            "Set levels for another order."
        )
    if gaps := sorted({word for item in items for word in item.words if _is_gap(item, word)}):
        notes.append(f"Read as missing: {name_list(gaps)}.")


def shared_words(cells: Cells, columns: Iterable[int]) -> tuple[list[int], list[str]]:
    """The columns that draw on the same few words, and those words."""
    rows = np.arange(min(len(cells.values), ROWS_COMPARED))
    used = {j: words for j in columns if len(words := words_in(cells, rows, j)) <= 2 * MAX_LEVELS}
    counts = Counter(word for words in used.values() for word in words)
    shared = {j: [w for w in words if counts[w] > 1] for j, words in used.items()}
    alike = [j for j, words in shared.items() if len(words) > 1]
    return alike, list({word: used[j][word] for j in alike for word in shared[j]}.values())


def words_in(cells: Cells, rows: Indices, column: int) -> dict[str, str]:
    """Each word that these cells hold, by its plain form. "None" may well be an answer."""
    texts = cells.texts(rows, column).unique().to_pylist()
    return {plain(text): text for text in texts if text == "None" or text not in ("", *MISSING)}


def unknown_scale(where: str, words: Sequence[str]) -> str:
    return (
        f"The answers in {where} are words whose order is not known: "
        f"{name_list(words, 2 * MAX_LEVELS)}. Set levels to these words, from lowest to highest "
        "with commas between, and set missing to any that means no answer."
    )


def _item(cells: Cells, j: int, scales: Sequence[Scale]) -> Item | None:
    rows = np.flatnonzero(cells.is_text[:, j])
    encoded = cells.texts(rows, j).dictionary_encode()
    if len(encoded.dictionary) > MAX_WORDS:
        return None
    words, choices = encoded.dictionary.to_pylist(), np.asarray(encoded.indices)
    counts = np.bincount(choices)
    is_answer = np.array([not NO_ANSWER.fullmatch(plain(word)) for word in words])
    known = [np.array([scale.rank(word) is not None for word in words]) for scale in scales]
    best = int(np.argmax([counts[on].sum() for on in known]))
    scale, on = scales[best], known[best]
    if 2 * counts[on].sum() <= counts[is_answer].sum():
        return None
    if scale is SELF_NUMBERED:
        if counts[on].sum() < 2 * on.sum():  # numbered labels, which do not recur
            return None
        if counts[0] == 1 and rows[0] == 0:  # a header such as "Happy (1)"
            rows, words, choices = rows[1:], words[1:], choices[1:] - 1
    # Where only a scale's ends have words, the numbers between them say nothing of their scores.
    elif not scale.is_exact and np.count_nonzero(np.abs(cells.values[:, j] - 4) <= 4) > 1:
        return None
    return Item(j, rows, words, choices, scale)


def _steps(item: Item, offered: Sequence[int]) -> tuple[int, ...]:
    """The ranks that any item has, less those that this one clearly skips."""
    own = set(item.ranks().values())
    if item.scale.is_exact or len(item.rows) < ENOUGH_ANSWERS:
        return tuple(offered)
    return tuple(rank for rank in offered if rank in own or not min(own) < rank < max(own))


def _is_gap(item: Item, word: str) -> bool:
    return bool(NO_ANSWER.fullmatch(plain(word))) and item.scale.rank(word) is None


def _replace(cells: Cells, item: Item, scores: dict[str, int]) -> None:
    values = np.array([scores.get(word, np.nan) for word in item.words])
    is_text = np.array([word not in scores and not _is_gap(item, word) for word in item.words])
    cells.values[item.rows, item.column] = values[item.choices]
    cells.is_text[item.rows, item.column] = is_text[item.choices]
