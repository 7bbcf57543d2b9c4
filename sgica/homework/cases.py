"""Small problems with known answers, on which one step can be tried alone.

Each case is the first attempt on a small Σ, so the stage can show it. Its answer was planted when
Σ was made, and whatever a step may rightly decide either way is kept out of the cases.
"""

from collections.abc import Callable, Iterator
from contextlib import suppress
from copy import deepcopy
from functools import lru_cache
from itertools import combinations
from typing import Any, NamedTuple

import numpy as np
from numpy.random import Generator

from sgica.arrays import Matrix, Pair, Vector
from sgica.events import Event, Listener, Rejected
from sgica.solvers.api import recover
from sgica.solvers.paper.steps import Steps

C = 0.1  # Entries that count are at least 1, and those that do not are at most 0.03.
EPSILON = 0.05
JITTER = 0.02  # the most that sampling moves a clean slope's logarithm, or a clean copy
UNITS = (1.0, 0.001, 1000.0)  # They catch a step that ignores c for a threshold of its own.
FEW_DRAWS = 5
MANY_DRAWS = 30  # A fair choice is then all but sure to give a second pair.
VERDICTS_OF_A_KIND = 8


class Setting(NamedTuple):
    sigma: Matrix
    pair: Pair | None  # None leaves it to `choose_pair`
    c: float = C
    epsilon: float = 0.0
    seed: int = 0

    def run(self, steps: Steps, on_event: Listener) -> None:
        options: dict[str, Any] = {"c": self.c, "epsilon": self.epsilon, "check": False}
        options["first_pairs"] = [self.pair] if self.pair else []
        recover(self.sigma, np.inf, "paper", self.seed, on_event, steps=steps, **options)

    def in_unit(self, unit: float) -> "Setting":
        return self._replace(sigma=unit * self.sigma, c=unit * self.c)


class Case(NamedTuple):
    setting: Setting
    arguments: tuple[Any, ...]
    expected: Any  # a right answer, or words for one
    is_right: Callable[[Any], bool]
    about: str  # what the step has to cope with here
    calls: int = 1  # If there are more, `is_right` judges the list of their answers.


@lru_cache(maxsize=32)
def cases_for(name: str, seed: int) -> list[Case]:
    """The smallest come first."""
    cases = _MAKERS[name](np.random.default_rng(seed))
    return sorted(cases, key=lambda case: len(case.setting.sigma))


class _Reached(BaseException):
    """It passes through the solver, which would report an Exception as a fault of the step."""


def _arguments(name: str, setting: Setting) -> tuple[Any, ...]:
    """What the first attempt hands this step. It is empty if the attempt ends sooner."""
    handed: list[Any] = []

    def note(*arguments: Any) -> Any:
        handed.extend(deepcopy(arguments))
        raise _Reached

    def stop_if_rejected(event: Event) -> None:
        if isinstance(event, Rejected):
            raise _Reached

    with suppress(_Reached):
        setting.run(Steps(**{name: note}), stop_if_rejected)
    return tuple(handed)


def _weights(rng: Generator, size: int, *, whole: bool) -> Vector:
    sizes = rng.integers(1, 4, size) if whole else rng.uniform(1, 3, size)
    weights: Vector = rng.choice([-1.0, 1.0], size) * sizes
    return weights


def _shuffled(sigma: Matrix, rng: Generator) -> tuple[Setting, Any]:
    """The attempt on rows 0 and 1 with all rows shuffled, and each new row's old place."""
    order = rng.permutation(len(sigma))
    i1, i2 = np.argsort(order)[:2].tolist()
    return Setting(sigma[np.ix_(order, order)] + 0.0, (i1, i2)), order


def _pair_cases(rng: Generator) -> Iterator[Case]:
    for r in range(3, 9):
        for seed in range(6):
            sigma = np.diag(np.full(r, 9.0))
            pairs = rng.permutation(list(combinations(range(r), 2)))
            counting = 1 if seed < 3 else r
            small = np.full(len(pairs) - counting, 0.03 * (seed % 2))
            values = np.concatenate([_weights(rng, counting, whole=True), small])
            sigma[pairs[:, 0], pairs[:, 1]] = sigma[pairs[:, 1], pairs[:, 0]] = values
            setting = Setting(sigma, None, seed=seed).in_unit(UNITS[seed % 3] if r > 4 else 1)
            yield from _cases_of_matrix(setting, {frozenset(pair) for pair in pairs[:counting]})


def _cases_of_matrix(setting: Setting, right: set[frozenset[int]]) -> Iterator[Case]:
    def are_all_right(pairs: list[Pair]) -> bool:
        return all(frozenset(pair) in right for pair in pairs)

    def vary(pairs: list[Pair]) -> bool:
        return len(set(map(frozenset, pairs))) > 1

    arguments = _arguments("choose_pair", setting)
    expected = "entries off the diagonal whose size reaches c"
    about = "An attempt must start from an entry that a source has put there."
    yield Case(setting, arguments, expected, are_all_right, about, FEW_DRAWS)
    if len(right) > 5:
        about = "A rejection leaves the residual as it was, so one pair would be tried for ever."
        yield Case(setting, arguments, "more than one pair", vary, about, MANY_DRAWS)


_OFF_THE_LINE = {
    "stray": "Some points are off the line, each at a slope of its own. Entries may be negative.",
    "mirrored": "Slopes of opposite signs belong to different lines.",
    "near": "With epsilon = 0, slopes that are 2% apart belong to different lines.",
    "on an axis": "A point counts only if both of its entries reach c in size.",
    "below c": "A point counts only if both of its entries reach c in size.",
    "outnumbering": "The fullest line wins, even if it holds under half of the points.",
}


def _set_cases(rng: Generator) -> Iterator[Case]:
    for on_line in (3, 4, 6, 9, 12):
        for kind in _OFF_THE_LINE:
            yield _set_case(rng, on_line, kind, "whole")
            if on_line > 3:
                yield _set_case(rng, on_line, kind, "decimal")
            if on_line > 3 and kind != "near":
                yield _set_case(rng, on_line, kind, "sampled")

    sigma = np.zeros((6, 6))
    sigma[[0, 2, 1, 3], [2, 0, 3, 1]] = _weights(rng, 2, whole=True).repeat(2)
    setting = Setting(sigma, (0, 1))
    about = "If no point counts, L is empty."
    yield Case(setting, _arguments("choose_set", setting), [], lambda L: L.size == 0, about)


def _set_case(rng: Generator, on_line: int, kind: str, numbers: str) -> Case:
    whole = numbers == "whole"
    a = _weights(rng, on_line, whole=whole)
    if not whole:
        a[rng.integers(2)] *= rng.choice([1, 8])  # Some lines are steep, and some flat.
    slope = a[1] / a[0]
    line = np.outer(a[:2], a)
    if numbers == "sampled":
        line[1, 2:] *= np.exp(rng.uniform(-JITTER, JITTER, on_line - 2))
    rows = np.hstack([line, _points_off(rng, kind, a[:2], on_line, whole=whole)])

    column = np.concatenate([a, rows[0, on_line:] / a[0]])
    sigma = np.outer(column, column)
    sigma[:2], sigma[:, :2] = rows, rows.T
    setting, order = _shuffled(sigma, rng)
    about = _OFF_THE_LINE[kind]
    if numbers == "sampled":
        setting = setting._replace(epsilon=EPSILON)
        about += f" Sampling has moved the slopes around {slope:.3g} by up to {JITTER:.0%} of it."
    elif numbers == "decimal":
        setting = setting.in_unit(rng.choice(UNITS))
        about += " Slopes that are equal on paper may differ in their last digits."
    L = np.flatnonzero(order < on_line)
    arguments = _arguments("choose_set", setting)
    return Case(setting, arguments, L, lambda answer: np.array_equal(answer, L), about)


def _points_off(rng: Generator, kind: str, pair: Vector, on_line: int, *, whole: bool) -> Matrix:
    """Their two rows. A rival line has fewer points than the true one, unless they do not count."""
    if kind in ("stray", "outnumbering"):
        count = on_line + 1 if kind == "outnumbering" else on_line // 3
        points = np.outer(pair, _weights(rng, count, whole=whole))
        points[rng.integers(2)] *= (
            np.arange(2, count + 2) if whole else 1.5 ** np.arange(1, count + 1)
        )
        return points
    if kind in ("mirrored", "near"):
        turned = pair * [1, -1 if kind == "mirrored" else 1.02]
        return np.outer(turned, _weights(rng, on_line - 1, whole=whole))
    # Each of the two rows is too small in turn, and then both are.
    small = 0.0 if kind == "on an axis" else 0.01
    corners = [(1, small), (small, 1), (small, -small)][: 1 if on_line == 3 else 3]
    return np.hstack([np.outer(each, _weights(rng, on_line + 1, whole=whole)) for each in corners])


def _combine_cases(rng: Generator) -> Iterator[Case]:
    for copies in (3, 4, 5, 6, 9, 12, 15):
        for other_rows in (0, 1, 2, 6):
            yield _combine_case(rng, copies, other_rows, sampled=False)
            if copies > 4:
                yield _combine_case(rng, copies, other_rows, sampled=True)


def _combine_case(rng: Generator, copies: int, other_rows: int, *, sampled: bool) -> Case:
    a = np.concatenate([_weights(rng, copies, whole=not sampled), np.zeros(other_rows)])
    if not sampled:
        a[0] = 1  # The copies are then whole numbers.
    sigma = np.outer(a, a)
    if sampled:
        errors = np.triu(rng.uniform(-JITTER, JITTER, sigma.shape), 1)
        sigma[2:, 2:] += (errors + errors.T)[2:, 2:]

    # Rows 0 and 1 stay clean, so that L is the whole support. Any other row is spoilt in as many
    # copies as are still under half, all to one side.
    room = np.full(len(a), (copies - 1) // 2)
    for i in rng.permutation(np.arange(2, len(a))):
        side = np.sign(a[0] * a[i]) or rng.choice([-1, 1])  # A variance can only grow.
        for k in rng.permutation(np.arange(2, copies)):
            touched = [i, k] if i < copies else [i]
            if room[touched].all():
                room[touched] -= 1
                spoilt = (a[i] / a[0] + side * rng.integers(3, 10)) * a[0] * a[k]
                sigma[i, k] = sigma[k, i] = spoilt

    setting, order = _shuffled(sigma, rng)
    expected = a[order] / a[0] + 0.0
    allowed = 5 * JITTER if sampled else 1e-6
    about = "In each row fewer than half of the copies are spoilt, and they must not move it."
    if sampled:
        about += f" Sampling has moved the others a little, so a row may be off by {allowed:g}."

    def is_right(answer: Vector) -> bool:
        return bool(np.abs(answer - expected).max() <= allowed)

    return Case(setting, _arguments("combine", setting), expected, is_right, about)


def _scale_cases(rng: Generator) -> Iterator[Case]:
    for r in range(3, 9):
        for signs in ([1, 1], [1, -1], [-1, 1]):
            a = _weights(rng, r, whole=r < 6)
            a[:2] = np.multiply(signs, rng.choice([2, 3, 4, 6], 2, replace=False))
            yield _scale_case(rng, a if r < 6 else a * rng.uniform(0.001, 0.1), solvable=True)
            if r > 4:  # Two points change their slope, and three more must outvote them.
                yield _scale_case(rng, a, solvable=False)


def _scale_case(rng: Generator, a: Vector, *, solvable: bool) -> Case:
    sigma = np.outer(a, a)
    if not solvable:
        sigma[0, 1] = sigma[1, 0] = -sigma[0, 1]
    setting = _shuffled(sigma, rng)[0]._replace(c=C * np.abs(sigma).min())
    arguments, t = _arguments("scale", setting), abs(float(a[0]))
    if not solvable:
        about = "No t makes t · t · a_tilde[i2] equal the entry, since their signs differ."
        return Case(setting, arguments, None, lambda answer: answer is None, about)

    def is_right(answer: float | None) -> bool:
        return answer is not None and bool(np.isclose(abs(answer), t, rtol=1e-6, atol=0))

    about = "Rows i₁ and i₂ of t · a_tilde must multiply to the entry. The sign of t is free."
    return Case(setting, arguments, t, is_right, about)


_VERDICTS = {
    "cleared": (True, "Off the diagonal, entries reach c in size before it, and none does after."),
    "thinned": (True, "The column clears most of its block. The rest may be another source's."),
    "unchanged": (False, "As many entries reach c in size after the column as before it."),
    "filled": (False, "More entries reach c in size after the column than before it."),
}


def _accept_cases(rng: Generator) -> Iterator[Case]:
    """A wrong column is hard to plant, so these are picked from attempts on random matrices."""
    wanted = dict.fromkeys(_VERDICTS, VERDICTS_OF_A_KIND)
    while any(wanted.values()):
        r, s = int(rng.integers(4, 9)), int(rng.integers(2, 4))
        A = _weights(rng, r * s, whole=True).reshape(r, s) * (rng.random((r, s)) < 0.6)
        sigma = A @ A.T + np.diag(rng.integers(2, size=r))
        if not sigma[0, 1]:
            continue
        setting = Setting(sigma, (0, 1))
        if rng.random() < 0.3:
            errors = np.triu(rng.uniform(-0.004, 0.004, (r, r)), 1)
            sampled = Setting(sigma + errors + errors.T, (0, 1), epsilon=EPSILON)
            setting = sampled.in_unit(rng.choice(UNITS))
        arguments = _arguments("accept", setting)
        if arguments and (kind := _kind_of_verdict(*arguments)) and wanted[kind]:
            wanted[kind] -= 1
            verdict, about = _VERDICTS[kind]
            yield Case(setting, arguments, verdict, verdict.__eq__, about)


def _kind_of_verdict(before: Matrix, after: Matrix, c: float) -> str | None:
    """None if the half test, or counting the diagonal too, could give another verdict."""
    blocks = np.abs([before, after])
    if np.isclose(blocks, c).any():
        return None
    all_before, all_after = np.count_nonzero(blocks >= c, axis=(1, 2))
    above_before, above_after = np.count_nonzero(np.triu(blocks >= c, 1), axis=(1, 2))
    if above_before == 0:
        return None
    if 3 * above_after <= above_before and 2 * all_after < all_before:
        return "thinned" if above_after else "cleared"
    if above_after == above_before and all_after == all_before:
        return "unchanged"
    return "filled" if above_after > above_before and all_after >= all_before else None


_MAKERS = {
    "choose_pair": _pair_cases,
    "choose_set": _set_cases,
    "combine": _combine_cases,
    "scale": _scale_cases,
    "accept": _accept_cases,
}
