"""Trying each of a student's steps on its own, and reporting the smallest case that fails."""

from contextlib import suppress
from copy import deepcopy
from dataclasses import dataclass, field
from html import escape
from textwrap import indent
from typing import TYPE_CHECKING, Any

import numpy as np

from sgica import checks
from sgica.homework.cases import Case, Setting, cases_for
from sgica.runs.link import StageView
from sgica.solvers.paper.own_steps import CONTRACTS, OwnStep, StepError
from sgica.solvers.paper.steps import Steps, own_steps
from sgica.trace.record import Trace
from sgica.wording import counted

if TYPE_CHECKING:
    from sgica.export.cell import Cell

# The view that shows each step, and its part.
_PLACES: dict[str, tuple[StageView, int | None]] = {
    "choose_pair": ("cones", None),
    "choose_set": ("cones", None),
    "combine": ("l_sets", 2),
    "scale": ("l_sets", 3),
    "accept": ("deflation", None),
}


@dataclass(frozen=True, eq=False)
class Failure:
    """The smallest case on which a step failed."""

    step: str
    arguments: dict[str, Any]
    expected: Any
    returned: Any  # None if it raised an exception
    explanation: str
    _error: StepError | None = field(repr=False)
    _setting: Setting = field(repr=False)
    _function: Any = field(repr=False)

    def show(self) -> "Cell":
        """The case on the stage, at this step of its first attempt."""
        from sgica.export.cell import show  # Checking alone loads no drawing code.

        trace = Trace(self._setting.sigma)
        with suppress(StepError), np.errstate(all="ignore"):
            self._setting.run(Steps(**{self.step: self._function}), trace.record)
        view, part = _PLACES[self.step]
        step = trace.attempts[0].last_step if trace.attempts else -1
        return show(trace, view=view if trace.attempts else "deflation", step=step, part=part)

    def __str__(self) -> str:
        values = self.arguments | {"expected": self.expected, "returned": self.returned}
        if self._error and not self._error.has_answer:
            del values["returned"]
        lines = [_assignment(name, value) for name, value in values.items()]
        theirs = self._error.their_traceback.rstrip() if self._error else ""
        body = "\n".join(filter(None, [*lines, self.explanation, theirs]))
        return f"✗ {self.step} failed. This is the smallest such case:\n{indent(body, '    ')}"


@dataclass(frozen=True, eq=False, repr=False)
class Report:
    """It is true if it `passed`, so a plain `assert` can take it."""

    checked: dict[str, int]  # For each step that was replaced, it has the number of its cases.
    failures: dict[str, Failure]

    @property
    def passed(self) -> bool:
        return not self.failures

    def __bool__(self) -> bool:
        return self.passed

    def __repr__(self) -> str:
        lines = [
            str(self.failures.get(name) or f"✓ {name} passed {counted(count, 'case')}.")
            for name, count in self.checked.items()
        ]
        return "\n".join(lines) or "No step was replaced, so there was nothing to check."

    def show(self) -> "Cell | Report":
        """The first failure on the stage. Each of `failures` has a `show` too."""
        if self.passed:  # A cell that showed a failure must still run once that is mended.
            return self
        return next(iter(self.failures.values())).show()

    def _repr_html_(self) -> str:
        return f'<pre style="white-space: pre-wrap">{escape(repr(self))}</pre>'


def check_steps(steps: Steps, seed: int = 0) -> Report:
    """Try each replaced step alone, on cases whose answers are known.

    A step is judged by its answers, so any right way passes. Another `seed` gives other cases.
    The report has `passed` and `failures`, and its `show()` puts a failure on the stage.

    Examples
    --------
    >>> import sgica
    >>> check_steps(sgica.Steps(combine=lambda copies: np.median(copies, axis=1)))
    ✓ combine passed 48 cases.
    >>> check_steps(sgica.Steps(combine=lambda copies: np.mean(copies, axis=1))).passed
    False
    """
    seed = checks.whole_number("seed", seed, at_least=0)
    checked, failures = {}, {}
    for step in filter(None, own_steps(steps)):
        cases = cases_for(step.name, seed)
        checked[step.name] = len(cases)
        # A right step may divide by zero on its way, and a grader may treat warnings as errors.
        with np.errstate(all="ignore"):
            failure = next(filter(None, (_failure_on(case, step) for case in cases)), None)
        if failure:
            failures[step.name] = failure
    return Report(checked, failures)


def _failure_on(case: Case, step: OwnStep) -> Failure | None:
    def failure(returned: Any, explanation: str, error: StepError | None = None) -> Failure:
        names = CONTRACTS[step.name].arguments.split(", ")
        arguments = dict(zip(names, deepcopy(case.arguments), strict=True))
        expected = deepcopy(case.expected)
        return Failure(
            step.name,
            arguments,
            expected,
            returned,
            explanation,
            error,
            case.setting,
            step.function,
        )

    def answers() -> Any:
        arguments = deepcopy(case.arguments)
        given = [step(*arguments) for _ in range(case.calls)]
        return given if case.calls > 1 else given[0]

    try:
        answer = answers()
        if not case.is_right(answer):
            return failure(answer, case.about)
        if step.name == "choose_pair" and (again := answers()) != answer:
            return failure(again, "It must draw from rng alone, so that a seed repeats its run.")
    except StepError as error:
        explanation = f"It {error.deed}. It must {error.expected}.\n{case.about}"
        return failure(error.answer, explanation, error)
    return None


def _assignment(name: str, value: Any) -> str:
    opening = f"{name:<8} = "
    if isinstance(value, np.ndarray):
        return opening + np.array2string(value, 90, 4, True, ", ", opening)
    if isinstance(value, np.random.Generator):
        return f"{opening}a seeded np.random.Generator"
    if isinstance(value, list) and value and isinstance(value[0], tuple):
        return f"{opening}{', '.join(map(str, dict.fromkeys(value)))}, over {len(value)} calls"
    return opening + (f"{value:.6g}" if isinstance(value, float) else str(value))
