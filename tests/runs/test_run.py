import math
from dataclasses import replace

import numpy as np
import pytest

import sgica
from sgica.drawing.shading import block_order
from sgica.model.turning import rotate
from sgica.runs.run import run_scenario
from sgica.runs.scenario import OPENING, Scenario
from sgica.scoring.score import places, score
from sgica.theory.overlap import density, expected_density, shared_sources


def planted(*supports, r=16):
    A = np.zeros((r, len(supports)))
    for j, rows in enumerate(supports):
        A[list(rows), j] = np.random.default_rng(j).uniform(0.5, 2, len(rows))
    return A


def diagnose_pair(A, pair):
    covariance = A @ A.T + np.eye(len(A))
    trace = sgica.Trace(covariance)
    sgica.recover(covariance, math.inf, "paper", on_event=trace.record, first_pairs=[pair])
    return sgica.diagnose(trace, A)[0]


def test_a_clean_pair_gives_the_right_column():
    diagnosis = diagnose_pair(planted(range(8), range(7, 14)), (0, 1))
    assert (diagnosis.cause, diagnosis.source, diagnosis.shared) == ("right_column", 0, (0,))
    assert diagnosis.accepted
    assert not diagnosis.wrong_accepted


def test_a_pair_with_two_sources_fools_the_sparser_test():
    diagnosis = diagnose_pair(planted(range(9), [0, 1, 10, 11]), (0, 1))
    assert (diagnosis.cause, diagnosis.shared) == ("shared_sources", (0, 1))
    assert diagnosis.wrong_accepted


def test_a_row_that_shares_most_of_l_has_a_contaminated_median():
    A = planted(range(9), [2, 3, 12], [4, 5, 12], [6, 7, 12])
    diagnosis = diagnose_pair(A, (0, 1))
    assert (diagnosis.cause, diagnosis.worst_row) == ("contaminated_median", 12)


@pytest.mark.parametrize(("pair", "cause"), [((0, 15), "no_source"), ((10, 11), "unidentifiable")])
def test_pairs_with_nothing_to_find(pair, cause):
    assert diagnose_pair(planted(range(8), [10, 11]), pair).cause == cause


def test_score_counts_tiny_columns_apart_and_finds_the_wrong_ones():
    A = planted(range(5), range(5, 10), [10, 11])
    estimate = np.column_stack([-1.05 * A[:, 1], np.ones(16), A[:, 0]])
    scored = score(estimate, A)
    assert scored.identifiable.tolist() == scored.found.tolist() == [True, True, False]
    assert scored.exact.tolist() == [True, False, False]
    assert scored.wrong.tolist() == [False, True, False]
    assert places(scored).tolist() == [1, 3, 0]


def test_measured_density_is_near_the_formula():
    supports = sgica.simulate(600, 200, 0.05).mixing != 0
    assert density(shared_sources(supports) > 0) == pytest.approx(
        expected_density(200, 0.05), abs=0.02
    )


def test_reordering_gathers_the_chosen_block():
    supports = sgica.simulate(60, 12, 0.2).mixing != 0
    order = block_order(supports, first=9)
    assert sorted(order) == list(range(60))
    assert supports[order[: supports[:, 9].sum()], 9].all()


@pytest.mark.parametrize("s", [2, 5, 8])
def test_rotation_keeps_sigma_and_loses_sparsity(s):
    A = sgica.simulate(50, s, 0.2).mixing
    rotated = rotate(A, 30)
    np.testing.assert_allclose(rotated @ rotated.T, A @ A.T, atol=1e-12)
    assert np.count_nonzero(rotated) > 1.4 * np.count_nonzero(A)
    assert sgica.distance(rotate(A, 0), A) == sgica.distance(rotate(A, 90), A) == 0


def test_the_default_scenario_succeeds_with_a_rejection_and_visible_cones():
    run = run_scenario(Scenario(), time_limit=60)
    assert run.succeeded
    assert run.result.status == "complete"
    assert not run.exact
    assert run.started.epsilon > 0.15
    assert not all(attempt.accepted for attempt in run.trace.attempts)


def test_the_opening_scene_is_no_lucky_seed_and_shows_a_rejected_overlap():
    runs = [run_scenario(replace(OPENING, seed=seed), 60) for seed in range(200)]
    assert sum(run.succeeded for run in runs) >= 180
    opening = run_scenario(OPENING, 60)
    second = opening.truth.diagnoses[1]
    assert opening.succeeded
    assert (second.accepted, len(second.shared)) == (False, 2)
