import numpy as np

from sgica.solvers.refined.attempt import Ballot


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
