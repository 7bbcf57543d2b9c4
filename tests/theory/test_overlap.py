"""The theorems' quantities against brute force from their definitions."""

import itertools
import math

import numpy as np
import pytest

import sgica
from sgica.theory import alignment
from sgica.theory import theorems as theory
from sgica.theory.overlap import overlaps


def support(vector):
    return set(np.flatnonzero(vector).tolist())


def overlap_by_definition(A, j, i):
    return set().union(*(support(A[:, j]) & support(A[:, k]) for k in support(A[i]) - {j})) - {i}


def alignment_by_definition(A, epsilon, as_printed=False):
    most = 0
    for (i1, i2), a in itertools.product(itertools.combinations(range(len(A)), 2), A.T):
        if not (a[i1] and a[i2]) or (len(support(A[i1] * A[i2])) > 1 and not as_printed):
            continue
        x, y = A @ A[i1], A @ A[i2]
        slopes = [y[k] / x[k] for k in (support(x) & support(y)) - support(a)]
        for edge in slopes:
            inside = [
                1 <= slope / edge < math.exp(2 * epsilon)
                or math.isclose(slope, edge, rel_tol=1e-12)
                for slope in slopes
            ]
            most = max(most, sum(inside))
    return most


def test_the_papers_own_example():
    columns = [{2, 4, 5, 6}, {1, 3, 7}, {3, 6}, {1, 2, 6}, {2, 4, 7}, {1, 3, 5}, {2, 6}]
    A = [[row in column for column in columns] for row in range(1, 8)]
    assert (sgica.overlap_set(A, 1 - 1, 3 - 1) + 1).tolist() == [5, 6]


@pytest.mark.parametrize("seed", range(6))
def test_the_overlap_condition(seed):
    A = sgica.simulate(30, 3 + 2 * seed, 0.04 + 0.05 * seed, seed=seed).mixing
    terms = overlaps(A)
    for j, a in enumerate(A.T):
        sets = [overlap_by_definition(A, j, i) for i in range(len(A))]
        assert [sgica.overlap_set(A, j, i).tolist() for i in range(len(A))] == list(
            map(sorted, sets)
        )
        m, small = max(map(len, sets)), sum(0 < abs(entry) < 0.1 for entry in a)
        assert terms.m[j] == m == len(sets[terms.worst_row[j]])
        for h in (0, 1, 2.5):
            assert terms.holds(h)[j] == (6 * m + 2 * small + h < len(support(a)))


@pytest.mark.parametrize(("j", "i"), [(2, 0), (0, 3), (-1, 0), (0.5, 0)])
def test_an_index_outside_the_matrix_is_refused(j, i):
    with pytest.raises(ValueError, match="must be"):
        sgica.overlap_set(np.ones((3, 2)), j, i)


@pytest.mark.parametrize("seed", range(3))
def test_chance_alignment(seed, monkeypatch):
    A = sgica.simulate(30, 12, 0.25, seed=seed).mixing
    widths = [0, 0.05, 0.3, 2]
    whole = alignment.alignments(A, widths)
    monkeypatch.setattr(alignment, "MAX_POINTS", 90)
    sampled = alignment.alignments(A, widths)
    for as_printed, (every, some) in enumerate(zip(whole, sampled, strict=True)):
        assert every.h == {width: alignment_by_definition(A, width, as_printed) for width in widths}
        assert some.is_lower_bound and not every.is_lower_bound
        assert 3 <= some.pairs_seen < some.pairs == every.pairs
        assert all(some.h[width] <= every.h[width] for width in widths)
    assert whole.clean.h[0] == 1 < whole.printed.h[0]


def test_as_printed_the_condition_rules_out_every_pair_that_shares_two_sources():
    seen = 0
    for seed in range(40):
        A = sgica.simulate(300, 2, 0.08, seed=seed).mixing
        terms, readings = overlaps(A), alignment.alignments(A, [0])
        if A.all(axis=1).sum() > 1:
            assert not terms.holds(readings.printed.h[0]).all()
            seen += terms.holds(readings.clean.h[0]).all()
        else:
            assert readings.printed.h == readings.clean.h
    assert seen >= 5


def test_the_boundary_has_the_corners_of_the_papers_figure():
    assert [theory.least_beta(alpha) for alpha in (1 / 2, 2 / 3, 1)] == pytest.approx([1, 1 / 3, 0])
