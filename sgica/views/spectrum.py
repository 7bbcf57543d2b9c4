"""The evidence for the number of sources: Σ's eigenvalues against those of noise."""

from dataclasses import dataclass

from sgica.arrays import Matrix, Vector
from sgica.solvers.rank import SourceCount, count_sources, max_countable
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


@one_thread()
def spectrum(covariance: Matrix, n: float | None) -> Spectrum:
    """The rule's own count, so that a number which the user gave can be held against it."""
    it = count_sources(covariance, n)
    limit = max_countable(len(covariance))
    count = None if it.crowded or not limit else it.count
    shown = it.eigenvalues if count is None else it.eigenvalues[: count + SHOWN_BEYOND]
    return Spectrum(shown, count, it.bar, it.noise_edge, _sentence(it, limit))


def _sentence(it: SourceCount, limit: int) -> str:
    if not limit:
        return "With so few variables, the eigenvalues cannot count sources."
    if it.crowded:
        return "The eigenvalues give no count of the sources: no gap sets enough of them apart."
    bar = f"the bar of {number(it.bar)}"
    if it.count:
        first = f"the first {it.count:,} stand" if it.count > 1 else "the first stands"
        sentence = f"The eigenvalues suggest {counted(it.count, 'source')}: {first} above {bar}."
    else:
        sentence = f"The eigenvalues suggest no source: none stands above {bar}."
    if it.count == limit:
        sentence += f" No more can be counted among {it.eigenvalues.size:,} variables."
    if it.noise_edge is None:
        return f"{sentence} Without n, the bar follows from the spread of the smaller ones."
    sentence += f" Sampling alone would reach about {number(it.noise_edge)}"
    if it.rough:
        return f"{sentence}, but the smaller ones spread more than that, which raises the bar."
    return f"{sentence}."
