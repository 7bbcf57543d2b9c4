"""Calling a student's function as a step of a run, and saying clearly what is amiss with it."""

import inspect
import reprlib
import traceback
from collections.abc import Callable
from dataclasses import dataclass
from pathlib import Path
from typing import Any, NamedTuple

import numpy as np

from sgica import checks
from sgica.arrays import Indices, Matrix, Pair, Vector
from sgica.solvers.result import Result
from sgica.wording import counted

# Beyond this, the products that deflation and its pictures take would overflow.
LARGEST = 1e60
LONGEST_QUOTE = 200  # characters of an exception's own message


class StepError(ValueError):
    """A student's step failed. If it raised an exception, that is the cause of this one."""

    answer: Any = None  # It is what the step returned, if it `has_answer`.
    has_answer = False
    # `deflate` sets these two.
    attempt: int = 0
    result: Result  # what the run had found until then

    def __init__(self, step: str, deed: str, expected: str) -> None:
        super().__init__(step, deed, expected)
        self.step = step
        self.deed = deed
        self.expected = expected

    def __str__(self) -> str:
        return f"in attempt {self.attempt}, your {self.step} {self.deed}. It must {self.expected}"

    @property
    def sentence(self) -> str:
        return f"In{str(self).removeprefix('in')}."

    @property
    def their_traceback(self) -> str:
        return "".join(traceback.format_exception(self.__cause__)) if self.__cause__ else ""


class _Unusable(Exception):
    """An answer cannot be used. The message completes "Your combine returned …"."""


@dataclass(frozen=True)
class OwnStep:
    name: str
    function: Callable[..., Any]

    def __call__(self, *arguments: Any) -> Any:
        """The function's answer in the solver's own types, or a StepError."""
        contract = CONTRACTS[self.name]
        lent = [_read_only_copy(argument) for argument in arguments]
        try:
            answer = self.function(*lent)
        except (Exception, SystemExit) as error:
            # Without this frame, the traceback begins in the student's code.
            theirs = error.with_traceback(error.__traceback__ and error.__traceback__.tb_next)
            raise StepError(self.name, *self._raised(theirs)) from theirs
        if any(map(_was_changed, arguments, lent)):
            raise StepError(self.name, "wrote to its input", _LEAVE_INPUT)
        try:
            return contract.read(answer, *arguments)
        except _Unusable as problem:
            unusable = StepError(self.name, f"returned {problem}", f"return {contract.answer}")
            unusable.answer, unusable.has_answer = answer, True
            raise unusable from None

    def _raised(self, error: BaseException) -> tuple[str, str]:
        """What it did, and what it should have done."""
        contract = CONTRACTS[self.name]
        place = self._place_of(error)
        if isinstance(error, ValueError) and "read-only" in str(error):
            return f"wrote to its input{place}", _LEAVE_INPUT
        message = " ".join(str(error).split())[:LONGEST_QUOTE]
        quoted = f" ({message})" if message else ""
        expected = f"take ({contract.arguments}) and return {contract.answer}"
        return f"raised {type(error).__name__}{place}{quoted}", expected

    def _place_of(self, error: BaseException) -> str:
        """The last line of the student's file that was reached. A notebook's cell has no name."""
        code = getattr(inspect.unwrap(self.function), "__code__", None)
        frames = traceback.extract_tb(error.__traceback__)
        lines = [frame.lineno for frame in frames if code and frame.filename == code.co_filename]
        if code is None or not lines:
            return ""
        file = Path(code.co_filename)
        is_named = file.suffix == ".py" and file.exists()
        return f" at line {lines[-1]}" + (f" of {file.name}" if is_named else "")


class OwnSteps(NamedTuple):
    """None leaves a step to the paper."""

    choose_pair: OwnStep | None = None
    choose_set: OwnStep | None = None
    combine: OwnStep | None = None
    scale: OwnStep | None = None
    accept: OwnStep | None = None

    @property
    def names(self) -> tuple[str, ...]:
        return tuple(step.name for step in self if step)


NO_OWN_STEPS = OwnSteps()
_LEAVE_INPUT = "leave its arrays as they are: change a .copy() instead"


def _read_only_copy(argument: Any) -> Any:
    if not isinstance(argument, np.ndarray):
        return argument
    copy = argument.copy()
    copy.flags.writeable = False
    return copy


def _was_changed(argument: Any, lent: Any) -> bool:
    """A few of NumPy's functions write even to a read-only array."""
    return isinstance(argument, np.ndarray) and not np.array_equal(argument, lent)


def _described(answer: Any) -> str:
    if isinstance(answer, np.ndarray) and answer.ndim:
        return f"an array of shape {answer.shape}"
    return reprlib.repr(answer.item() if isinstance(answer, np.generic | np.ndarray) else answer)


def _array(answer: Any, kinds: str, shape: tuple[int, ...] | None) -> Any:
    """`kinds` are NumPy's letters for types. A shape of None stands for a list of any length."""
    if np.ma.is_masked(answer):
        raise _Unusable("masked values")
    try:
        array = np.array(answer)
    except (ValueError, TypeError):
        raise _Unusable(_described(answer)) from None
    has_right_shape = array.ndim == 1 if shape is None else array.shape == shape
    if array.dtype.kind in "OUS" or not has_right_shape:
        is_tuple = isinstance(answer, tuple) and array.ndim > 1
        raise _Unusable("a tuple of arrays" if is_tuple else _described(answer))
    if array.size and array.dtype.kind not in kinds:
        names = {"b": "True and False", "f": "decimal numbers", "c": "complex numbers"}
        plural = names.get(array.dtype.kind, "other values")
        raise _Unusable(f"an array of {plural}" if array.ndim else _described(answer))
    return array


def _numbers(answer: Any, shape: tuple[int, ...]) -> Vector:
    values: Vector = _array(answer, "fiu", shape).astype(float)
    for place in np.flatnonzero(~(np.abs(values) < LARGEST))[:1]:
        value = "NaN" if np.isnan(values.flat[place]) else f"{values.flat[place]:g}"
        raise _Unusable(f"{value} in row {place}" if shape else value)
    return values


def _read_pair(answer: Any, residual: Matrix, *_: Any) -> Pair:
    pair = tuple(_array(answer, "iu", (2,)).tolist())
    try:
        return checks.off_diagonal_pair(pair, len(residual))
    except ValueError:
        raise _Unusable(f"{pair}, for a matrix of {len(residual)} rows") from None


def _read_set(answer: Any, gamma1: Vector, *_: Any) -> Indices:
    listed = list(answer) if isinstance(answer, set | frozenset) else answer
    L, repeats = np.unique(_array(listed, "iu", None).astype(np.intp), return_counts=True)
    for k, count in zip(L, repeats, strict=True):
        if not 0 <= k < gamma1.size:
            raise _Unusable(f"the index {k}, for rows of length {gamma1.size}")
        if count > 1:
            raise _Unusable(f"the index {k} more than once")
        if gamma1[k] == 0:
            raise _Unusable(f"the index {k}, where gamma1 is 0, so that it cannot be divided by")
    indices: Indices = L
    return indices


def _read_column(answer: Any, copies: Matrix) -> Vector:
    try:
        return _numbers(answer, (len(copies),))
    except _Unusable as problem:
        rows, columns = counted(len(copies), "row"), counted(copies.shape[1], "column")
        raise _Unusable(f"{problem}, for copies with {rows} and {columns}") from None


def _read_scale(answer: Any, *_: Any) -> float | None:
    t = None if answer is None else float(_numbers(answer, ()))
    if t == 0:
        raise _Unusable("0")
    return t


def _read_verdict(answer: Any, *_: Any) -> bool:
    return bool(_array(answer, "b", ()))


class Contract(NamedTuple):
    arguments: str
    answer: str  # It completes "It must return …".
    read: Callable[..., Any]  # from an answer and its arguments to a value that the solver can use


CONTRACTS = {
    "choose_pair": Contract("residual, c, rng", "two different row numbers", _read_pair),
    "choose_set": Contract(
        "gamma1, gamma2, c, epsilon", "the indices of L, as one list of whole numbers", _read_set
    ),
    "combine": Contract("copies", "one finite number for each row", _read_column),
    "scale": Contract(
        "a_tilde, entry, i2", "one finite number other than 0, or else None", _read_scale
    ),
    "accept": Contract("before, after, c", "True or False", _read_verdict),
}
