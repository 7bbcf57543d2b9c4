"""When a solver must stop. Every solver reads the time here, and nowhere else."""

import math
import time
from collections.abc import Callable
from dataclasses import dataclass, replace
from typing import TypeAlias

from sgica import checks

Clock: TypeAlias = Callable[[], float]  # seconds since any fixed moment

OUT_OF_TIME = "The time limit was reached."
OPERATIONS_A_SECOND = 2e10  # of dense linear algebra, on one core of a modest machine
NEGLIGIBLE = 0.1  # seconds


@dataclass(frozen=True)
class Deadline:
    """A reading of `clock`. The default never comes."""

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
        """Whether a step that cannot be interrupted would end in time. A short one always may.

        `measured` is how many seconds a like step took, which shows a slow or a busy machine.
        """
        seconds = operations / OPERATIONS_A_SECOND
        return seconds < NEGLIGIBLE or self.clock() + max(seconds, measured) < self.end

    def sooner(self, share: float, operations: float = 0.0) -> "Deadline":
        """One that leaves this share of the time, or up to half if so many operations need it."""
        if self.end == math.inf:
            return self
        left = self.end - self.clock()
        needed = min(operations / OPERATIONS_A_SECOND, left / 2)
        return replace(self, end=self.end - max(share * left, needed))


NEVER = Deadline()
