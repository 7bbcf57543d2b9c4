"""What every solver returns, and the doubts that may come with it."""

import math
from collections.abc import Sequence
from dataclasses import dataclass, field, replace
from typing import Literal, Self, TypeAlias

from sgica.arrays import Matrix, Vector
from sgica.events import Status
from sgica.wording import counted, listing, number, percent, variable_list

DoubtKind: TypeAlias = Literal[
    "too_few",
    "chained",
    "not_unique",
    "rotatable",
    "nested",
    "heywood",
    "misfit",
    "imprecise",
    "difficulty",
    "drift",
    "wild",
    "cut_short",
    "unchecked",
]


@dataclass(frozen=True)
class Doubt:
    """A reason why some columns may not be the answer. It becomes a sentence when it is shown."""

    kind: DoubtKind
    columns: tuple[int, ...] = ()  # of Â
    variables: tuple[int, ...] = ()
    figures: tuple[float, ...] = ()  # those that its sentence quotes
    step: str = ""  # of the method, if that is what its sentence names

    def sentence(self, numbers: Sequence[int] | None, labels: Sequence[str] | None) -> str:
        """`numbers` renumbers the columns, and `labels` names the variables."""
        columns = [j if numbers is None else numbers[j] for j in self.columns]
        match self.kind, self.figures:
            case "too_few", (found, asked):
                return (
                    f"Â has {counted(int(found), 'column')}, fewer than the {asked:,} asked for. "
                    "There may be no more, or the others may be too weak, too short or too dense "
                    "to find."
                )
            case "chained", (returned,):
                return (
                    f"Of Â's {returned:,} columns, {len(columns):,} lie on a few neighbouring "
                    "variables each, and overlap like the links of a chain. Noise that is "
                    "correlated between neighbours looks like this, so they may be no sources."
                )
            case "not_unique", _:
                return (
                    "The fit is not unique: other values in the same nonzero places of Â fit as "
                    "well."
                )
            case "rotatable", _:
                return (
                    f"Columns {listing(columns)} can be turned into each other: a rotation of the "
                    "two fits equally well, and leaves about as many zeros or more."
                )
            case "nested", (common, size):
                inner = f"column {columns[1]}" if columns[1:] else "the other columns"
                return (
                    f"Column {columns[0]} reaches {common:.0f} of the {size:.0f} variables of "
                    f"{inner}. Independent sparse sources rarely contain one another, but "
                    "correlated sources look like this."
                )
            case "heywood", _:
                return (
                    "A Heywood case: the best fit to the correlations would explain more than all "
                    f"the variance of {variable_list(self.variables, labels)}. Too few samples, a "
                    "wrong number of sources, or a total among the variables can cause this."
                )
            case "misfit", (largest, *n):
                cause = f"n = {number(n[0])}" if n else "the noise seen in the matrix"
                return (
                    f"The residual is larger than {'an exact matrix' if math.inf in n else cause} "
                    f"allows: a correlation of {number(largest, 2)} is left unexplained."
                )
            case "imprecise", (error,):
                return (
                    f"Noise alone leaves {_named(columns)} uncertain by more than {percent(error)}."
                )
            case "difficulty", _:
                pairs = [f"({j} and {k})" for j, k in zip(columns[::2], columns[1::2], strict=True)]
                return (
                    "Binary items of unequal difficulty can split one source in two, so there may "
                    "be fewer sources. Some columns share items, and lean one to easier and one to "
                    f"harder items: {listing(pairs)}."
                )
            case "drift", _:
                return (
                    f"The rows are not independent: {variable_list(self.variables, labels)} drift, "
                    f"which may have made {_named(columns)} by chance."
                )
            case "wild", _:
                return f"A few wild values may have made or bent {_named(columns)}."
            case "cut_short", _:
                return (
                    f"The time limit left too little time for {self.step}, so a longer limit may "
                    "give a better answer."
                )
            case "unchecked", _:
                return "The time limit was reached before all checks on this result were made."
        raise ValueError(f"{self} lacks the figures of its kind")


def _named(columns: Sequence[int]) -> str:
    return f"{'columns' if columns[1:] else 'column'} {listing(sorted(columns))}"


UNCHECKED = Doubt("unchecked")
# Only a solver knows what it had no time for, so it raises these itself.
UNFITTED = Doubt("cut_short", step="the last fit of Â")
HUBS_UNSOLVED = Doubt("cut_short", step="the variables that hear most of the sources")
UNTURNED = Doubt("cut_short", step="trying the rotation method")


@dataclass(frozen=True, eq=False)
class Result:
    """An estimate of the model Σ = AAᵀ + D, and how the search for it ended."""

    mixing: Matrix  # Â, (r, k), in the order found
    noise_variance: Vector  # the diagonal that Â leaves, (r,); a negative value shows a misfit
    attempts: int  # SCIP calls made
    status: Status
    reason: str  # the status as a sentence
    doubts: tuple[str, ...] = ()  # reasons why these columns may not be the answer, as sentences
    method: str = "refined"  # the method that answered
    n_sources: int | None = None  # the number that was asked for
    doubt_records: tuple[Doubt, ...] = field(default=(), repr=False)  # `doubts`, before wording
    traceback: str = field(default="", repr=False)  # of an own step, if the status is "failed"

    def doubting(self, *records: Doubt) -> Self:
        """The same result, with these doubts in place of its own."""
        sentences = tuple(record.sentence(None, None) for record in records)
        return replace(self, doubts=sentences, doubt_records=records)

    def describe_doubts(
        self, numbers: Sequence[int] | None = None, labels: Sequence[str] | None = None
    ) -> tuple[str, ...]:
        """`doubts`, with the columns numbered as in a picture, or with the variables' names."""
        return tuple(record.sentence(numbers, labels) for record in self.doubt_records)
