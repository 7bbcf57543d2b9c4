"""Right ways to write a step pass, and typical mistakes fail, on every seed."""

import math

import numpy as np
import pytest

import sgica
from sgica import Steps, check_steps
from sgica.events import STEP_NAMES
from tests.own_steps import (
    all_of_K,
    in_K,
    largest_entry,
    like_the_papers,
    mean,
    most_neighbours,
    nonzeros,
    rounded_mode,
)

SEEDS = range(5)
PAPERS = Steps()


def by_size(residual, c, rng):
    pairs = np.argwhere(np.triu(abs(residual) >= c, 1))
    sizes = abs(residual[*pairs.T])
    return pairs[rng.choice(len(pairs), p=sizes / sizes.sum())]


def until_one_counts(residual, c, rng):
    while True:
        i, k = rng.integers(len(residual), size=2)
        if i != k and abs(residual[i, k]) > c:
            return [i, k]


def longest_run(gamma1, gamma2, c, epsilon):
    with_slopes = [(k, (gamma2 / gamma1)[k]) for k in in_K(gamma1, gamma2, c)]
    factor = math.exp(2 * epsilon) + 1e-6
    runs = [{k for k, y in with_slopes if 1 <= y / x <= factor} for _, x in with_slopes]
    return max(runs, key=len, default=set())


def mode_or_neighbours(gamma1, gamma2, c, epsilon):
    return (most_neighbours if epsilon else rounded_mode)(gamma1, gamma2, c, epsilon)


def middle_of_shortest_half(copies):
    half, ordered = copies.shape[1] // 2, np.sort(copies)
    starts = (ordered[:, half:] - ordered[:, : -half or None]).argmin(axis=1)
    return [
        row[start : start + half + 1].mean() for row, start in zip(ordered, starts, strict=True)
    ]


def negative_root(a_tilde, entry, i2):
    try:
        return -math.sqrt(entry / a_tilde[i2])
    except ValueError:
        return None


RIGHT = {
    "pairs by size": Steps(choose_pair=by_size),
    "pairs by trial": Steps(choose_pair=until_one_counts),
    "most neighbours": Steps(choose_set=most_neighbours),
    "a sliding window": Steps(choose_set=longest_run),
    "the mode if exact": Steps(choose_set=mode_or_neighbours),
    "the upper median": Steps(combine=lambda x: [sorted(row)[len(row) // 2] for row in x]),
    "the shortest half": Steps(combine=middle_of_shortest_half),
    "the negative root": Steps(scale=negative_root),
    "the half test": Steps(accept=lambda b, a, c: 2 * nonzeros(a, c) <= nonzeros(b, c)),
    "with the diagonal": Steps(accept=lambda b, a, c: (abs(a) > c).sum() < (abs(b) > c).sum()),
    "the paper's": like_the_papers(*STEP_NAMES),
}


def any_of(mask, rng):
    return rng.choice(np.argwhere(mask))


def equal_to(slope_of):
    def choose_set(gamma1, gamma2, c, epsilon):
        K = in_K(gamma1, gamma2, c)
        quotients = gamma2[K] / gamma1[K] / slope_of(gamma2[K] / gamma1[K]) if K.size else K
        return K[abs(quotients - 1) <= 2 * epsilon + 1e-9]

    return choose_set


def exactly_equal(gamma1, gamma2, c, epsilon):
    K = in_K(gamma1, gamma2, c)
    if epsilon or not K.size:
        return most_neighbours(gamma1, gamma2, c, epsilon)
    slopes, counts = np.unique(gamma2[K] / gamma1[K], return_counts=True)
    return K[gamma2[K] / gamma1[K] == slopes[counts.argmax()]]


def places_in_K(gamma1, gamma2, c, epsilon):
    return np.searchsorted(in_K(gamma1, gamma2, c), most_neighbours(gamma1, gamma2, c, epsilon))


def no_empty_K(gamma1, gamma2, c, epsilon):
    in_K(gamma1, gamma2, c).max()
    return most_neighbours(gamma1, gamma2, c, epsilon)


def if_positive(t):
    return lambda a_tilde, entry, i2: t(entry, a_tilde[i2]) if entry * a_tilde[i2] > 0 else None


MISTAKES = {
    "always the largest": Steps(choose_pair=largest_entry),
    "on the diagonal": Steps(choose_pair=lambda R, c, rng: any_of(abs(R) >= c, rng)),
    "any nonzero": Steps(choose_pair=lambda R, c, rng: any_of(np.triu(R, 1), rng)),
    "another generator": Steps(choose_pair=lambda R, c, _: by_size(R, c, np.random.default_rng())),
    "all of K": Steps(choose_set=all_of_K),
    "the first slope": Steps(choose_set=equal_to(lambda slopes: slopes[0])),
    "the median slope": Steps(choose_set=equal_to(np.median)),
    "slopes with ==": Steps(choose_set=exactly_equal),
    "no epsilon": Steps(choose_set=rounded_mode),
    "no c": Steps(choose_set=lambda x, y, c, e: most_neighbours(x, y, 1e-12, e)),
    "a c of its own": Steps(choose_set=lambda x, y, c, e: most_neighbours(x, y, 0.1, e)),
    "a wide tolerance": Steps(choose_set=lambda x, y, c, e: most_neighbours(x, y, c, 0.05)),
    "sizes of slopes": Steps(choose_set=lambda x, y, c, e: most_neighbours(abs(x), abs(y), c, e)),
    "places in K": Steps(choose_set=places_in_K),
    "no empty K": Steps(choose_set=no_empty_K),
    "a mask": Steps(choose_set=lambda x, *rest: np.isin(range(x.size), most_neighbours(x, *rest))),
    "the mean": Steps(combine=mean),
    "the other axis": Steps(combine=lambda copies: np.median(copies, axis=0)),
    "the first copy": Steps(combine=lambda copies: copies[:, 0]),
    "no sorting": Steps(combine=lambda copies: copies[:, copies.shape[1] // 2]),
    "one past the middle": Steps(combine=lambda x: np.sort(x)[:, x.shape[1] // 2 + 1]),
    "without the zeros": Steps(combine=lambda x: [np.median([*row[row != 0]] or 0) for row in x]),
    "sorting in place": Steps(combine=lambda x: x.sort() or x[:, x.shape[1] // 2]),
    "no root": Steps(scale=if_positive(lambda entry, ratio: entry / ratio)),
    "upside down": Steps(scale=if_positive(lambda entry, ratio: math.sqrt(ratio / entry))),
    "a root of the size": Steps(scale=lambda a, entry, i2: math.sqrt(abs(entry / a[i2]))),
    "NaN for None": Steps(scale=lambda a, entry, i2: np.sqrt(entry / a[i2])),
    "no negative entry": Steps(scale=lambda a, e, i2: PAPERS.scale(a, e, i2) if e > 0 else None),
    "always": Steps(accept=lambda b, a, c: True),
    "as many will do": Steps(accept=lambda b, a, c: nonzeros(a, c) <= nonzeros(b, c)),
    "all must go": Steps(accept=lambda b, a, c: nonzeros(a, c) == 0),
    "only exact zeros": Steps(accept=lambda b, a, c: np.count_nonzero(a) < np.count_nonzero(b)),
    "no sizes": Steps(accept=lambda b, a, c: (a >= c).sum() < (b >= c).sum()),
    "a smaller norm": Steps(accept=lambda b, a, c: np.linalg.norm(a) < np.linalg.norm(b)),
}


@pytest.mark.parametrize("name", RIGHT)
def test_a_right_way_passes(name):
    for seed in SEEDS:
        report = check_steps(RIGHT[name], seed)
        assert report, report
        assert report.passed is True and report.checked


@pytest.mark.parametrize("name", MISTAKES)
def test_a_mistake_fails(name):
    for seed in SEEDS:
        report = check_steps(MISTAKES[name], seed)
        assert not report
        assert report.passed is False and "expected" in repr(report)


def test_a_failure_is_the_smallest_case_and_blames_only_its_own_step():
    report = check_steps(Steps(choose_set=most_neighbours, combine=mean, scale=negative_root))
    (failure,) = report.failures.values()
    copies = failure.arguments["copies"]
    assert (failure.step, copies.shape) == ("combine", (3, 3))
    assert np.array_equal(failure.expected, np.median(copies, axis=1))
    assert np.array_equal(failure.returned, mean(copies))
    assert "✓ choose_set" in repr(report) and "✓ scale" in repr(report)
    assert repr(report) != repr(check_steps(Steps(combine=mean), seed=1))


def test_a_report_shows_the_students_traceback_as_text():
    def accept(before, after, c):
        raise RuntimeError("<b>no</b>")

    page = sgica.check_steps(Steps(accept=accept))._repr_html_()
    assert "raise RuntimeError" in page and "<b>" not in page
