"""The vocabulary of a trace: what a solver says as it works.

A run is `RunStarted`, any number of attempts, then `RunFinished`. An attempt is

    PairChosen → SupportsIntersected → ConesCounted → SetChosen → ColumnEstimated
               → ColumnVerified → Deflated

or any beginning of that followed by `Rejected`. With a student's own `choose_set`, K and the cones
are still the paper's, for comparison, and an empty K has no `ConesCounted`. Between attempts the
refined method may also change its mind: `ColumnRevised`, `ColumnWithdrawn` and `ColumnsRefitted`.

The rotation method makes no attempts. Its run is

    RunStarted → FactorChosen → FactorTurned, a few dozen times → ColumnsRefitted → RunFinished

Values, slopes and columns are in the data's units.
"""

from collections.abc import Callable
from dataclasses import dataclass
from typing import Literal, ParamSpec, TypeAlias

import numpy as np

from sgica.arrays import Indices, Levels, Vector

Status: TypeAlias = Literal["complete", "stalled", "out_of_time", "failed"]
RejectionReason: TypeAlias = Literal[
    "empty_K",
    "no_line",
    "no_scale",
    "no_consensus",
    "not_sparser",
    "not_halved",
    "not_cheaper",
    "declined",
    "empty_L",
    "not_accepted",
    "step_failed",
]
AcceptanceTest: TypeAlias = Literal["sparser", "half"]
WithdrawalReason: TypeAlias = Literal["not_cheaper", "suspect", "patch", "undone", "surplus"]

STEP_NAMES = ("choose_pair", "choose_set", "combine", "scale", "accept")  # the fields of `Steps`


@dataclass(frozen=True, eq=False)
class Event:
    """One step of a run. Its arrays are read-only copies, so a listener cannot alter the run."""

    def __post_init__(self) -> None:
        for name, value in vars(self).items():
            if isinstance(value, np.ndarray):
                frozen = value.copy()
                frozen.flags.writeable = False
                object.__setattr__(self, name, frozen)

    def __eq__(self, other: object) -> bool:
        return type(self) is type(other) and all(
            np.array_equal(value, getattr(other, name)) for name, value in vars(self).items()
        )


@dataclass(frozen=True, eq=False)
class RunStarted(Event):
    """The settings that the solver derived from its input."""

    method: str
    r: int
    c: float  # entry (i, j) counts as zero if it is smaller than c · units[i] · units[j]
    # Paper: a cone's half-width in log slope, where 0 means that cones are lines.
    # Refined: the half-width of the band around a line, once entries are divided by their units.
    # Rotation: as for the refined method, though it only tells the noise level.
    epsilon: float
    nonzeros: int  # entries above the diagonal that do not count as zero
    units: Vector  # paper: all ones; otherwise the variables' standard deviations
    test: AcceptanceTest = "sparser"  # what the paper's method asks of a column
    replaced: tuple[str, ...] = ()  # the steps for which a student gave their own functions

    @property
    def exact(self) -> bool:
        """Whether the solver allows for no error beyond round-off."""
        return self.epsilon < 1e-8


@dataclass(frozen=True, eq=False)
class PairChosen(Event):
    """An attempt begins at the entry (i₁, i₂) of the residual."""

    attempt: int  # counted from 0, omitted attempts included
    i1: int
    i2: int
    value: float
    by_hand: bool
    papers_pair: Indices | None = None  # what the paper draws, if an own `choose_pair` chose


@dataclass(frozen=True, eq=False)
class SupportsIntersected(Event):
    """K holds the indices at which rows i₁ and i₂ are both nonzero.

    The refined method never reads the diagonal, so its K holds neither i₁ nor i₂.
    """

    K: Indices


@dataclass(frozen=True, eq=False)
class ConesCounted(Event):
    """Every cone that holds a point of K (refined: each point's own line), in order of slope."""

    slopes: Vector
    counts: Indices
    votes: Vector  # what decides. Paper: the counts; refined: the counted points' total weight


@dataclass(frozen=True, eq=False)
class SetChosen(Event):
    """The cone with most votes won, and was widened to give L. A band is not widened."""

    slope: float | None  # φ̂. None if an own `choose_set` goes on from an empty K
    winners: Indices  # the part of K in the cone at width ε, or in the band
    L: Indices  # the part of K in the cone at width 2ε, or in the band
    papers_L: Indices | None = None  # That set stands here if L is an own `choose_set`'s.


@dataclass(frozen=True, eq=False)
class ColumnEstimated(Event):
    """Step 2 gave the column's direction ã, with ã(i₁) = 1, and the scale that makes it â.

    If the refined method's consensus dropped row i₁, ã is 1 at its strongest row instead.
    """

    direction: Vector
    scale: float | None  # None if its square came out negative, zero or undefined
    median: Vector | None = None  # the paper's ã, if the direction is an own `combine`'s

    @property
    def column(self) -> Vector | None:
        """â, if there is a scale."""
        return None if self.scale is None else self.scale * self.direction


@dataclass(frozen=True, eq=False)
class ColumnVerified(Event):
    """The block I × I above its diagonal, before and after taking ââᵀ. Less is accepted.

    The paper counts its nonzeros, and the half test also asks that at most half of them remain.
    The refined method takes its cost, and adds â's price to `after`.
    """

    support: Indices  # I
    before: float
    after: float


@dataclass(frozen=True, eq=False)
class Deflated(Event):
    """â joined Â, and ââᵀ left the residual."""

    column_id: int  # accepted columns are numbered from 0
    column: Vector
    nonzeros: int  # left above the residual's diagonal


@dataclass(frozen=True, eq=False)
class Rejected(Event):
    """The attempt ended and changed nothing."""

    reason: RejectionReason


@dataclass(frozen=True, eq=False)
class ColumnRevised(Event):
    """A column of Â was replaced, or a withdrawn one came back."""

    column_id: int
    column: Vector
    nonzeros: int


@dataclass(frozen=True, eq=False)
class ColumnWithdrawn(Event):
    """A column left Â, and its ââᵀ went back into the residual."""

    column_id: int
    reason: WithdrawalReason
    nonzeros: int


@dataclass(frozen=True, eq=False)
class ColumnsRefitted(Event):
    """Columns were adjusted together. Column ids[t] now holds values[t] at rows[t], else zeros."""

    ids: Indices
    rows: Indices
    values: Vector
    nonzeros: int

    def __post_init__(self) -> None:
        if not self.ids.size == self.rows.size == self.values.size:
            raise ValueError("ids, rows and values must be equally long")
        super().__post_init__()


@dataclass(frozen=True, eq=False)
class FactorChosen(Event):
    """The rotation method took a dense factor F, with FFᵀ = Σ − D, from Σ's eigenvectors."""

    width: int  # its number of columns
    eigenvalues: Vector  # of Σ, each variable in units of its own noise; largest first
    bar: float  # those above it count as sources
    crowded: bool  # the sources were too many to count, so the width is a generous estimate


@dataclass(frozen=True, eq=False)
class FactorTurned(Event):
    """A picture of the turning factor. It changes nothing in Â.

    Entry (i, j) of the factor is about levels[i, j] · quantum · units[i]. Column j is the one that
    ends as column_id j, if any does. A large factor shows only its first rows and columns.
    """

    turns: int  # made so far
    density: float  # the share of all its entries above a quarter of their root mean square
    levels: Levels
    quantum: float


@dataclass(frozen=True, eq=False)
class AttemptsOmitted(Event):
    """This many rejected attempts were left out here, to keep the trace small."""

    count: int


@dataclass(frozen=True, eq=False)
class RunFinished(Event):
    """Why the solver stopped."""

    status: Status
    reason: str
    attempts: int


Listener: TypeAlias = Callable[[Event], object]

_Fields = ParamSpec("_Fields")


class Emitter:
    """A solver's voice: `emit(Rejected, "empty_K")` builds the event only if someone listens."""

    def __init__(self, listener: Listener | None) -> None:
        self.listener = listener

    def __call__(
        self, kind: Callable[_Fields, Event], *args: _Fields.args, **kwargs: _Fields.kwargs
    ) -> None:
        if self.listener is not None:
            self.listener(kind(*args, **kwargs))
