import numpy as np
import pytest

from sgica import events
from sgica.solvers.refined.attempt import Ballot, attempt, first_estimate
from tests.solvers.refined.planted import column, fit_of, gap

A, B = column(range(8)), column(range(6, 14), seed=1)


def test_an_accepted_attempt_tells_each_of_the_papers_steps():
    heard = []
    fit = fit_of([A, B], listener=heard.append)
    assert attempt(fit, (0, 6))
    _, intersected, counted, elected, estimated, verified, deflated = heard
    assert intersected.K.tolist() == [1, 2, 3, 4, 5, 7]
    assert sorted(counted.counts) == [1, 5, 5, 5, 5, 5]
    assert elected.L.tolist() == [1, 2, 3, 4, 5]  # B spoils entry (6, 7)
    assert elected.slope == pytest.approx(A.values[6] / A.values[0])
    assert estimated.column == pytest.approx(deflated.column)
    assert verified.after < verified.before
    assert deflated.nonzeros == 8 * 7 // 2
    assert gap(fit.columns[0], A) < 1e-12


def test_a_rejected_attempt_says_why_and_changes_nothing():
    heard = []
    fit = fit_of([A, column([20, 21])], listener=heard.append)
    before = fit.residual.copy()
    assert not attempt(fit, (20, 21))
    assert heard[-1] == events.Rejected("empty_K")
    assert (fit.residual == before).all()
    assert (fit.columns, fit.attempts) == ({}, 1)


def test_a_point_agrees_with_the_lines_within_its_band():
    rng = np.random.default_rng(0)
    x, y = rng.uniform(0.2, 1, (2, 40)) * rng.choice([-1, 1], (2, 40))
    ballot, slopes = Ballot.of(x, y, 0.05), (y / x)[:, None]
    near = np.abs(y - slopes * x) / np.hypot(1, slopes) <= 0.05
    assert np.array_equal([ballot.agreeing(line) for line in range(40)], near)
    assert np.array_equal(ballot.counts(), near.sum(axis=1))
    np.testing.assert_allclose(ballot.votes(), near @ ballot.weights, atol=1e-6)


def test_two_far_points_outvote_three_near_ones():
    x, y = np.array([1, -2, 0.02, 0.02, 0.03]), np.array([2, -4, -0.02, -0.02, -0.03])
    ballot = Ballot.of(x, y, 0.01)
    assert ballot.counts().tolist() == [2, 2, 3, 3, 3]
    assert ballot.votes().argmax() == 0


def estimate_of(a, others=(), *, unanimous):
    fit = fit_of([a, *others])
    slope = a.values[1] / a.values[0]
    return first_estimate(
        fit.residual, (0, 1), slope, a.rows[2:], fit.scale.band, unanimous=unanimous
    )


def test_a_second_source_in_the_pair_does_not_spoil_the_scale():
    a = column(range(6))
    assert gap(estimate_of(a, [column([0, 1, 8, 9], seed=1)], unanimous=False), a) < 1e-12


def test_the_pair_alone_sets_the_scale_only_after_a_unanimous_vote():
    a = column(range(3))
    assert gap(estimate_of(a, unanimous=True), a) < 1e-12
    assert estimate_of(a, unanimous=False) is None


def test_a_triangle_with_a_negative_product_has_no_scale():
    R = np.array([[0, -1.0, 1], [-1, 0, 1], [1, 1, 0]])
    assert first_estimate(R, (0, 1), 1.0, np.array([2]), 1e-9, unanimous=True) is None
