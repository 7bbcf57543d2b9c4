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


def alignment_by_definition(A, epsilon):
    most = 0
    for i1, i2 in itertools.permutations(range(len(A)), 2):
        if len(shared := support(A[i1]) & support(A[i2])) != 1:
            continue
        x, y = A @ A[i1], A @ A[i2]
        slopes = [y[k] / x[k] for k in (support(x) & support(y)) - support(A[:, min(shared)])]
        for edge in slopes:
            inside = [
                1 <= slope / edge < math.exp(2 * epsilon) or slope == edge for slope in slopes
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
    whole = alignment.chance_alignment(A, widths)
    assert whole.h == {width: alignment_by_definition(A, width) for width in widths}
    assert (whole.h[0], whole.is_lower_bound) == (1, False)

    monkeypatch.setattr(alignment, "MAX_POINTS", 90)
    sampled = alignment.chance_alignment(A, widths)
    assert sampled.is_lower_bound
    assert 3 <= sampled.pairs_seen < sampled.pairs == whole.pairs
    assert all(sampled.h[width] <= whole.h[width] for width in widths)


def test_the_boundary_has_the_corners_of_the_papers_figure():
    assert [theory.least_beta(alpha) for alpha in (1 / 2, 2 / 3, 1)] == pytest.approx([1, 1 / 3, 0])
