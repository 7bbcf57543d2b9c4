"""When a solver must stop. Every solver reads the time here, and nowhere else."""

import math
import time
from collections.abc import Callable
from dataclasses import dataclass, replace
from typing import TypeAlias

from sgica import checks

Clock: TypeAlias = Callable[[], float]  # seconds since any fixed moment

OUT_OF_TIME = "The time limit was reached."
# One core of a modest machine does about this many operations of dense linear algebra in a second.
OPERATIONS_A_SECOND = 2e10
# A step of fewer seconds than this is always allowed.
NEGLIGIBLE = 0.1


@dataclass(frozen=True)
class Deadline:
    """The reading of `clock` at which to stop. The default is never reached."""

    end: float = math.inf
    clock: Clock = time.monotonic

    @classmethod
    def after(cls, seconds: float | None, clock: Clock = time.monotonic) -> "Deadline":
        if seconds is None:
            return cls()
        return cls(clock() + checks.finite_number("time_limit", seconds), clock)

    @property
    def passed(self) -> bool:
        return self.clock() >= self.end

    def allows(self, operations: float, measured: float = 0.0) -> bool:
        """Whether a step of this many operations, which cannot be interrupted, would end in time.

        `measured` is the seconds that a similar step took. It shows a slow or a busy machine.
        """
        seconds = operations / OPERATIONS_A_SECOND
        return seconds < NEGLIGIBLE or self.clock() + max(seconds, measured) < self.end

    def sooner(self, share: float, operations: float = 0.0) -> "Deadline":
        """An earlier deadline, which keeps `share` of the remaining time for later work.

        If that work's `operations` need more, it keeps more, up to half of the time.
        """
        if self.end == math.inf:
            return self
        left = self.end - self.clock()
        needed = min(operations / OPERATIONS_A_SECOND, left / 2)
        return replace(self, end=self.end - max(share * left, needed))


NEVER = Deadline()
