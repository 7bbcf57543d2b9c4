"""The kinds of value that a link can carry: how each is read, checked and written."""

import math
from collections.abc import Callable, Collection
from dataclasses import dataclass
from typing import Any, NamedTuple, Protocol

from sgica import checks
from sgica.solvers.methods import full_key
from sgica.solvers.options import Move
from sgica.solvers.steps_file import is_of_a_file
from sgica.wording import listing, number

LONGEST_QUOTE = 40  # characters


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


class Text:
    def read(self, text: str) -> str:
        return text

    def write(self, value: str) -> str:
        return value


@dataclass(frozen=True)
class Choice(Text):
    options: Collection[str]

    def read(self, text: str) -> str:
        if text not in self.options:
            raise Unusable(f"one of {listing([*self.options], most=20)}")
        return text


class MethodChoice(Choice):
    """Its options are the table of methods itself, which a file of own steps can join."""

    def read(self, text: str) -> str:
        if is_of_a_file(text) and full_key(text) not in self.options:
            raise Unusable(
                "one that is on offer here (own steps need sgica to be started with --steps and "
                "their very file, since no link carries code)"
            )
        return super().read(full_key(text))


class Switch:
    def read(self, text: str) -> bool:
        if text.lower() not in ("0", "1", "false", "true"):
            raise Unusable("0 or 1")
        return text.lower() in ("1", "true")

    def write(self, value: bool) -> str:
        return str(int(value))


@dataclass(frozen=True)
class Moves:
    """Moves, with ";" between them. Each is i₁,i₂, then perhaps a slope, and 1 or 0 to accept."""

    size: int

    def read(self, text: str) -> tuple[Move, ...]:
        try:
            return tuple(self._move(*part.split(",")) for part in text.split(";"))
        except (ValueError, TypeError, KeyError):
            raise Unusable(
                f"pairs of different indices from 0 to {self.size - 1}, such as 0,1;2,3"
            ) from None

    def write(self, value: tuple[Move, ...]) -> str:
        def fields(move: Move) -> list[object]:
            slope = "" if move.slope is None else move.slope
            return [*move.pair, slope, "" if move.accept is None else int(move.accept)]

        return ";".join(",".join(map(str, fields(move))).rstrip(",") for move in value)

    def _move(self, i1: str, i2: str, slope: str = "", accept: str = "") -> Move:
        if slope and not math.isfinite(float(slope)):
            raise ValueError(slope)
        pair = checks.off_diagonal_pair((int(i1), int(i2)), self.size)
        return Move(
            pair, float(slope) if slope else None, {"": None, "1": True, "0": False}[accept]
        )


class Notice(NamedTuple):
    problem: str  # with {} where `given` goes
    name: str = ""  # the parameter that the problem is said of
    remedy: str = ""  # what is done instead
    given: tuple[str, ...] = ()  # someone's own text

    def sentence(self, quote: Callable[[str], str] = repr, stress: str = "") -> str:
        short = [
            text[:LONGEST_QUOTE] + ("…" if text[LONGEST_QUOTE:] else "") for text in self.given
        ]
        problem = self.problem.replace("{}", ", ".join(map(quote, short)))
        return f"{stress}{self.name}{stress} {problem}" if self.name else problem
