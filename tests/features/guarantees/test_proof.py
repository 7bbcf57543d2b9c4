"""What the proof's scenes say and draw, against the definitions and the public solver."""

import itertools
from dataclasses import replace

import numpy as np
import pytest

import sgica
from sgica.features.guarantees import example
from sgica.features.guarantees.proof import proof_record
from sgica.features.guarantees.strays import worst_clean_pair
from sgica.runs.run import run_scenario
from tests.features.guarantees.test_text import all_terms, meets_condition
from tests.theory.test_overlap import alignment_by_definition, overlap_by_definition

A = example.CLEAN_START.true_mixing()
SIGMA = A @ A.T


@pytest.fixture(scope="module")
def shown():
    return proof_record()["exhibits"]["proof"]["data"]["evidence"]


def test_the_matrix_meets_the_condition_over_clean_pairs_and_not_as_printed(shown):
    assert shown["h"] == alignment_by_definition(A, 0)
    assert all(meets_condition(A, shown["h"]))
    assert all(size >= 4 * m + 5 for size, m, _ in all_terms(A))
    printed = alignment_by_definition(A, 0, as_printed=True)
    assert printed >= len(shown["planes"]["contaminated"]["crowd"])
    assert not any(meets_condition(A, len(shown["planes"]["contaminated"]["crowd"])))


def test_three_rows_each_spoil_m_other_copies_and_every_other_vote_is_right(shown):
    sets = [sorted(overlap_by_definition(A, 0, i)) for i in range(len(A))]
    assert (shown["overlapSets"], shown["m"]) == (sets, max(map(len, sets)))
    lost = [k for spoiler in shown["spoilers"] for k in spoiler["copies"]]
    assert len(set(lost)) == len(lost) == 3 * shown["m"]
    i1, i2, i = (spoiler["row"] for spoiler in shown["spoilers"])
    for k in shown["support"]:
        is_on_line = SIGMA[i2, k] / SIGMA[i1, k] == A[i2, 0] / A[i1, 0]
        is_right = SIGMA[i, k] / SIGMA[i1, k] == A[i, 0] / A[i1, 0]
        assert (is_on_line and is_right) == (k not in lost)


@pytest.mark.parametrize("seed", range(5))
def test_the_fullest_cone_is_h(seed):
    crowded = replace(example.CROWDED, r=25, s=6, seed=seed).true_mixing()
    for epsilon in (0, example.WIDE_CONE):
        worst = worst_clean_pair(crowded, epsilon)
        assert len(worst.crowd) == alignment_by_definition(crowded, epsilon)
        slopes = worst.points[worst.crowd, 1] / worst.points[worst.crowd, 0]
        assert ((worst.slopes[0] - 1e-9 <= slopes) & (slopes <= worst.slopes[1] + 1e-9)).all()


def test_each_block_has_the_nonzeros_that_its_label_counts(shown):
    for name in ("clean", "contaminated"):
        attempt = shown["attempts"][name]
        block, column = np.array(attempt["block"]), np.array(attempt["column"])
        counts = [
            sum(abs(matrix[pair]) > 1e-9 for pair in itertools.combinations(range(len(block)), 2))
            for matrix in (block, block - np.outer(column, column))
        ]
        assert counts == [attempt["before"], attempt["after"]]
        assert (attempt["after"] <= attempt["before"] / 2) == (name == "clean")
        assert np.allclose(column / column[0], A[: len(column), 0])


def test_from_the_contaminated_pair_only_the_half_test_finds_a_on_every_seed(shown):
    assert [all(shown["endings"][test]["right"]) for test in ("paper", "half")] == [False, True]
    for seed, test in itertools.product(range(20), ("sparser", "half")):
        start = {"test": test, "first_pairs": [example.CONTAMINATED_PAIR], "check": False}
        result = sgica.recover(SIGMA, np.inf, "paper", seed, **start)
        assert (sgica.distance(result.mixing, A) < 1e-9) == (test == "half")


def test_only_the_sparser_random_matrix_meets_the_condition(shown):
    for bars, holds in zip(shown["random"], (True, False), strict=True):
        margins = np.subtract(bars["sizes"], bars["needs"])
        assert bars["holds"] == (margins > 0).tolist() == [holds] * example.SPARSE.s


def test_with_samples_the_right_column_leaves_errors_all_over_its_block():
    for seed in range(10):
        run = run_scenario(replace(example.SAMPLED, seed=seed), 60)
        column = run.result.mixing[:, 0]
        left = run.trace.covariance - np.outer(column, column) - A[:, 1:] @ A[:, 1:].T
        assert 1e-4 < np.median(np.abs(left[:16, :16])) < 0.1
