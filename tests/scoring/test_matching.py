import itertools

import numpy as np
import pytest

import sgica


def brute_force(estimate, truth):
    """The least largest error, and the least total error among the orders that attain it."""
    width = max(estimate.shape[1], truth.shape[1])
    A_hat, A = (np.pad(M, ((0, 0), (0, width - M.shape[1]))).T for M in (estimate, truth))
    cost = [[min(abs(x - a).max(), abs(x + a).max()) for x in A_hat] for a in A]
    orders = itertools.permutations(range(width))
    errors = ([cost[j][k] for j, k in enumerate(order)] for order in orders)
    return min((max(each, default=0), sum(each)) for each in errors)


@pytest.mark.parametrize("seed", range(150))
def test_distance_and_matching_equal_brute_force(seed):
    rng = np.random.default_rng(seed)
    r, k, s = rng.integers(1, 6), rng.integers(0, 6), rng.integers(0, 6)
    estimate, truth = (rng.standard_normal((r, m)) * (rng.random((r, m)) < 0.6) for m in (k, s))
    d, total = brute_force(estimate, truth)
    assert sgica.distance(estimate, truth) == d

    matching = sgica.match_columns(estimate, truth)
    partners = np.pad(estimate, ((0, 0), (0, 1)))[:, matching.partner] * matching.sign
    assert np.array_equal(matching.error, np.abs(partners - truth).max(axis=0))
    left_over = np.abs(np.delete(estimate, matching.partner[matching.partner >= 0], 1)).max(axis=0)
    errors = [*matching.error, *left_over]
    assert matching.distance == max(errors, default=0) == d
    assert sum(errors) == pytest.approx(total)


def test_it_is_the_bottleneck_and_not_the_least_sum():
    # In order the errors are 0 and 5. Swapped they are 3 and 3: a larger sum, but a smaller worst.
    truth = np.array([[10, 10], [13, 10]]).T
    estimate = np.array([[10, 10], [8, 13]]).T
    assert sgica.distance(estimate, truth) == 3


def test_different_heights_are_refused():
    with pytest.raises(ValueError, match="same rows"):
        sgica.distance(np.eye(2), np.eye(3))
