"""The claim of docs/half-test.md, on every pair of matrices at the edge of its condition."""

import itertools
from collections import Counter

import numpy as np
import pytest

import sgica
from sgica.events import Emitter
from sgica.solvers.options import Move
from sgica.solvers.paper.deflation import _is_accepted
from sgica.solvers.paper.residual import Residual
from sgica.solvers.paper.scip import identify_column
from sgica.solvers.paper.thresholds import choose_thresholds
from sgica.theory.overlap import long_enough, overlaps, rows_needed
from tests.theory.built import padded_to_the_edge, with_own_rows, with_values

SILENT = Emitter(None)


def attempts(A, noise_variance, pairs=None):
    """For each pair: its shared sources, SCIP's column, and the tests that accept that column."""
    sigma = A @ A.T + np.diag(noise_variance)
    thresholds = choose_thresholds(sigma, np.inf, None, None)
    residual = Residual(sigma, thresholds)
    for pair in pairs or itertools.permutations(range(len(A)), 2):
        if (shared := np.flatnonzero(A[pair[0]] * A[pair[1]])).size:
            move = Move(pair)
            column = identify_column(sigma, move, thresholds.c, thresholds.epsilon, SILENT)
            tests = () if column is None else ("sparser", "half")
            yield (
                shared,
                column,
                {t for t in tests if _is_accepted(residual, column, t, move, SILENT)},
            )


def same_up_to_sign(column, true):
    return column is not None and min(abs(column - true).max(), abs(column + true).max()) < 1e-9


def random_edge(seed, noisy):
    rng = np.random.default_rng(seed)
    pattern = padded_to_the_edge(rng.random((rng.integers(2, 7), 3)) < 0.5, noisy)
    return with_values(pattern, rng), noisy * rng.uniform(0.1, 2, len(pattern))


def worst_case(rows):
    """Column 0 has m = 2, and its rows 0, 1 and 2 each spoil two others, all different."""
    pattern = np.zeros((rows, 7), dtype=bool)
    pattern[:, 0] = True
    for other in range(6):
        pattern[[other // 2, 3 + other], 1 + other] = True
    return with_own_rows(pattern, [0] + [11] * 6)


def check_every_pair(A, noise_variance, seen):
    assert long_enough(A, overlaps(A), noise_variance).all()
    for shared, column, accepted_by in attempts(A, noise_variance):
        if shared.size == 1:
            assert same_up_to_sign(column, A[:, shared[0]]) and "half" in accepted_by
        else:
            assert accepted_by == (set() if column is None else {"sparser"})
        seen["clean" if shared.size == 1 else "no root" if column is None else "wrong"] += 1


def test_the_half_test_accepts_the_true_columns_and_no_others():
    seen, edges = Counter(), set()
    for seed in range(12):
        A, noise_variance = random_edge(seed, noisy := seed % 3 > 0)
        check_every_pair(A, noise_variance, seen)
        terms = overlaps(A)
        edges |= set(terms.m[terms.size == rows_needed(terms.m, np.array(noisy))].tolist())

        result = sgica.recover(A @ A.T + np.diag(noise_variance), np.inf, "paper", test="half")
        assert sgica.distance(result.mixing, A) < 1e-9
        assert result.noise_variance == pytest.approx(noise_variance, abs=1e-9)
    assert edges >= {0, 1, 2, 3}
    assert min(seen["clean"], seen["no root"], seen["wrong"]) >= 5


def test_the_worst_pattern_needs_every_row_that_the_proof_asks_for():
    rng = np.random.default_rng(0)
    A = with_values(worst_case(13), rng)
    check_every_pair(A, np.ones(len(A)), Counter())

    def right_from_the_worst_pair(rows):
        A = with_values(worst_case(rows), rng)
        ((_, column, _),) = attempts(A, np.ones(len(A)), [(0, 1)])
        return same_up_to_sign(column, A[:, 0])

    assert all(right_from_the_worst_pair(13) for _ in range(30))
    assert not all(right_from_the_worst_pair(12) for _ in range(30))


@pytest.mark.parametrize(("rows", "noise", "right"), [(2, 0, True), (4, 1, False), (5, 1, True)])
def test_a_lone_column_needs_five_rows_only_with_noise(rows, noise, right):
    A, noise_variance = np.random.default_rng(1).normal(size=(rows, 1)), np.full(rows, noise)
    assert long_enough(A, overlaps(A), noise_variance).tolist() == [right]
    columns = [column for _, column, _ in attempts(A, noise_variance)]
    assert {same_up_to_sign(column, A[:, 0]) for column in columns} == {right}


def test_the_condition_is_weaker_than_the_papers():
    """With h = 0 and no small entry the paper asks least: 6m + 1 rows. One row shows nothing."""
    m = np.arange(100)
    assert (rows_needed(m, np.array(False)) <= np.maximum(6 * m + 1, 2)).all()


def test_in_floating_point_a_tiny_column_is_lost():
    pattern = np.repeat(np.eye(2, dtype=bool), 8, axis=0)
    for seed in range(10):
        A = with_values(pattern, np.random.default_rng(seed))
        for size in (1e-3, 1e-5):
            scaled = A * [1, size]
            found = sgica.recover(scaled @ scaled.T, np.inf, "paper", test="half").mixing
            assert (sgica.distance(found, scaled) < size / 1000) == (size == 1e-3)
