"""Where a student's own steps answer otherwise than the paper's would, given the same input.

Until the first such answer the two runs are the same, so that is where they part.
"""

import math
from collections.abc import Iterator
from typing import NamedTuple

import numpy as np

from sgica import events
from sgica.arrays import Indices, Labels, Vector
from sgica.events import Event
from sgica.solvers.paper.deflation import passes_test
from sgica.solvers.paper.scip import scale
from sgica.trace.record import Attempt, Trace
from sgica.wording import counted, listing, number

SAME_WITHIN = 1e-9  # of a value's size. Two right ways to compute it differ by round-off
MOST_LISTED = 4  # indices


class Difference(NamedTuple):
    name: str  # of the student's function
    step: int  # of the trace
    words: str  # They follow "Your combine".
    row: int | None = None  # where ã is furthest from the medians


def first_parting(trace: Trace) -> Difference | None:
    started = trace[0]
    assert isinstance(started, events.RunStarted)
    for attempt in trace.attempts if started.replaced else ():
        for difference in differences(attempt, started.replaced):
            return difference
    return None


def difference_in_column(attempt: Attempt, replaced: tuple[str, ...]) -> Difference | None:
    """The first answer that may have made the attempt's â another than the paper's."""
    shaping = ("choose_set", "combine", "scale")
    return next((each for each in differences(attempt, replaced) if each.name in shaping), None)


def differences(
    attempt: Attempt, replaced: tuple[str, ...], labels: Labels = None
) -> Iterator[Difference]:
    """In the order of the attempt. A step that failed gave no answer, and so has none."""
    rejected = attempt.find(events.Rejected)
    has_failed = rejected is not None and rejected.reason == "step_failed"
    heard: list[Event] = [attempt.chosen, *attempt.later]
    for step, event in enumerate(heard if replaced else (), attempt.first_step):
        match event:
            case events.PairChosen(papers_pair=papers) if papers is not None:
                if (drawn := tuple(papers.tolist())) != attempt.pair:
                    words = f"gave {attempt.pair}, where the paper draws {drawn}"
                    yield Difference("choose_pair", step, words)
            case events.SetChosen(L=L, papers_L=papers) if papers is not None:
                if not np.array_equal(L, papers):
                    yield Difference("choose_set", step, _of_sets(L, papers))
            case events.ColumnEstimated(direction, t, median):
                if median is not None:
                    yield from _of_directions(direction, median, step, labels)
                if "scale" in replaced:
                    papers_t = scale(direction, attempt.chosen.value, attempt.chosen.i2)
                    yield from _of_scales(t, papers_t, step)
            case events.ColumnVerified(_, before, after) if "accept" in replaced:
                passes = passes_test(before, after, "sparser")
                if not has_failed and attempt.accepted != passes:
                    own, papers_verdict = ("False", "accepts") if passes else ("True", "rejects")
                    words = f"gave {own}, where the paper's test {papers_verdict}"
                    yield Difference("accept", attempt.last_step, words)


def _of_sets(L: Indices, papers: Indices) -> str:
    changes = {"adds": np.setdiff1d(L, papers), "lacks": np.setdiff1d(papers, L)}
    parts = [
        f"{verb} {listing(indices.tolist(), MOST_LISTED)}"
        for verb, indices in changes.items()
        if indices.size
    ]
    size = counted(L.size, "index", "indices")
    return f"gave {size}, where the paper's L has {papers.size:,}: it {', and '.join(parts)}"


def _of_directions(own: Vector, median: Vector, step: int, labels: Labels) -> Iterator[Difference]:
    gaps = np.abs(own - median)
    row = int(gaps.argmax())
    if gaps[row] > SAME_WITHIN * np.abs(median).max():
        given, papers = _told_apart(own[row], median[row])
        name = row if labels is None else labels[row]
        words = f"gave {given} in row {name}, where the median is {papers}"
        yield Difference("combine", step, words, row)


def _of_scales(t: float | None, papers: float | None, step: int) -> Iterator[Difference]:
    """The sign of t makes no difference to ââᵀ."""
    if t is not None and papers is not None:
        if not math.isclose(abs(t), papers, rel_tol=SAME_WITHIN):
            words = "gave t = {}, where the paper's is {}".format(*_told_apart(t, papers))
            yield Difference("scale", step, words)
    elif t is not None:
        yield Difference("scale", step, f"gave t = {number(t)}, where the paper finds no scale")
    elif papers is not None:
        yield Difference("scale", step, f"gave None, where the paper's t is {number(papers)}")


def _told_apart(first: float, second: float) -> tuple[str, str]:
    """With as many digits as it takes."""
    written = ((number(first, digits), number(second, digits)) for digits in range(3, 18))
    return next(pair for pair in written if pair[0] != pair[1])
