import numpy as np
import pytest

import sgica
from sgica.solvers.rotation.support import has_spare_zeros, twins
from sgica.solvers.rotation.turning import Turning


@pytest.mark.parametrize("width", [10, 14])
def test_every_turn_leaves_an_exact_factor(width):
    A = sgica.simulate(40, 10, 0.4).mixing
    turning = Turning(A, width, np.random.default_rng(0))
    start = turning.Z
    for _ in range(200):
        turning.turn(1.0, 1.0)
        Z = turning.unit * turning.Z
        assert np.abs(Z @ Z.T - A @ A.T).max() < 1e-4
    assert np.abs(turning.Z).sum() < 0.8 * np.abs(start).sum()


def test_the_zeros_that_any_factor_can_be_given_are_no_evidence():
    assert not has_spare_zeros(np.tri(30, 20, dtype=bool))
    assert has_spare_zeros(sgica.simulate(30, 20, 0.3).mixing != 0)


def test_two_mixed_columns_are_twins():
    A = sgica.simulate(60, 6, 0.3).mixing
    assert twins(A != 0) == []
    A[:, [1, 4]] = A[:, [1, 4]] @ [[0.8, 0.6], [-0.6, 0.8]]
    assert twins(A != 0) == [(1, 4)]
