"""A recorded run, which can be read at any step, in any order."""

from bisect import bisect_right
from collections.abc import Iterator
from dataclasses import dataclass, field
from typing import TypeVar

import numpy as np
from numpy.typing import ArrayLike

from sgica import checks
from sgica.arrays import Matrix, Pair, Vector
from sgica.events import (
    AttemptsOmitted,
    ColumnRevised,
    ColumnsRefitted,
    ColumnWithdrawn,
    Deflated,
    Event,
    PairChosen,
    Rejected,
    RunStarted,
)

_Kind = TypeVar("_Kind", bound=Event)


def changes(event: Event, r: int) -> dict[int, Vector | None]:
    """What an event does to Â: the new column, (r,), for each id, or None if it is withdrawn."""
    if isinstance(event, Deflated | ColumnRevised):
        return {event.column_id: event.column}
    if isinstance(event, ColumnWithdrawn):
        return {event.column_id: None}
    if isinstance(event, ColumnsRefitted):
        ids, position = np.unique(event.ids, return_inverse=True)
        columns = np.zeros((ids.size, r))
        columns[position, event.rows] = event.values
        return dict(zip(ids.tolist(), columns, strict=True))
    return {}


@dataclass
class Attempt:
    """The events of one SCIP call, from its `PairChosen` to its `Deflated` or `Rejected`."""

    first_step: int
    chosen: PairChosen
    later: list[Event] = field(default_factory=list)

    @property
    def pair(self) -> Pair:
        return self.chosen.i1, self.chosen.i2

    @property
    def last_step(self) -> int:
        return self.first_step + len(self.later)

    @property
    def accepted(self) -> bool:
        return self.find(Deflated) is not None

    def find(self, kind: type[_Kind]) -> _Kind | None:
        """The attempt's event of this kind, if it got that far."""
        for event in self.later:
            if isinstance(event, kind):
                return event
        return None


class Trace:
    """The events of one run. Step t is the state just after event t; −1 is the last step.

    Every accepted attempt is kept. Rejected ones beyond the first `most_rejections` are replaced
    by an `AttemptsOmitted` count; None keeps them all.

    Examples
    --------
    >>> import sgica
    >>> covariance = sgica.simulate(60, 5, 0.2).covariance
    >>> trace = sgica.Trace(covariance)
    >>> result = sgica.recover(covariance, method="paper", on_event=trace.record)
    >>> trace.mixing_at(0).shape, np.array_equal(trace.mixing_at(-1), result.mixing)
    ((60, 0), True)
    """

    def __init__(self, covariance: ArrayLike, *, most_rejections: int | None = 500) -> None:
        self.covariance = checks.symmetric_matrix("covariance", covariance)
        self.events: list[Event] = []
        self.attempts: list[Attempt] = []
        self._rejections_left = most_rejections
        self._in_attempt = False

    def __len__(self) -> int:
        return len(self.events)

    def __iter__(self) -> Iterator[Event]:
        return iter(self.events)

    def __getitem__(self, step: int) -> Event:
        return self.events[step]

    def record(self, event: Event) -> None:
        """Add the run's next event. Pass this method to `recover` as `on_event`."""
        if isinstance(event, RunStarted) and self.events:
            raise ValueError("this trace already holds a run: make a new Trace for each")
        if isinstance(event, AttemptsOmitted):
            self._count_omitted(event.count)
            return
        if isinstance(event, PairChosen):
            self.attempts.append(Attempt(len(self.events), event))
            self._in_attempt = True
        elif self._in_attempt:
            self.attempts[-1].later.append(event)
            self._in_attempt = not isinstance(event, Deflated | Rejected)
        self.events.append(event)

        can_go = isinstance(event, Rejected) and event.reason != "step_failed"
        if can_go and self._rejections_left is not None:
            self._rejections_left -= 1
            if self._rejections_left < 0:
                self._omit_last_attempt()

    def attempt_at(self, step: int) -> Attempt | None:
        """The latest attempt begun by this step, or the first one if none has begun."""
        begun = bisect_right(self.attempts, self._index(step), key=lambda a: a.first_step)
        return self.attempts[max(begun - 1, 0)] if self.attempts else None

    def columns_at(self, step: int) -> dict[int, Vector]:
        """The columns of Â at this step, in order of `column_id`."""
        latest: dict[int, Vector | None] = {}
        for event in self.events[: self._index(step) + 1]:
            latest |= changes(event, len(self.covariance))
        return {key: column for key in sorted(latest) if (column := latest[key]) is not None}

    def mixing_at(self, step: int) -> Matrix:
        """Â at this step, (r, k)."""
        columns = list(self.columns_at(step).values())
        return np.reshape(columns, (len(columns), len(self.covariance))).T

    def residual_at(self, step: int) -> Matrix:
        """Σ̄ − ÂÂᵀ at this step, (r, r)."""
        mixing = self.mixing_at(step)
        return self.covariance - mixing @ mixing.T

    def _index(self, step: int) -> int:
        if not -len(self) <= step < len(self):
            raise ValueError(f"step {step} is outside this trace of {len(self)} events")
        return step % len(self)

    def _omit_last_attempt(self) -> None:
        del self.events[self.attempts.pop().first_step :]
        self._count_omitted(1)

    def _count_omitted(self, count: int) -> None:
        if self.events and isinstance(previous := self.events[-1], AttemptsOmitted):
            count += previous.count
            self.events.pop()
        self.events.append(AttemptsOmitted(count))
