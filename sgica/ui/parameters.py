"""The kinds of value that a link can carry: how each is read, checked and written."""

import math
from dataclasses import dataclass
from typing import Any, Protocol

from sgica.arrays import Pair
from sgica.wording.numbers import listing, number


class Unusable(ValueError):
    """The text is not a valid value. `nearest` is the closest valid one, if there is such."""

    def __init__(self, requirement: str, nearest: Any = None) -> None:
        super().__init__(requirement)
        self.nearest = nearest


class Parameter(Protocol):
    def read(self, text: str) -> Any: ...

    def write(self, value: Any) -> str: ...


@dataclass(frozen=True)
class Number:
    low: float
    high: float
    whole: bool = False
    above_low: bool = False  # `low` itself is excluded
    infinite: bool = False  # "inf" is allowed too

    def read(self, text: str) -> float:
        try:
            value = math.inf if self.infinite and text.lower() == "exact" else float(text)
        except ValueError:
            value = math.nan
        if value == math.inf and self.infinite and not any(map(str.isdigit, text)):
            return value
        if math.isnan(value) or (self.above_low and value <= self.low):
            raise Unusable(self._requirement())
        nearest = min(max(value, self.low), self.high)
        nearest = round(nearest) if self.whole else float(nearest)
        if nearest != value:
            raise Unusable(self._requirement(), nearest)
        return nearest

    def write(self, value: float) -> str:
        return repr(value).removesuffix(".0")

    def _requirement(self) -> str:
        kind = "a whole number" if self.whole else "a number"
        low, high = number(self.low, 10), number(self.high, 10)
        span = f"above {low} and at most {high}" if self.above_low else f"from {low} to {high}"
        return f"{kind} {span}{', or inf' if self.infinite else ''}"


@dataclass(frozen=True)
class Choice:
    options: tuple[str, ...]

    def read(self, text: str) -> str:
        if text not in self.options:
            raise Unusable(f"one of {listing(self.options, most=20)}")
        return text

    def write(self, value: str) -> str:
        return value


class Switch:
    def read(self, text: str) -> bool:
        if text.lower() not in ("0", "1", "false", "true"):
            raise Unusable("0 or 1")
        return text.lower() in ("1", "true")

    def write(self, value: bool) -> str:
        return str(int(value))


@dataclass(frozen=True)
class IndexPair:
    size: int

    def read(self, text: str) -> Pair:
        problem = Unusable(f"two different indices from 0 to {self.size - 1}, such as 0,1")
        try:
            i1, i2 = map(int, text.split(","))
        except ValueError:
            raise problem from None
        if i1 == i2 or not (0 <= i1 < self.size and 0 <= i2 < self.size):
            raise problem
        return i1, i2

    def write(self, value: Pair) -> str:
        return f"{value[0]},{value[1]}"
