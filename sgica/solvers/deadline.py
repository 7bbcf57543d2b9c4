"""When a solver must stop. Every solver reads the time here, and nowhere else."""

import math
import time
from collections.abc import Callable
from dataclasses import dataclass
from typing import TypeAlias

from sgica import checks

Clock: TypeAlias = Callable[[], float]  # seconds since any fixed moment

OUT_OF_TIME = "The time limit was reached."


@dataclass(frozen=True)
class Deadline:
    """A reading of `clock`. The default never comes."""

    at: float = math.inf
    clock: Clock = time.monotonic

    @classmethod
    def after(cls, seconds: float | None, clock: Clock = time.monotonic) -> "Deadline":
        if seconds is None:
            return cls()
        return cls(clock() + checks.finite_number("time_limit", seconds), clock)

    @property
    def passed(self) -> bool:
        return self.clock() >= self.at
