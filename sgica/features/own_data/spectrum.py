"""The evidence for the number of sources: Σ's eigenvalues against those of noise."""

import math
from dataclasses import dataclass

import numpy as np

from sgica.arrays import Matrix, Vector
from sgica.solvers.deadline import NEVER, Deadline
from sgica.solvers.rank import SourceCount, count_sources, has_time_to_count, max_countable
from sgica.solvers.threads import one_thread
from sgica.wording import counted, number

SHOWN_BEYOND = 10  # eigenvalues past the count: enough to see them level off
SHOWN_AROUND = 5  # in a line of text, on either side of the count


@dataclass(frozen=True, eq=False)
class Spectrum:
    eigenvalues: Vector  # the largest ones, each variable in units of its own noise
    count: int | None  # None if they give no count
    bar: float  # what a source must exceed
    noise_edge: float | None  # about the largest that sampling alone would give
    sentence: str

    @property
    def line(self) -> str:
        """For a place without pictures."""
        values, count = [number(value) for value in self.eigenvalues], self.count or 0
        above = ["…", *values[count - SHOWN_AROUND : count]] if count > 2 * SHOWN_AROUND else None
        above = above or values[:count]
        below = values[count : count + SHOWN_AROUND]
        listed = " ".join([*above, "|", *below] if count else below)
        return f"The largest eigenvalues, where noise gives 1: {listed}"

    def lines(self) -> list[str]:
        return [self.sentence, self.line] if self.eigenvalues.size else [self.sentence]


@one_thread()
def spectrum(covariance: Matrix, n: float | None, deadline: Deadline = NEVER) -> Spectrum:
    """The rule's own count, so that a number which the user gave can be held against it."""
    if not has_time_to_count(len(covariance), deadline):
        sentence = "The time limit left no time to count the sources by the eigenvalues."
        return Spectrum(np.zeros(0), None, math.nan, None, sentence)
    sources = count_sources(covariance, n, deadline=deadline)
    limit = max_countable(len(covariance))
    count = None if sources.crowded or not limit else sources.count
    shown = sources.eigenvalues if count is None else sources.eigenvalues[: count + SHOWN_BEYOND]
    sentence = _sentence(sources, limit)
    if sources.hurried:
        sentence += " The time limit cut the fit of the noise short, so this is a first estimate."
    return Spectrum(shown, count, sources.bar, sources.noise_edge, sentence)


def _sentence(sources: SourceCount, limit: int) -> str:
    if not limit:
        return "With so few variables, the eigenvalues cannot count sources."
    if sources.crowded:
        return "The eigenvalues give no count of the sources: no gap sets enough of them apart."
    bar = f"the bar of {number(sources.bar)}"
    if sources.count:
        first = f"the first {sources.count:,} stand" if sources.count > 1 else "the first stands"
        sentence = (
            f"The eigenvalues suggest {counted(sources.count, 'source')}: {first} above {bar}."
        )
    else:
        sentence = f"The eigenvalues suggest no source: none stands above {bar}."
    if sources.count == limit:
        sentence += f" No more can be counted among {sources.eigenvalues.size:,} variables."
    if sources.noise_edge is None:
        return f"{sentence} Without n, the bar follows from the spread of the smaller ones."
    sentence += f" Sampling alone would reach about {number(sources.noise_edge)}"
    if sources.rough:
        return f"{sentence}, but the smaller ones spread more than that, which raises the bar."
    return f"{sentence}."
